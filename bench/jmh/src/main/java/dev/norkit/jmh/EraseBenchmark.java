package dev.norkit.jmh;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Erases a programmed 64 KiB block. The programming is outside the measured time. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class EraseBenchmark {
  private final TestBlock block = new TestBlock();

  @Setup(Level.Invocation)
  public void program() {
    block.flash.program(block.start, block.data);
    System.arraycopy(block.data, 0, block.array, 0, TestBlock.BYTES);
  }

  @Benchmark
  public void erase() {
    block.flash.erase(TestBlock.NUMBER);
  }

  @Benchmark
  public byte[] baseline() {
    Arrays.fill(block.array, (byte) 0xFF);
    return block.array;
  }
}
