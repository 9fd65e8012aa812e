package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Filling;
import dev.norkit.wear.internal.life.LapseCurve;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;

/**
 * Projects a partition whose files grow too slowly for a run to see it. The life is cut into
 * stretches. Of each, a short window is run by the true schedule, and {@link Ageing} skips the
 * rest. So the cost of collection is measured at every age, and the partition is really filled.
 */
final class TimeLapse {
  private static final int STRETCHES = 128;

  /** The first stretches are shorter, in case the life is. */
  private static final int FIRST_STRETCH_DIVISOR = 16;

  /** With this many erases of a block in the windows, more would hardly narrow the range. */
  private static final double ENOUGH_ERASES = 1500;

  private final Trial trial;
  private final int partition;
  private final Demand demand;
  private final Meter meter;
  private final long workLimit;
  private final Ageing ageing;
  private final LapseCurve wear;
  private double playedSeconds;
  private double skippedSeconds;

  /** The work and the time of the last few windows. */
  private double recentWork;

  private double recentSeconds;

  /** {@code trial} is new, and has only the one partition. */
  TimeLapse(Trial trial, int partition, Meter meter, Timings timings, long workLimit) {
    this.trial = trial;
    this.partition = partition;
    this.demand = new Demand(trial.product(), partition);
    this.meter = meter;
    this.workLimit = workLimit;
    this.ageing = new Ageing(trial, demand, meter, timings);
    this.wear = new LapseCurve(demand, trial.product().blocks(partition));
  }

  /**
   * Goes through the life.
   *
   * @param pilot what a short run of the young partition found
   * @param workPerSecond what a second of use cost in that run
   */
  Outlook project(Outlook pilot, double workPerSecond) {
    double life = Math.min(pilot.wear().estimate(), pilot.full().high());
    life =
        life == Span.UNKNOWN
            ? 4 * demand.settlingSeconds()
            : Math.max(life, pilot.curve().last().seconds());
    double useful = Math.min(pilot.wear().estimate() * ENOUGH_ERASES / demand.endurance(), life);
    double scale = life / Math.min(useful, workLeft() / 3 / workPerSecond);
    double stretch = life / STRETCHES / FIRST_STRETCH_DIVISOR;
    boolean going = true;
    while (going && !wear.isPastRating() && isWorthGoingOn(life)) {
      going = playWindow(stretch / scale, scale) && skip(stretch - stretch / scale, life);
      stretch = Math.min(1.25 * stretch, Math.max(life, age()) / STRETCHES);
      stretch =
          Math.min(stretch, Math.max(wear.secondsFor(2.0 / STRETCHES), age() / STRETCHES / 4));
      double toCome =
          Math.min(life - age(), wear.secondsFor(1 - wear.last().peak() / demand.endurance()));
      scale =
          Math.max(scale, Math.max(toCome, age() / 8) * recentWork / recentSeconds / workLeft());
    }
    if (going && demand.growsWithoutEnd()) {
      // The wear is known, and the files alone say when the partition would be full.
      going = skip(2 * pilot.full().high(), life);
    }
    return outlook(going);
  }

  /**
   * A partition whose files stop growing has shown all that it will after twice its likely life.
   */
  private boolean isWorthGoingOn(double life) {
    return age() < 2 * (demand.growsWithoutEnd() ? demand.room().secondsUntilFull() : life);
  }

  private double workLeft() {
    return (double) Math.max(workLimit - meter.spent(), 1);
  }

  private double age() {
    return playedSeconds + skippedSeconds;
  }

  private boolean playWindow(double seconds, double scale) {
    double[] before = trial.wear().byBlock(partition);
    long spent = meter.spent();
    double end = playedSeconds + seconds;
    trial.run(workLimit, () -> trial.seconds() < end, () -> false);
    if (trial.seconds() < end) {
      playedSeconds = Math.max(playedSeconds, trial.seconds());
      return false;
    }
    playedSeconds = end;
    recentWork = 0.8 * recentWork + (double) (meter.spent() - spent);
    recentSeconds = 0.8 * recentSeconds + seconds;
    wear.add(before, trial.wear().byBlock(partition), scale, seconds * scale);
    return true;
  }

  private boolean skip(double seconds, double life) {
    boolean done = ageing.skipTo(skippedSeconds + seconds, playedSeconds, life, workLimit);
    skippedSeconds = Math.max(ageing.age() - playedSeconds, skippedSeconds);
    return done;
  }

  private Outlook outlook(boolean finished) {
    boolean grown = !demand.growsWithoutEnd() && age() >= demand.settlingSeconds();
    boolean squeezed = trial.failure().isEmpty() && grown && !ageing.survivesWorstMoment();
    Span wearOut = wear.wearOut();
    boolean cutShort = !finished && !grown && trial.failure().isEmpty();
    Curve.Point last = wear.last();
    Outlook outlook =
        new Outlook(
            cutShort ? wearOut.withLow(Math.min(wearOut.low(), age())) : wearOut,
            cutShort && !demand.growsWithoutEnd() && age() < wearOut.high()
                ? new Span(ageing.safeAge(), Span.UNKNOWN, Span.UNKNOWN)
                : demand.fullAfter(Filling.low(demand, ageing.safeAge(), true)),
            false,
            Outlook.Method.TIME_LAPSE,
            trial.player().operations(),
            wear.curve(),
            cutShort ? Outlook.Doubt.STILL_GROWING : Outlook.doubtOfWear(last, demand));
    if (trial.failure().isEmpty()) {
      return outlook;
    } else if (demand.growsWithoutEnd()) {
      Span full = Filling.byGrowth(demand, ageing.safeAge(), age(), true);
      return outlook.withFull(full, Outlook.Method.TIME_LAPSE, Outlook.Doubt.FULL_SOMETIME);
    }
    Span full = Filling.byChance(demand, squeezed ? 0 : ageing.safeAge(), age(), !squeezed);
    return outlook.withFull(full, Outlook.Method.TIME_LAPSE, Outlook.Doubt.BAD_MOMENT);
  }
}
