package dev.norkit.wear.internal.run;

import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run of the lab. The whole product goes first, by its schedule, which gives latencies and
 * traffic. For a projection, each partition then gets a {@link Study} on its own time scale:
 * partitions share nothing but the erase engine.
 */
final class Run {
  /** The work that a projection may spend, in the units of {@link Meter}. */
  private static final long BUDGET = 18_000_000_000L;

  /**
   * Of several partitions, the whole product gets this share of it, or the larger to reach its end.
   */
  private static final double WHOLE_SHARE = 0.1;

  private static final double WHOLE_SHARE_TO_END = 0.4;

  /** After so many erases of a block, a product has shown the latencies of its collection. */
  private static final int TELLING_ERASES = 200;

  /** Where to give up on a layout that never notices its blocks failing. */
  private static final int MAX_RATINGS = 10;

  private final Product product;
  private final Plan plan;
  private final Meter meter;
  private final long budget;
  private final Notes notes;
  private volatile @Nullable Measurement soFar;

  Run(Product product, Plan plan, Meter meter) {
    this.product = product;
    this.plan = plan;
    this.meter = meter;
    this.budget = (long) (BUDGET * plan.effort());
    this.notes = new Notes(product, plan, meter);
  }

  /** What to report if the run cannot be waited for. Any thread may ask. */
  Optional<Measurement> soFar() {
    return Optional.ofNullable(soFar);
  }

  Measurement complete() {
    try (Trial whole = new Trial(product, plan, meter, notes.timings())) {
      meter.follow(() -> fractionDone(whole), () -> publish(whole));
      int[] partitions = product.dataPartitions();
      if (plan.goal() != Plan.Goal.SETTLED) {
        runToGoal(whole);
      } else if (partitions.length == 1) {
        Study study = new Study(whole, partitions[0], plan, meter, budget, Span.UNKNOWN);
        study.runBySchedule();
        leaveSchedule(whole);
        conclude(study, partitions[0], notes.outlook(partitions[0]));
        Endings.finish(whole, notes);
      } else {
        runTogether(whole);
        leaveSchedule(whole);
        Endings.finish(whole, notes);
        studyEachAlone(whole.seconds());
      }
      boolean goalMet =
          plan.goal() == Plan.Goal.OPERATIONS && whole.player().operations() >= plan.operations();
      return notes.measurement(true, meter.isStopped() && !goalMet);
    }
  }

  private void runToGoal(Trial whole) {
    Rating rating = whole.rating();
    whole.run(
        Long.MAX_VALUE,
        switch (plan.goal()) {
          case OPERATIONS -> () -> whole.player().operations() < plan.operations();
          case WEAR_OUT -> () -> !rating.anyReached();
          default -> () -> true;
        },
        () -> plan.goal() == Plan.Goal.PAST_RATING && rating.used() >= MAX_RATINGS);
    leaveSchedule(whole);
    if (whole.failure().isEmpty() && !rating.anyReached()) {
      Timings unreported = new Timings(product);
      for (int partition : product.dataPartitions()) {
        Outlook seen = notes.outlook(partition);
        if (seen.doubt() != Outlook.Doubt.STILL_GROWING && whole.failure().isEmpty()) {
          Demand demand = new Demand(product, partition);
          notes.setOutlook(
              partition, Study.afterWorstMoment(whole, demand, seen, meter, unreported));
        }
      }
    }
    Endings.finish(whole, notes);
  }

  /** Runs until the latencies are known, or to the end where that is near. */
  private void runTogether(Trial whole) {
    BooleanSupplier alive = () -> !whole.rating().anyReached();
    double telling = (double) TELLING_ERASES / product.chipSpec().endurance();
    whole.begin(budget);
    whole.run((long) (budget * WHOLE_SHARE), alive, () -> whole.rating().used() >= telling);
    notes.takeWhole(whole);
    double workToEnd = meter.spent() * lifeSoFar(Span::estimate) / whole.seconds();
    if (workToEnd <= budget * WHOLE_SHARE_TO_END / 2) {
      whole.run((long) (budget * WHOLE_SHARE_TO_END), alive, () -> false);
    }
  }

  private double lifeSoFar(ToDoubleFunction<Span> figure) {
    return IntStream.of(product.dataPartitions())
        .mapToDouble(partition -> figure.applyAsDouble(notes.outlook(partition).life()))
        .min()
        .orElseThrow();
  }

  /** Takes the whole product's figures, before anything is done to it out of turn. */
  private void leaveSchedule(Trial whole) {
    Optional<Trial.Failure> failure = whole.failure();
    boolean pastRating = plan.goal() == Plan.Goal.PAST_RATING && whole.wear().anyPastRating();
    if (failure.isPresent() && !pastRating && !failure.get().isFull()) {
      throw Endings.located(whole);
    }
    publish(whole);
    meter.follow(() -> fractionDone(whole), () -> soFar = notes.measurement(false, true));
    if (failure.isPresent() && pastRating) {
      String cause = Endings.pastRating(whole);
      long operations = whole.player().operations();
      double years = whole.seconds() / Figures.SECONDS_PER_YEAR;
      Optional<String> loss = Endings.loss(whole);
      notes.setEnd(new Result.End(operations, years, cause, loss));
      notes.setLoss(loss);
    } else if (failure.isPresent()) {
      notes.setFilled(Endings.located(whole));
      notes.setLoss(Endings.loss(whole));
    }
  }

  /** The slowest go first, as they soon show that they do not matter and leave their share over. */
  private void studyEachAlone(double wholeSeconds) {
    List<Integer> order =
        IntStream.of(product.dataPartitions())
            .boxed()
            .sorted(Comparator.comparingDouble(p -> -notes.outlook(p).life().estimate()))
            .toList();
    for (int i = 0; i < order.size() && meter.allows(Long.MAX_VALUE); i++) {
      int partition = order.get(i);
      Outlook inWhole = notes.outlook(partition);
      if (inWhole.equals(Outlook.IDLE)) {
        notes.takeIdle(partition);
        continue;
      }
      long allowance = (budget - meter.spent()) / (order.size() - i);
      try (Trial alone = trial(partition)) {
        Study study = new Study(alone, partition, plan, meter, allowance, lifeSoFar(Span::high));
        study.runBySchedule();
        notes.takeAlone(alone, partition);
        conclude(study, partition, Endings.outlook(alone, partition, false));
        Endings.finish(alone, notes);
      }
      notes.setOutlook(
          partition, Endings.reconcile(inWhole, notes.outlook(partition), wholeSeconds));
    }
  }

  private void conclude(Study study, int partition, Outlook seen) {
    notes.setOutlook(partition, study.conclude(seen, notes, () -> trial(partition)));
  }

  private Trial trial(int partition) {
    return new Trial(product.only(partition), plan, meter, notes.laterTimings());
  }

  private void publish(Trial whole) {
    notes.takeWhole(whole);
    soFar = notes.measurement(false, true);
  }

  private double fractionDone(Trial whole) {
    return switch (plan.goal()) {
      case OPERATIONS -> (double) whole.player().operations() / plan.operations();
      case SETTLED -> (double) meter.spent() / budget;
      case WEAR_OUT -> whole.rating().used();
      // The end is unknown, so the bar slows as it goes.
      case PAST_RATING -> 1 - Math.exp(-1.5 * whole.rating().used());
    };
  }
}
