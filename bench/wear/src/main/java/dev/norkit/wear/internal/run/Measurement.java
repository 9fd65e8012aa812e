package dev.norkit.wear.internal.run;

import dev.norkit.chip.model.Mistake;
import dev.norkit.wear.Result;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * All that a run found. Immutable.
 *
 * @param traffic the totals of the whole product, as far as it was run by its schedule
 * @param partitions in the product's order, reserved ones included
 * @param activities those that have operations
 * @param latencies of all operations
 */
public record Measurement(
    Product product,
    Plan plan,
    Traffic traffic,
    List<Partition> partitions,
    List<Timed> activities,
    Latencies latencies,
    Pace pace,
    Course course) {
  /**
   * One partition's figures.
   *
   * @param eraseCounts by block, in the run of the whole product
   */
  public record Partition(
      PartitionSpec spec, List<Long> eraseCounts, Tally tally, Outlook outlook) {
    public long highest() {
      return Collections.max(eraseCounts);
    }

    public long lowest() {
      return Collections.min(eraseCounts);
    }
  }

  /** One activity's latency, and the limit that applies to it. */
  public record Timed(
      String name, long operations, Result.Latency latency, OptionalLong limitNanos) {}

  /**
   * The product's use of time and energy.
   *
   * @param load the share of the schedule that operations and mounts fill
   * @param wake empty for a product that is always on
   */
  public record Pace(double load, Optional<Energy> energy, Optional<Wake> wake) {}

  /** The average wake, from power-on to power-off or sleep. */
  public record Wake(double nanos, OptionalDouble joules) {}

  /**
   * How the run went.
   *
   * @param filled the message, if the whole product was run until a partition was full
   * @param end where a run past the rating ended
   * @param loss what was wrong after the last remount, where a failure had already ended the run
   * @param verified whether that remount was done
   * @param outOfTime whether the host was too slow for the budget
   */
  public record Course(
      Optional<RunException> filled,
      Optional<Result.End> end,
      Optional<String> loss,
      List<Mistake> mistakes,
      boolean verified,
      boolean interrupted,
      boolean outOfTime,
      double hostSeconds) {}

  /** The time until the product can no longer do its job. */
  public Span life() {
    Outlook first = limiting().outlook();
    return first.method() == Outlook.Method.MEASURED
        ? Span.exactly(first.life().estimate())
        : partitions.stream().map(p -> p.outlook().life()).reduce(Span.NEVER, Span::earlier);
  }

  /** The life as the API gives it; empty if there is no estimate. */
  public Optional<Result.Life> summary() {
    Span life = life();
    if (!life.isKnown()) {
      return Optional.empty();
    }
    double seconds = life.estimate();
    return Optional.of(
        new Result.Life(
            operationsIn(seconds),
            seconds / Figures.SECONDS_PER_YEAR,
            limiting().outlook().method() == Outlook.Method.MEASURED,
            life.isSettled(),
            Math.min(life.error(), 1)));
  }

  /** The partition that ends the life. */
  public Partition limiting() {
    return partitions.stream()
        .filter(partition -> partition.spec().holdsData())
        .min(
            Comparator.comparing((Partition p) -> p.outlook().method() != Outlook.Method.MEASURED)
                .thenComparingDouble(p -> p.outlook().life().estimate())
                .thenComparingDouble(p -> p.outlook().life().low()))
        .orElseThrow();
  }

  /** The operations in a time of use. */
  public long operationsIn(double seconds) {
    return Math.round(seconds * product.operationsPerSecond());
  }

  /** The highest erase count of any block in the run of the whole product. */
  public long highestErases() {
    return partitions.stream().mapToLong(Partition::highest).max().orElseThrow();
  }
}
