package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Filling;
import dev.norkit.wear.internal.life.LapseCurve;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Packing;
import dev.norkit.wear.internal.life.Span;

/**
 * Projects a partition whose files grow too slowly for a run to see it. The life is cut into
 * stretches. Of each, short windows are run by the true schedule, and {@link Ageing} skips the
 * rest. So the cost of collection is measured at every age, and the partition is really filled.
 */
final class TimeLapse {
  private static final int STRETCHES = 128;

  /** The first stretches are shorter, in case the life is. */
  private static final int FIRST_STRETCH_DIVISOR = 16;

  /** With this many erases of a block in the windows, more would hardly narrow the range. */
  private static final double ENOUGH_ERASES = 1500;

  /**
   * What it costs to note a block's wear before and after a window, in the units of {@link Meter}.
   */
  private static final long WORK_FOR_A_BLOCK = 50;

  private final Trial trial;
  private final int partition;
  private final Demand demand;
  private final Meter meter;
  private final long workLimit;
  private final Ageing ageing;
  private final LapseCurve wear;

  private long appendsInWindows;
  private double windows;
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
      going = meter.allows(workLimit) && playStretch(stretch, scale, life, workPerSecond);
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

  /**
   * A layout may join the records of a log that it finds side by side, which in life they seldom
   * are. So each operation out of turn gets a window of its own, where that can be afforded.
   */
  private boolean playStretch(double seconds, double scale, double life, double workPerSecond) {
    double outOfTurn = seconds * ageing.operationsPerSecond(life);
    long notingWork = WORK_FOR_A_BLOCK * (trial.product().blocks(partition).blockCount() + 100);
    double affordable = seconds / scale * workPerSecond / notingWork / 4;
    long count = (long) Math.max(Math.min(Math.ceil(outOfTurn), affordable), 1);
    long spent = meter.spent();
    for (long i = 0; i < count; i++) {
      meter.charge(notingWork);
      if (!playWindow(seconds / scale / count, scale)) {
        return false;
      }
      long skipStart = meter.spent();
      if (!skip((seconds - seconds / scale) / count, life)) {
        return false;
      }
      spent += meter.spent() - skipStart;
    }

    windows += (double) count;
    appendsInWindows = ageing.appends();
    recentWork = 0.8 * recentWork + (double) (meter.spent() - spent);
    recentSeconds = 0.8 * recentSeconds + seconds / scale;
    wear.endStretch(seconds, scale);
    return true;
  }

  private boolean playWindow(double seconds, double scale) {
    double[] before = trial.wear().byBlock(partition);
    double end = playedSeconds + seconds;
    trial.run(workLimit, () -> trial.seconds() < end, () -> false);
    if (trial.seconds() < end) {
      playedSeconds = Math.max(playedSeconds, trial.seconds());
      return false;
    }
    playedSeconds = end;
    ageing.settle();
    wear.addWindow(before, trial.wear().byBlock(partition), scale);
    return trial.failure().isEmpty();
  }

  private boolean skip(double seconds, double life) {
    boolean done = ageing.skipTo(skippedSeconds + seconds, playedSeconds, life, workLimit);
    skippedSeconds = Math.max(ageing.age() - playedSeconds, skippedSeconds);
    ageing.settle();
    return done && trial.failure().isEmpty();
  }

  /**
   * Whether appends lay closer together than a block, and closer than in life. The layout may then
   * have packed them better or worse than it will.
   */
  boolean isCrowded() {
    double erasedBytes = wear.erasedBytes();
    double appends = (double) appendsInWindows;
    return demand.levels()
        && demand.activities().size() > 1
        && wear.last().mean() * demand.sizeBytes() > 1.5 * erasedBytes
        && (windows < appends / 2 || erasedBytes < appends * demand.largestBlock());
  }

  /**
   * Widens the range of a crowded time-lapse.
   *
   * @param unpacked a new trial. It is aged with no windows, and so has no occasion to join
   *     records.
   */
  Outlook allowForPacking(Outlook found, Outlook pilot, Trial unpacked, long limit) {
    Ageing alone = new Ageing(unpacked, demand, meter, new Timings(unpacked.product()));
    Packing packing = new Packing(demand, found, pilot);
    if (demand.growsWithoutEnd()) {
      double latest = demand.room().secondsUntilFull();
      alone.skipTo(2 * latest, 0, latest, limit);
      return packing.ofEndless(
          wear, found.fullSeen() ? age() : latest, alone.safeAge(), alone.age());
    }
    double warmUp = demand.settlingSeconds() / 2;
    boolean fitted = alone.skipTo(warmUp, 0, Span.UNKNOWN, limit) && alone.survivesWorstMoment();
    Traffic traffic = unpacked.traffic();
    return packing.ofLimited(
        (double) traffic.programmedBytes() / Math.max(traffic.userBytes(), 1),
        fitted ? Span.UNKNOWN : alone.safeAge());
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
                : demand.fullAfter(Filling.surelyRoomUntil(demand, ageing.safeAge())),
            false,
            Outlook.Method.TIME_LAPSE,
            trial.player().operations(),
            wear.curve(),
            cutShort ? Outlook.Doubt.STILL_GROWING : Outlook.doubtOfWear(last, demand));
    if (trial.failure().isEmpty()) {
      return outlook;
    } else if (demand.growsWithoutEnd()) {
      Span full = Filling.byTimeLapse(demand, ageing.safeAge(), age(), !isCrowded());
      return outlook.withFull(full, Outlook.Method.TIME_LAPSE, Outlook.Doubt.FULL_SOMETIME);
    }
    Span full =
        squeezed
            ? Filling.atWorstMoment(demand)
            : Filling.inWarmUp(demand, ageing.safeAge(), age());
    return outlook.withFull(full, Outlook.Method.TIME_LAPSE, Outlook.Doubt.BAD_MOMENT);
  }
}
