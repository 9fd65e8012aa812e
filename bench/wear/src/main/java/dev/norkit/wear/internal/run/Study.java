package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Filling;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import java.util.function.Supplier;

/**
 * Finds one partition's life within an allowance of work. A short pilot run decides how: by going
 * on to the end, by going on until the trend is clear, or by a {@link TimeLapse}.
 */
final class Study {
  /** A run stops once its estimate is this close to all of its range. */
  private static final double GOOD_ENOUGH = 0.04;

  /** While it has cost next to nothing, it goes on to this. */
  private static final double AS_GOOD_AS_EXACT = 0.005;

  private static final int NEXT_TO_NOTHING = 50;
  private static final int PILOT_SHARE = 8;

  private final Trial trial;
  private final int partition;
  private final Demand demand;
  private final Plan plan;
  private final Meter meter;
  private final long start;
  private final long allowance;
  private final double endOfProduct;

  /**
   * @param trial has no other data partition
   * @param endOfProduct by when another partition has surely ended the life, in seconds
   */
  Study(Trial trial, int partition, Plan plan, Meter meter, long allowance, double endOfProduct) {
    this.trial = trial;
    this.partition = partition;
    this.demand = new Demand(trial.product(), partition);
    this.plan = plan;
    this.meter = meter;
    this.start = meter.spent();
    this.allowance = allowance;
    this.endOfProduct = endOfProduct;
  }

  /** Runs by the true schedule for as long as that is the best use of the work. */
  void runBySchedule() {
    trial.begin(start + allowance);
    runUpTo(allowance / PILOT_SHARE);
    double reach = (double) allowance / 4 / workPerSecond();
    if (demand.unhurriedSettlingSeconds() > trial.seconds()) {
      trial.run(
          start + allowance,
          () -> !trial.rating().anyReached() && trial.seconds() < demand.unhurriedSettlingSeconds(),
          () -> false);
    }
    if (!demand.growsWithoutEnd() && demand.settlingSeconds() <= Math.max(reach, trial.seconds())) {
      runUpTo(allowance);
    } else if (likelyEnd(trend()) <= reach) {
      runUpTo(allowance / 2);
    }
  }

  private void runUpTo(long work) {
    if (!isAnswered()) {
      trial.run(start + work, () -> !trial.rating().anyReached(), this::isAnswered);
    }
  }

  private Outlook trend() {
    return trial.trend(partition, demand);
  }

  private static double likelyEnd(Outlook outlook) {
    return Math.min(outlook.life().estimate(), outlook.life().high());
  }

  private double workPerSecond() {
    return (double) Math.max(meter.spent() - start, 1) / trial.seconds();
  }

  /** Whether more running by the schedule could not change the answer. */
  private boolean isAnswered() {
    long spent = meter.spent() - start;
    Outlook outlook = trend();
    Span life = outlook.life();
    boolean cheap = spent < allowance / NEXT_TO_NOTHING;
    if (outlook.doubt() == Outlook.Doubt.STILL_GROWING) {
      return false;
    } else if (life.low() > endOfProduct && spent >= allowance / PILOT_SHARE) {
      return true;
    }
    boolean undecided =
        life.low() < plan.requiredSeconds() && plan.requiredSeconds() <= life.high();
    boolean endIsNear = life.high() < 2 * trial.seconds();
    return !undecided && !endIsNear && life.error() <= (cheap ? AS_GOOD_AS_EXACT : GOOD_ENOUGH);
  }

  /**
   * Completes what the schedule has shown. After this, the trial is no longer true to the schedule.
   *
   * @param seen what {@link Run} made of the trial so far
   * @param trials starts another trial of the partition
   */
  Outlook conclude(Outlook seen, Notes notes, Supplier<Trial> trials) {
    Timings timings = notes.laterTimings();
    boolean wornOut = trial.rating().anyReached();
    if (trial.failure().isPresent() || (wornOut && !demand.growsWithoutEnd())) {
      return seen;
    } else if (seen.doubt() != Outlook.Doubt.STILL_GROWING) {
      return afterWorstMoment(trial, demand, seen, meter, timings);
    } else if (trial.seconds() == 0
        || !meter.allows(start + allowance * 3 / 4)
        || (!wornOut && trial.seconds() < demand.unhurriedSettlingSeconds())) {
      return seen;
    }
    double workPerSecond = workPerSecond();
    Outlook found;
    try (Trial hurried = trials.get()) {
      TimeLapse lapse =
          new TimeLapse(hurried, partition, meter, timings, start + allowance * 7 / 8);
      found = lapse.project(seen, workPerSecond);
      Endings.finish(hurried, notes);
      if (lapse.isCrowded()) {
        try (Trial unpacked = trials.get()) {
          found = lapse.allowForPacking(found, seen, unpacked, start + allowance);
        }
      }
    }
    found = found.notBefore(trial.seconds());
    if (!wornOut) {
      return found;
    }
    return found.fullSeen() ? seen.withFull(found.full(), seen.method(), seen.doubt()) : seen;
  }

  /** Checks a projection against a moment that the run may not have come to. */
  static Outlook afterWorstMoment(
      Trial trial, Demand demand, Outlook seen, Meter meter, Timings timings) {
    double seconds = trial.seconds();
    boolean rare = demand.longestPeriodSeconds() > seconds;
    if (demand.activities().size() < 2
        || (demand.swingBytes() == 0 && !rare)
        || new Ageing(trial, demand, meter, timings).survivesWorstMoment()) {
      return seen;
    }
    Span full = Filling.atWorstMoment(demand).notBefore(seconds);
    return seen.withFull(full, seen.method(), Outlook.Doubt.BAD_MOMENT);
  }
}
