package dev.norkit.jmh;

import dev.norkit.ftl.Store;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Updates 256-byte values at random, so that each write pays its share of real collection. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class CollectionBenchmark {
  @Param({"50", "90"})
  public int percentFull;

  private final Store store = Store.format(StandardVolume.blank());
  private final byte[] value = StandardVolume.randomBytes(256);
  private final SplittableRandom random = new SplittableRandom(1);
  private String[] keys = {};

  @Setup
  public void fill() {
    long free = store.volume().capacityBytes() * (100 - percentFull) / 100;
    for (int i = 0; store.volume().freeBytes() > free; i++) {
      store.put("key" + i, value);
    }
    keys = store.keys().toArray(String[]::new);
    while (store.volume().stats().collectionBytes() == 0) {
      update();
    }
  }

  @Benchmark
  public void update() {
    store.put(keys[random.nextInt(keys.length)], value);
  }
}
