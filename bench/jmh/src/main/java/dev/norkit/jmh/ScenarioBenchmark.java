package dev.norkit.jmh;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.Simulation;
import java.io.IOException;
import java.nio.file.FileSystem;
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
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One operation of each standard scenario, back to back: on the chip model, and on Jimfs. */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 8, time = 1) // The JIT needs some six seconds for the whole stack.
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class ScenarioBenchmark {
  @Param({"counter", "settings", "logger", "firmware", "database", "boots"})
  public String scenario;

  private final FileSystem memory = Jimfs.newFileSystem(Configuration.unix());
  private Simulation onFlash;
  private Simulation onJimfs;

  @Setup
  public void create() throws IOException {
    Scenario loaded = Scenario.load(scenario);
    onFlash = new Simulation(loaded, true);
    onJimfs = new Simulation(loaded.withLayout(new NioLayout(memory.getPath("/"))), true);
  }

  @TearDown
  public void verify() throws IOException {
    onFlash.verify();
    onJimfs.verify();
    memory.close();
  }

  @Benchmark
  public long norkit() {
    return onFlash.step();
  }

  @Benchmark
  public long jimfs() {
    return onJimfs.step();
  }
}
