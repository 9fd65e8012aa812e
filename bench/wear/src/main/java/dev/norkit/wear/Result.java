package dev.norkit.wear;

import dev.norkit.wear.internal.report.Check;
import dev.norkit.wear.internal.report.JsonReport;
import dev.norkit.wear.internal.run.Energy;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What a run measured. Counts leave out format and set-up, and times are the chip's unless their
 * name says otherwise. Immutable.
 */
public final class Result {
  /**
   * How long the product can do its job: until a block reaches its rated cycles, or a partition is
   * full.
   *
   * @param measured whether the run really got there; if not, this is a projection
   * @param settled whether it is within 10% of all of its {@linkplain #lowYears range}
   * @param uncertainty the largest fraction by which it can be wrong within that range, up to 1
   */
  public record Life(
      long operations, double years, boolean measured, boolean settled, double uncertainty) {}

  /** The time that one operation takes. */
  public record Latency(double meanNanos, long p99Nanos, long maxNanos) {}

  /**
   * One partition's figures.
   *
   * @param eraseCounts by block, in address order
   * @param mountNanos the slowest mount
   * @param ramBytes the layout's peak, measured or estimated, or 0 if it gives none
   */
  public record Partition(
      String name, String layout, List<Long> eraseCounts, long mountNanos, long ramBytes) {}

  /**
   * Where a run past the rating ended.
   *
   * @param cause why the next operation failed
   * @param loss what was wrong after a remount; empty if every acknowledged change was there
   */
  public record End(long operations, double years, String cause, Optional<String> loss) {}

  private final Scenario scenario;
  private final Measurement measurement;

  Result(Scenario scenario, Measurement measurement) {
    this.scenario = scenario;
    this.measurement = measurement;
  }

  public Scenario scenario() {
    return scenario;
  }

  public long operations() {
    return measurement.traffic().operations();
  }

  public long userBytes() {
    return measurement.traffic().userBytes();
  }

  public long programmedBytes() {
    return measurement.traffic().programmedBytes();
  }

  public long erasedBytes() {
    return measurement.traffic().erasedBytes();
  }

  /** Empty if the run did too little to project from. */
  public Optional<Life> life() {
    return measurement.summary();
  }

  /** The life is at least this long. Design for this figure. */
  public double lowYears() {
    return measurement.life().low() / Figures.SECONDS_PER_YEAR;
  }

  /** The life is at most this long; infinite if no limit is known. */
  public double highYears() {
    return measurement.life().high() / Figures.SECONDS_PER_YEAR;
  }

  /**
   * What is wrong with the product, in words: each requirement that it misses, a chip that cannot
   * keep up, a full partition, lost data. Empty if it passes.
   */
  public List<String> findings() {
    return Check.findings(measurement);
  }

  /** Every figure and warning, as maps and lists with the keys of {@code norkit wear --json}. */
  public Map<String, @Nullable Object> figures() {
    return JsonReport.of(measurement);
  }

  /**
   * The latest that a file which grows without end fills its partition, whatever the wear. Empty if
   * the scenario has no such file.
   */
  public OptionalDouble yearsUntilFull() {
    return measurement.partitions().stream()
        .mapToDouble(partition -> partition.outlook().full().high() / Figures.SECONDS_PER_YEAR)
        .filter(Double::isFinite)
        .min();
  }

  public Latency latency() {
    return measurement.latencies().summary();
  }

  /** In the scenario's order, reserved ones included. */
  public List<Partition> partitions() {
    return measurement.partitions().stream()
        .map(
            p ->
                new Partition(
                    p.spec().name(),
                    p.spec().layoutName(),
                    p.eraseCounts(),
                    p.tally().mountNanos(),
                    p.tally().ramBytes()))
        .toList();
  }

  /** An estimate from the datasheet's supply currents; empty for a part that gives none. */
  public OptionalDouble joulesPerDay() {
    return measurement.pace().energy().stream().mapToDouble(Energy::total).findFirst();
  }

  /** Present if the run went {@linkplain Lab#pastRating past the rating} and a layout gave up. */
  public Optional<End> end() {
    return measurement.course().end();
  }

  /** Whether the {@linkplain Lab#monitor monitor} ended the run early. */
  public boolean interrupted() {
    return measurement.course().interrupted();
  }

  public double hostSeconds() {
    return measurement.course().hostSeconds();
  }

  Measurement measurement() {
    return measurement;
  }
}
