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
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Small accesses to one block while its neighbour erases in the background. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
public class SuspendBenchmark {
  private static final int RECORD_BYTES = 20;
  private static final int NEIGHBOUR = TestBlock.NUMBER + 1;
  private static final long SLICE_NANOS = 250_000;

  private final TestBlock block = new TestBlock();
  private int head;

  /** A suspend, a read of one word and a resume. */
  @Benchmark
  public void suspendAndResume() {
    block.flash.read(block.start, block.array, 0, 2);
    keepErasing(0);
  }

  /** What a log does for each small write: a record in a suspension, then a slice of erasing. */
  @Benchmark
  public void appendWhileErasing() {
    Flash flash = block.flash;
    if (head + RECORD_BYTES > TestBlock.BYTES) {
      flash.erase(TestBlock.NUMBER);
      head = 0;
    }
    flash.holdErase();
    flash.program(block.start + head, block.data, head, RECORD_BYTES);
    flash.releaseErase();
    head += RECORD_BYTES;
    keepErasing(SLICE_NANOS);
  }

  private void keepErasing(long budgetNanos) {
    if (block.flash.awaitErase(NEIGHBOUR, budgetNanos)) {
      block.flash.startErase(NEIGHBOUR);
    }
  }
}
