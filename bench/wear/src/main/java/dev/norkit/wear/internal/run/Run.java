package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.text.Figures;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.Result;
import dev.norkit.wear.RunException;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Counters;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.run.History.Sample;
import dev.norkit.wear.internal.run.Plan.Goal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** One run of a {@link Lab}: steps a simulation until the plan's goal is met. */
public final class Run implements AutoCloseable {
  /** What a run that never settles may spend, in the units of {@link #work(Counters)}. */
  private static final long WORK_BUDGET = 15_000_000_000L;

  private static final long WORK_BETWEEN_POLLS = 20_000_000;

  /** Where to give up on a layout that never notices its blocks failing. */
  private static final int MAX_RATINGS = 10;

  private final long hostStartNanos = System.nanoTime();
  private final Product scenario;
  private final Plan plan;
  private final DoublePredicate monitor;
  private final long endurance;
  private final long pass;
  private final Player simulation;
  private final Wear wear;
  private final Traffic atStart;
  private final History history = new History();
  private final Latencies latencies = new Latencies();
  private long lastOperation;
  private long work;
  private long nextPoll;
  private long nextRatingCheck;
  private boolean interrupted;

  /** The life in operations once a block has reached its rating, and until then 0. */
  private long measuredLife;

  public Run(Product scenario, Plan plan, DoublePredicate monitor) {
    this.scenario = scenario;
    this.plan = plan;
    this.monitor = monitor;
    this.endurance = scenario.chipSpec().endurance();
    this.pass = operationsPerPass(scenario);
    Chip chip = scenario.chip().wearOut(plan.goal() == Goal.PAST_RATING).build();
    this.simulation = new Player(scenario, plan.backToBack(), chip, Chip::flash);
    this.wear = new Wear(scenario, chip);
    this.atStart = Traffic.of(scenario, simulation);
    this.lastOperation = plan.goal() == Goal.OPERATIONS ? plan.operations() : Long.MAX_VALUE;
  }

  public Measurement complete() {
    Optional<String> breakdown = Optional.empty();
    try {
      while (simulation.operations() < lastOperation) {
        step();
      }
    } catch (RunException e) {
      if (plan.goal() != Goal.PAST_RATING || !wear.anyPastRating()) {
        throw new RunException(
            "after " + Figures.operations(simulation.operations()) + ", " + e.getMessage(),
            e.getCause());
      }
      breakdown = Optional.of(explain(e));
      measuredLife = measuredLife > 0 ? measuredLife : simulation.operations();
    }
    // The counts are taken first, as the mount that checks the contents may write.
    Traffic traffic = Traffic.of(scenario, simulation).minus(atStart);
    List<Sample> samples = samples();
    List<List<Long>> eraseCounts = scenario.partitions().stream().map(wear::counts).toList();
    Optional<Result.End> end = breakdown.map(this::end);
    if (end.isEmpty()) {
      simulation.verify();
    }
    List<Measurement.Partition> partitions =
        IntStream.range(0, eraseCounts.size())
            .mapToObj(i -> partition(i, eraseCounts.get(i)))
            .toList();
    double hostSeconds = (System.nanoTime() - hostStartNanos) / 1e9;
    Measurement.Course course = new Measurement.Course(plan, samples, measuredLife, interrupted, hostSeconds);
    return new Measurement(scenario, course, traffic, partitions, latencies, end);
  }

  private Measurement.Partition partition(int index, List<Long> eraseCounts) {
    PartitionSpec spec = scenario.partitions().get(index);
    Player.Tally tally = simulation.tally(index);
    return new Measurement.Partition(
        spec.name(), spec.layoutName(), eraseCounts, tally.mountNanos(), tally.ramBytes());
  }

  private void step() {
    latencies.add(simulation.step());
    long operations = simulation.operations();
    Counters counters = simulation.chip().counters();
    work = work(counters);
    if (counters.erases() >= nextRatingCheck) {
      checkRating(counters.erases());
    }
    boolean sampled = operations == history.due();
    if (sampled) {
      history.add(sample());
    }
    if (plan.goal() == Goal.SETTLED
        && (sampled || operations == pass)
        && (work >= budget() || Confidence.of(scenario, samples()).settled())) {
      lastOperation = Math.min(lastOperation, (operations + pass - 1) / pass * pass);
    }
    if (work >= nextPoll) {
      nextPoll = work + WORK_BETWEEN_POLLS;
      if (!monitor.test(Math.min(fractionDone(), 1))) {
        interrupted = operations < lastOperation;
        lastOperation = 0;
      }
    }
  }

  private void checkRating(long erases) {
    long highest = wear.highest();
    if (measuredLife == 0 && highest >= endurance) {
      measuredLife = Math.round((double) simulation.operations() * endurance / highest);
    }
    long limit = measuredLife == 0 ? endurance : endurance * MAX_RATINGS;
    boolean over =
        plan.goal() == Goal.PAST_RATING
            ? highest >= limit
            : plan.goal() != Goal.OPERATIONS && measuredLife > 0;
    lastOperation = over ? 0 : lastOperation;
    // No block can get there sooner, even if it takes every erase.
    nextRatingCheck = erases + limit - highest;
  }

  /** A trace has busy and quiet stretches, so only whole passes give its true rate. */
  private static long operationsPerPass(Product scenario) {
    long pass = 1;
    for (Activity activity : scenario.activities()) {
      Activity.Rate rate = activity.rate();
      double share = rate.operationsPerSecond() / scenario.operationsPerSecond();
      if (rate.operations() > 1 && share > 0.1) {
        pass = Math.max(pass, Math.round(rate.operations() / share));
      }
    }
    return pass;
  }

  /** A count of what was simulated, weighted so that a unit takes about a nanosecond of a host. */
  private long work(Counters counters) {
    return 400 * simulation.operations()
        + (counters.reads() + counters.programmedWords()) / 2
        + 8 * simulation.mountReads()
        + 200 * counters.suspensions()
        + 5_000 * (counters.erases() + simulation.reboots());
  }

  /** With no erase there is no answer at all, which is worth a longer wait. */
  private long budget() {
    return wear.highest() == 0 ? 2 * WORK_BUDGET : WORK_BUDGET;
  }

  private double fractionDone() {
    return switch (plan.goal()) {
      case OPERATIONS -> (double) simulation.operations() / plan.operations();
      case SETTLED ->
          Math.max(
              (double) work / budget(),
              (double) wear.highest() / Math.min(endurance, Confidence.LEVELLED_ERASES));
      case WEAR_OUT -> (double) wear.highest() / endurance;
      // The end is unknown, so the bar slows as it goes.
      case PAST_RATING -> 1 - Math.exp(-1.5 * wear.highest() / endurance);
    };
  }

  /** A layout that retires failing blocks may in the end say no more than that it is full. */
  private String explain(RunException failure) {
    if (!Mounts.isFull(failure.getCause())) {
      return Figures.oneLine(failure);
    }
    List<String> clauses = new ArrayList<>();
    for (PartitionSpec partition : scenario.partitions()) {
      long worn = wear.wornOut(partition);
      if (worn > 0) {
        clauses.add(
            "%s of %s cannot take another cycle"
                .formatted(Figures.count(worn, "block"), Names.quote(partition.name())));
      }
    }
    clauses.add(Figures.oneLine(failure));
    return String.join(", and ", clauses);
  }

  private Result.End end(String cause) {
    Optional<String> loss = Optional.empty();
    try {
      simulation.verify();
    } catch (RunException e) {
      loss = Optional.of(String.valueOf(e.getMessage()));
    }
    long operations = simulation.operations();
    return new Result.End(operations, scenario.years(operations), cause, loss);
  }

  private Sample sample() {
    return Sample.take(simulation.operations(), scenario, wear);
  }

  private List<Sample> samples() {
    return history.endingWith(sample());
  }

  @Override
  public void close() {
    simulation.close();
  }
}
