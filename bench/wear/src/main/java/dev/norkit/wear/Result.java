package dev.norkit.wear;

import dev.norkit.wear.internal.run.Measurement;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What a run measured. Counts leave out format and set-up, and times are the chip's unless their
 * name says otherwise. Immutable.
 */
public final class Result {
  /**
   * How long it takes the first block to reach its rated cycles.
   *
   * @param measured whether the run really got there; if not, this is a projection
   * @param settled whether a longer run is unlikely to change it by more than a few percent
   * @param uncertainty the fraction by which the projection moved over the run's second half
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
   * @param ramBytes the layout's estimate of its peak, or 0 if it gives none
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
    return measurement.operations();
  }

  public long userBytes() {
    return measurement.userBytes();
  }

  public long programmedBytes() {
    return measurement.programmedBytes();
  }

  public long erasedBytes() {
    return measurement.erasedBytes();
  }

  /** Empty if no block was erased, which leaves nothing to project from. */
  public Optional<Life> life() {
    return measurement.life();
  }

  /**
   * The latest that a file which grows without end fills its partition, whatever the wear. Empty if
   * the scenario has no such file.
   */
  public OptionalDouble yearsUntilFull() {
    return measurement.yearsUntilFull();
  }

  public Latency latency() {
    return measurement.latency();
  }

  /** In the scenario's order, reserved ones included. */
  public List<Partition> partitions() {
    return measurement.partitions().stream().map(p -> new Partition(p.name(), p.layout(), p.eraseCounts(), p.mountNanos(), p.ramBytes())).toList();
  }

  /** An estimate from the datasheet's supply currents; empty for a part of the user's own. */
  public OptionalDouble joulesPerDay() {
    return measurement.joulesPerDay();
  }

  /** Present if the run went {@linkplain Lab#pastRating past the rating} and a layout gave up. */
  public Optional<End> end() {
    return measurement.end();
  }

  /** Whether the {@linkplain Lab#monitor monitor} ended the run early. */
  public boolean interrupted() {
    return measurement.interrupted();
  }

  public double hostSeconds() {
    return measurement.hostSeconds();
  }

  Measurement measurement() {
    return measurement;
  }
}
