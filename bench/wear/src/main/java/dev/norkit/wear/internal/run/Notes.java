package dev.norkit.wear.internal.run;

import dev.norkit.chip.model.Mistake;
import dev.norkit.wear.Result;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Usage;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers what a run's trials show, and makes a {@link Measurement} of it at any time. */
final class Notes {
  private final long hostStartNanos = System.nanoTime();
  private final Product product;
  private final Plan plan;
  private final Meter meter;
  private final Timings timings;
  private final Timings laterTimings;
  private final Map<Integer, Outlook> outlooks = new HashMap<>();
  private final Map<Integer, Tally> tallies = new HashMap<>();
  private final Map<Integer, Duty> duties = new HashMap<>();
  private final Map<Mistake.Kind, Mistake> mistakes = new EnumMap<>(Mistake.Kind.class);
  private double loadAlone;
  private @Nullable Whole whole;
  private Optional<RunException> filled = Optional.empty();
  private Optional<Result.End> end = Optional.empty();
  private Optional<String> loss = Optional.empty();

  /** What the run of the whole product has shown. */
  private record Whole(
      Traffic traffic,
      List<List<Long>> eraseCounts,
      Duty duty,
      double load,
      double wakesPerSecond,
      double wakeSeconds) {}

  Notes(Product product, Plan plan, Meter meter) {
    this.product = product;
    this.plan = plan;
    this.meter = meter;
    this.timings = new Timings(product);
    this.laterTimings = new Timings(product);
  }

  /** For the run of the whole product. */
  Timings timings() {
    return timings;
  }

  /** For all other runs. */
  Timings laterTimings() {
    return laterTimings;
  }

  /** Takes the state of the whole product, in place of any that it had before. */
  void takeWhole(Trial trial) {
    Pacer pacer = trial.player().pacer();
    double wakes = (double) pacer.wakes();
    whole =
        new Whole(
            trial.traffic(),
            IntStream.range(0, product.partitions().size()).mapToObj(trial.wear()::counts).toList(),
            trial.duty(),
            trial.load(),
            trial.seconds() == 0 ? 0 : wakes / trial.seconds(),
            pacer.awakeSeconds() / Math.max(wakes, 1));
    for (int partition : product.dataPartitions()) {
      outlooks.put(partition, Endings.outlook(trial, partition, true));
    }
    mistakes.clear();
    takeAny(trial);
  }

  /** Takes the state of a partition that has the chip to itself, and is true to its schedule. */
  void takeAlone(Trial trial, int partition) {
    duties.put(partition, trial.duty());
    loadAlone = Math.max(loadAlone, trial.load());
  }

  void takeIdle(int partition) {
    duties.put(partition, Duty.NONE);
  }

  /** Takes what holds whatever the schedule. */
  void takeAny(Trial trial) {
    for (int partition : trial.product().dataPartitions()) {
      tallies.merge(partition, trial.player().tally(partition), Tally::plus);
    }
    trial.player().chip().mistakes().forEach(one -> mistakes.putIfAbsent(one.kind(), one));
  }

  Outlook outlook(int partition) {
    return outlooks.getOrDefault(partition, Outlook.IDLE);
  }

  void setOutlook(int partition, Outlook outlook) {
    outlooks.put(partition, outlook);
  }

  void setFilled(RunException failure) {
    filled = Optional.of(failure);
  }

  boolean hasEnd() {
    return end.isPresent();
  }

  void setEnd(Result.End ending) {
    end = Optional.of(ending);
  }

  void setLoss(Optional<String> difference) {
    loss = difference;
  }

  /** {@code complete} says whether the run has come to its end, and compared its files. */
  Measurement measurement(boolean complete, boolean interrupted) {
    Whole run = Objects.requireNonNull(whole);
    List<Measurement.Partition> partitions = new ArrayList<>();
    for (int i = 0; i < product.partitions().size(); i++) {
      partitions.add(
          new Measurement.Partition(
              product.partitions().get(i),
              run.eraseCounts().get(i),
              tallies.getOrDefault(i, Tally.NONE),
              outlook(i)));
    }
    double hostSeconds = (System.nanoTime() - hostStartNanos) / 1e9;
    Measurement.Course course =
        new Measurement.Course(
            filled,
            end,
            loss,
            List.copyOf(mistakes.values()),
            complete,
            interrupted,
            meter.isOutOfTime(),
            hostSeconds);
    return new Measurement(
        product,
        plan,
        run.traffic(),
        List.copyOf(partitions),
        activities(),
        timings.all(laterTimings),
        pace(run),
        course);
  }

  private List<Measurement.Timed> activities() {
    List<Measurement.Timed> activities = new ArrayList<>();
    for (int i = 0; i < product.activities().size(); i++) {
      if (product.activities().get(i).rate().operations() > 0) {
        Usage.Label label = product.labels().get(i);
        OptionalLong own = label.maxLatencyNanos();
        Latencies latencies = timings.of(i, laterTimings);
        activities.add(
            new Measurement.Timed(
                label.name(),
                latencies.count(),
                latencies.summary(),
                own.isPresent() ? own : plan.maxLatencyNanos()));
      }
    }
    return List.copyOf(activities);
  }

  /**
   * A slow partition's share of the whole run is mostly its start, so its own run is the better.
   */
  private Measurement.Pace pace(Whole run) {
    boolean allAlone = duties.size() == product.dataPartitions().length;
    Duty duty =
        allAlone
            ? new TreeMap<>(duties).values().stream().reduce(Duty.NONE, Duty::plus)
            : run.duty();
    double load = Math.max(run.load(), loadAlone);
    boolean alwaysOn = product.power().between() == Power.Between.ON;
    double awake = alwaysOn ? 1 : run.wakesPerSecond() * run.wakeSeconds();
    Optional<Energy> energy =
        run.traffic().operations() == 0
            ? Optional.empty()
            : Energy.perDay(product, duty, awake, load);
    if (alwaysOn || run.wakesPerSecond() == 0) {
      return new Measurement.Pace(load, energy, Optional.empty());
    }
    double wakesPerDay = run.wakesPerSecond() * Figures.SECONDS_PER_DAY / Math.max(awake, 1);
    OptionalDouble joules = energy.stream().mapToDouble(e -> e.awake() / wakesPerDay).findFirst();
    return new Measurement.Pace(
        load, energy, Optional.of(new Measurement.Wake(run.wakeSeconds() * 1e9, joules)));
  }
}
