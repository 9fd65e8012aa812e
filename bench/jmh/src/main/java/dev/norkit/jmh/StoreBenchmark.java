package dev.norkit.jmh;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.Store;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A store with 400 KiB of static data and 64 values of 200 bytes, after its log has wrapped. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class StoreBenchmark {
  private final Flash flash = StandardVolume.blank();
  private final Store store = Store.format(flash);
  private final byte[] value = StandardVolume.randomBytes(200);
  private final String[] keys = new String[64];
  private int next;

  @Setup
  public void fill() {
    store.put("static", StandardVolume.randomBytes(400 << 10));
    for (int i = 0; i < keys.length; i++) {
      keys[i] = "key" + i;
    }
    for (int i = 0; i < 10_000; i++) {
      put();
    }
  }

  @Benchmark
  public void put() {
    store.put(keys[next++ & 63], value);
  }

  @Benchmark
  public int get() {
    return store.read(keys[next++ & 63], 0, value, 0, value.length);
  }

  @Benchmark
  public Store mount() {
    return Store.mount(flash);
  }
}
