package dev.norkit.wear.internal.life;

import dev.norkit.wear.internal.scenario.Activity;

/** When a partition is full in the real product, given when it was full in another run. */
public final class Filling {
  /** A layout is full a little sooner or later with its history, by this share of the growth. */
  private static final double MARGIN = 0.03;

  private Filling() {}

  /**
   * For a partition with a file that grows without end, in a run by the true schedule.
   *
   * @param seconds the age at which an operation did not fit
   */
  static Span bySchedule(Demand demand, double seconds) {
    double slack = seconds * MARGIN + demand.wobbleBytes() / demand.room().growthPerSecond();
    double wait = demand.activities().size() > 1 ? demand.longestPeriodSeconds() : 0;
    return new Span(
        seconds - slack,
        seconds,
        Math.min(seconds + slack + wait, demand.fullAfter(seconds).high()));
  }

  /**
   * For such a partition in a time-lapse, which misses most of the moments at which logs are
   * longest, and tries a rare activity sooner than it is due.
   *
   * @param safeSeconds the last age at which all activities fitted
   * @param failedSeconds the age at which one did not
   * @param collected whether it gave the layout as much occasion to pack its data as a life does
   */
  public static Span byTimeLapse(
      Demand demand, double safeSeconds, double failedSeconds, boolean collected) {
    double wait = demand.longestPeriodSeconds();
    double latest = demand.fullAfter(failedSeconds).high();
    double high = failedSeconds * (1 + MARGIN) + slack(demand) + wait;
    return new Span(
        surelyRoomUntil(demand, safeSeconds),
        (safeSeconds + failedSeconds + wait) / 2,
        collected ? Math.min(high, latest) : latest);
  }

  /** For such a partition, if a time-lapse had room at this age. */
  public static double surelyRoomUntil(Demand demand, double safeSeconds) {
    return demand.growsWithoutEnd() ? safeSeconds * (1 - MARGIN) - slack(demand) : safeSeconds;
  }

  private static double slack(Demand demand) {
    return (demand.wobbleBytes() + demand.swingBytes()) / demand.room().growthPerSecond();
  }

  /**
   * For a partition whose files have limits, and still did not fit as they grew. Unless one
   * activity alone filled it, the real schedule may never bring about the same moment.
   */
  public static Span inWarmUp(Demand demand, double safeSeconds, double failedSeconds) {
    boolean certain =
        demand.activities().size() == 1 && failedSeconds <= demand.settlingSeconds() / 2;
    // From its first full turn on, a log is as long as it gets again and again.
    double firstTurn =
        demand.logs().mapToDouble(Activity::warmUpSeconds).min().orElse(Span.UNKNOWN);
    double slowestGrowth =
        demand.activities().stream()
            .filter(activity -> activity.warmUpSeconds() > 0)
            .mapToDouble(activity -> activity.rate().bytes() / activity.rate().periodSeconds())
            .min()
            .orElse(0);
    double slack = demand.wobbleBytes() == 0 ? 0 : demand.wobbleBytes() / slowestGrowth;
    return new Span(
        Math.min(safeSeconds, firstTurn) * (1 - MARGIN) - slack,
        failedSeconds,
        certain ? failedSeconds * (1 + MARGIN) : Span.UNKNOWN);
  }

  /** For one that did not fit at a made-up moment, with every log at its longest. */
  public static Span atWorstMoment(Demand demand) {
    return new Span(
        0, Math.max(demand.longestTurnSeconds(), demand.longestPeriodSeconds()), Span.UNKNOWN);
  }
}
