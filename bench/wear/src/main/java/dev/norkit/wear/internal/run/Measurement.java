package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.Result;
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
public final class Measurement {
  /**
   * One partition's figures.
   *
   * @param eraseCounts by block, in address order
   * @param mountNanos the slowest mount
   * @param ramBytes the layout's estimate of its peak, or 0 if it gives none
   */
  public record Partition(
      String name, String layout, List<Long> eraseCounts, long mountNanos, long ramBytes) {
    public long highest() {
      return Collections.max(eraseCounts);
    }

    public long lowest() {
      return Collections.min(eraseCounts);
    }

    public boolean holdsData() {
      return !layout.equals(PartitionSpec.RESERVED);
    }
  }

  /** How the run went. {@code measuredLife} is 0 if no block reached its rating. */
  public record Course(
      Plan plan,
      List<History.Sample> history,
      long measuredLife,
      boolean interrupted,
      double hostSeconds) {
    public History.Sample last() {
      return history.get(history.size() - 1);
    }
  }

  private final Product scenario;
  private final Course course;
  private final Traffic traffic;
  private final List<Partition> partitions;
  private final Latencies latencies;
  private final Optional<Result.End> end;

  public Measurement(
      Product scenario,
      Course course,
      Traffic traffic,
      List<Partition> partitions,
      Latencies latencies,
      Optional<Result.End> end) {
    this.scenario = scenario;
    this.course = course;
    this.traffic = traffic;
    this.partitions = partitions;
    this.latencies = latencies;
    this.end = end;
  }

  public Product scenario() {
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
  public Optional<Result.Life> life() {
    long measured = course.measuredLife();
    if (measured > 0) {
      return Optional.of(new Result.Life(measured, scenario.years(measured), true, true, 0));
    }
    if (mostWorn().highest() == 0) {
      return Optional.empty();
    }
    long projected = project((double) mostWorn().highest());
    Confidence confidence = confidence();
    return Optional.of(
        new Result.Life(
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

  public Result.Latency latency() {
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

  /** Present if the run went past the rating and a layout gave up. */
  public Optional<Result.End> end() {
    return end;
  }

  /** Whether the monitor ended the run early. */
  public boolean interrupted() {
    return course.interrupted();
  }

  public double hostSeconds() {
    return course.hostSeconds();
  }

  /** The operations after which a block that has had this many erases would reach its rating. */
  public long project(double erases) {
    return Math.round((double) operations() * scenario.chipSpec().endurance() / erases);
  }

  public Partition mostWorn() {
    return Collections.max(partitions, Comparator.comparingLong(Partition::highest));
  }

  public Confidence confidence() {
    return Confidence.of(scenario, course.history());
  }

  public Optional<Energy> energy() {
    return Energy.perDay(scenario, traffic);
  }

  public Course course() {
    return course;
  }

  public Traffic traffic() {
    return traffic;
  }

  public Latencies latencies() {
    return latencies;
  }
}
