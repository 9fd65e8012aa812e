package dev.norkit.jmh;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Flash;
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

/** Programs an erased 64 KiB block. The erasing is outside the measured time. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class ProgramBenchmark {
  private static final int CALL_BYTES = 256;
  private static final int PROGRAM_NANOS = 10_000;

  private final TestBlock block = new TestBlock();

  @Setup(Level.Invocation)
  public void erase() {
    block.flash.erase(TestBlock.NUMBER);
    Arrays.fill(block.array, (byte) 0xFF);
  }

  /** In 256-byte calls through {@link Flash}. */
  @Benchmark
  public void burst() {
    for (int at = 0; at < TestBlock.BYTES; at += CALL_BYTES) {
      block.flash.program(block.start + at, block.data, at, CALL_BYTES);
    }
  }

  /** Over the bus, at five cycles a word: 163,840 cycles in all. */
  @Benchmark
  public int cycleByCycle() {
    Bus bus = block.chip;
    int readBack = 0;
    for (int at = 0; at < TestBlock.BYTES; at += 2) {
      bus.write(0xAAA, 0xAA);
      bus.write(0x554, 0x55);
      bus.write(0xAAA, 0xA0);
      bus.write(block.start + at, (block.data[at] & 0xFF) | (block.data[at + 1] & 0xFF) << 8);
      bus.waitNanos(PROGRAM_NANOS);
      readBack ^= bus.read(block.start + at);
    }
    return readBack;
  }

  @Benchmark
  public byte[] baseline() {
    return TestBlock.and(block.array, block.data);
  }

  /** The least that 256-byte calls can cost: bare copies, with no chip behind them. */
  @Benchmark
  public byte[] bareCopies() {
    for (int at = 0; at < TestBlock.BYTES; at += CALL_BYTES) {
      System.arraycopy(block.data, at, block.array, at, CALL_BYTES);
    }
    return block.array;
  }
}
