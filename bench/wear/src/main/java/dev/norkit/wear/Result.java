package dev.norkit.wear;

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
      String name, String layout, List<Long> eraseCounts, long mountNanos, long ramBytes) {
    long highest() {
      return Collections.max(eraseCounts);
    }

    long lowest() {
      return Collections.min(eraseCounts);
    }

    boolean holdsData() {
      return !layout.equals(PartitionSpec.RESERVED);
    }
  }

  /**
   * Where a run past the rating ended.
   *
   * @param cause why the next operation failed
   * @param loss what was wrong after a remount; empty if every acknowledged change was there
   */
  public record End(long operations, double years, String cause, Optional<String> loss) {}

  /** How the run went. {@code measuredLife} is 0 if no block reached its rating. */
  record Course(
      Lab.Plan plan,
      List<History.Sample> history,
      long measuredLife,
      boolean interrupted,
      double hostSeconds) {
    History.Sample last() {
      return history.get(history.size() - 1);
    }
  }

  private final Scenario scenario;
  private final Course course;
  private final Traffic traffic;
  private final List<Partition> partitions;
  private final Latencies latencies;
  private final Optional<End> end;

  Result(
      Scenario scenario,
      Course course,
      Traffic traffic,
      List<Partition> partitions,
      Latencies latencies,
      Optional<End> end) {
    this.scenario = scenario;
    this.course = course;
    this.traffic = traffic;
    this.partitions = partitions;
    this.latencies = latencies;
    this.end = end;
  }

  public Scenario scenario() {
    return scenario;
  }

  public long operations() {
    return traffic.operations();
  }

  public long userBytes() {
    return traffic.userBytes();
  }

  public long programmedBytes() {
    return traffic.programmedBytes();
  }

  public long erasedBytes() {
    return traffic.erasedBytes();
  }

  /** Empty if no block was erased, which leaves nothing to project from. */
  public Optional<Life> life() {
    long measured = course.measuredLife();
    if (measured > 0) {
      return Optional.of(new Life(measured, scenario.years(measured), true, true, 0));
    }
    if (mostWorn().highest() == 0) {
      return Optional.empty();
    }
    long projected = project((double) mostWorn().highest());
    Confidence confidence = confidence();
    return Optional.of(
        new Life(
            projected, scenario.years(projected), false, confidence.settled(), confidence.drift()));
  }

  /**
   * The latest that a file which grows without end fills its partition, whatever the wear. Empty if
   * the scenario has no such file.
   */
  public OptionalDouble yearsUntilFull() {
    return IntStream.range(0, partitions.size())
        .mapToDouble(scenario::yearsUntilFull)
        .filter(Double::isFinite)
        .min();
  }

  public Latency latency() {
    return latencies.summary();
  }

  /** In the scenario's order, reserved ones included. */
  public List<Partition> partitions() {
    return partitions;
  }

  /** An estimate from the datasheet's supply currents; empty for a part of the user's own. */
  public OptionalDouble joulesPerDay() {
    return energy().stream().mapToDouble(Energy::total).findFirst();
  }

  /** Present if the run went {@linkplain Lab#pastRating past the rating} and a layout gave up. */
  public Optional<End> end() {
    return end;
  }

  /** Whether the {@linkplain Lab#monitor monitor} ended the run early. */
  public boolean interrupted() {
    return course.interrupted();
  }

  public double hostSeconds() {
    return course.hostSeconds();
  }

  /** The operations after which a block that has had this many erases would reach its rating. */
  long project(double erases) {
    return Math.round((double) operations() * scenario.chipSpec().endurance() / erases);
  }

  Partition mostWorn() {
    return Collections.max(partitions, Comparator.comparingLong(Partition::highest));
  }

  Confidence confidence() {
    return Confidence.of(scenario, course.history());
  }

  Optional<Energy> energy() {
    return Energy.perDay(scenario, traffic);
  }

  Course course() {
    return course;
  }

  Traffic traffic() {
    return traffic;
  }

  Latencies latencies() {
    return latencies;
  }
}
