package dev.norkit.jmh;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.spi.SpiChip;
import dev.norkit.chip.spi.SpiDriver;
import java.util.Arrays;
import java.util.Random;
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

/** Programs and erases 64 KiB of a W25Q32JV. The opposite step is outside the measured time. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class SpiBenchmark {
  private static final int PAGE_BYTES = 256;
  private static final int BLOCKS = 16;

  /** The first 64 KiB of a chip, a plain array of the same size, and random data for both. */
  private static final class Area {
    final SpiChip chip = SpiChip.of(Parts.spi("W25Q32JV"));
    final Flash flash = chip.flash();
    final Flash overTheWire = SpiDriver.open(chip, chip.part());
    final byte[] array = new byte[TestBlock.BYTES];
    final byte[] data = new byte[TestBlock.BYTES];

    Area() {
      new Random(1).nextBytes(data);
    }

    void erase() {
      flash.startErase(0, BLOCKS);
      flash.awaitErase(BLOCKS - 1, Long.MAX_VALUE);
    }

    void programPages(Flash driver) {
      for (int at = 0; at < TestBlock.BYTES; at += PAGE_BYTES) {
        driver.program(at, data, at, PAGE_BYTES);
      }
    }
  }

  /** An area that each call finds erased. */
  @State(Scope.Thread)
  public static class Erased {
    private final Area area = new Area();

    @Setup(Level.Invocation)
    public void erase() {
      area.erase();
      Arrays.fill(area.array, (byte) 0xFF);
    }
  }

  /** An area that each call finds programmed. */
  @State(Scope.Thread)
  public static class Programmed {
    private final Area area = new Area();

    @Setup(Level.Invocation)
    public void program() {
      area.flash.program(0, area.data);
      System.arraycopy(area.data, 0, area.array, 0, TestBlock.BYTES);
    }
  }

  /** A page a call, through the chip's own driver. */
  @Benchmark
  public void program(Erased state) {
    state.area.programPages(state.area.flash);
  }

  /** The same at five transactions a page, read-back included, as a user's driver would. */
  @Benchmark
  public void programByTransactions(Erased state) {
    state.area.programPages(state.area.overTheWire);
  }

  @Benchmark
  public byte[] programBaseline(Erased state) {
    return TestBlock.and(state.area.array, state.area.data);
  }

  @Benchmark
  public void erase(Programmed state) {
    state.area.erase();
  }

  @Benchmark
  public byte[] eraseBaseline(Programmed state) {
    Arrays.fill(state.area.array, (byte) 0xFF);
    return state.area.array;
  }
}
