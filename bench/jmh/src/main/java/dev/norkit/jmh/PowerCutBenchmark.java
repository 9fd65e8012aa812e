package dev.norkit.jmh;

import dev.norkit.chip.model.FaultLevel;
import dev.norkit.powercut.Report;
import dev.norkit.wear.CutLab;
import dev.norkit.wear.Scenario;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Sweeps of an aged volume as {@code norkit powercut} makes them, checks included. The figure to
 * read is {@code sweep:cuts}, in cuts a second.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 4, time = 3)
@Measurement(iterations = 3, time = 3)
public class PowerCutBenchmark {
  private static final String TWO_BLOCK_STORE =
      """
      part = "M29W800AB"

      [[partition]]
      name = "config"
      offset = "16K"
      size = "16K"
      layout = "store"

      [[activity]]
      action = "rewrite"
      path = "key"
      count = 8
      size = 24
      every = "10s"
      """;

  /** A store in the two 8 KiB parameter blocks, or any bundled scenario. */
  @Param({"two-block", "settings"})
  String volume;

  @Param({"1", "2"})
  int cores;

  private CutLab lab;
  private long budget;

  /** JMH reports each public field as a rate. */
  @State(Scope.Thread)
  @AuxCounters
  public static class Counter {
    public long cuts;

    @Setup(Level.Iteration)
    public void reset() {
      cuts = 0;
    }
  }

  @Setup
  public void age() throws IOException {
    Scenario scenario =
        volume.equals("two-block")
            ? Scenario.parse(volume, TWO_BLOCK_STORE)
            : Scenario.load(volume);
    lab = CutLab.aged(scenario, FaultLevel.UNSTABLE, false);
    budget = lab.suggestedBudget() / 8;
  }

  @Benchmark
  public void sweep(Counter counter) {
    Report report = lab.sweep(kit -> kit.budget(budget).threads(cores));
    counter.cuts += report.assertPassed().cuts();
  }
}
