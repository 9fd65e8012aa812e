package dev.norkit.jmh;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.Snapshot;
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

/** Snapshots of a full 4 MiB chip, each with the write that makes it copy a page. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class SnapshotBenchmark {
  private final TestBlock block = new TestBlock();
  private final byte[] zeros = new byte[2];
  private Snapshot full;
  private long seed;

  @Setup
  public void fill() {
    for (int at = 0; at < block.flash.geometry().sizeBytes(); at += TestBlock.BYTES) {
      block.flash.program(at, block.data);
    }
    full = block.chip.snapshot();
  }

  @Benchmark
  public Snapshot snapshot() {
    block.flash.program(block.start, zeros);
    return block.chip.snapshot();
  }

  @Benchmark
  public void restore() {
    block.chip.restore(full);
    block.flash.program(block.start, zeros);
  }

  /** One trial of a power-cut sweep, without the code under test. */
  @Benchmark
  public byte[] forkCutAndBoot() {
    Chip fork = full.fork();
    fork.write(0xAAA, 0xAA);
    fork.write(0x554, 0x55);
    fork.write(0xAAA, 0xA0);
    fork.write(block.start, 0);
    fork.powerOff(Outcome.RANDOM, seed++);
    fork.powerOn();
    return fork.flash().read(block.start, 2);
  }
}
