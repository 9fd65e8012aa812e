package dev.norkit.jmh;

import dev.norkit.chip.Flash;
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

/** Small reads through a partition, of which mounting makes one for each record. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class ReadBenchmark {
  private static final int HEADER_BYTES = 14;
  private static final int RECORD_BYTES = 46;

  private final TestBlock block = new TestBlock();
  private final Flash partition = block.flash.partition(block.start, TestBlock.BYTES);
  private int at;

  @Setup
  public void program() {
    partition.program(0, block.data);
  }

  @Benchmark
  public byte[] recordHeader() {
    at = at + 2 * RECORD_BYTES > TestBlock.BYTES ? 0 : at + RECORD_BYTES;
    partition.read(at, block.array, 0, HEADER_BYTES);
    return block.array;
  }
}
