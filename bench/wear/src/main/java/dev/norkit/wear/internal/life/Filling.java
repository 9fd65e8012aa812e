package dev.norkit.wear.internal.life;

import dev.norkit.wear.internal.scenario.Activity;

/** When a partition is full in the real product, given when it was full in another run. */
public final class Filling {
  /**
   * A log-structured layout is full a little sooner or later with the order of its records: by this
   * share of the growth, and this share of a block.
   */
  private static final double MARGIN = 0.03;

  private static final double BLOCK_MARGIN = 1.0 / 32;

  private Filling() {}

  /**
   * For a partition with a file that grows without end.
   *
   * @param safeSeconds the last age at which all activities fitted
   * @param failedSeconds the age at which one did not
   * @param hurried whether the run left operations out, and so missed some of the moments at which
   *     logs are longest
   */
  public static Span byGrowth(
      Demand demand, double safeSeconds, double failedSeconds, boolean hurried) {
    // A rare activity meets the lack of room only at its next turn.
    double wait = hurried ? demand.longestPeriodSeconds() : 0;
    double high = failedSeconds * (1 + MARGIN) + slack(demand, hurried) + wait;
    return new Span(
        low(demand, safeSeconds, hurried),
        (safeSeconds + failedSeconds + wait) / 2,
        Math.min(high, demand.fullAfter(failedSeconds).high()));
  }

  /** Until when such a partition surely has room, if it had in another run at this age. */
  public static double low(Demand demand, double safeSeconds, boolean hurried) {
    return safeSeconds * (1 - MARGIN) - slack(demand, hurried);
  }

  private static double slack(Demand demand, boolean hurried) {
    double bytes =
        demand.levels() && demand.activities().size() > 1
            ? demand.largestBlock() * BLOCK_MARGIN
            : 0;
    return (bytes + (hurried ? demand.swingBytes() : 0)) / demand.room().growthPerSecond();
  }

  /**
   * For a partition whose files have limits, and still did not fit. Unless one activity alone
   * filled it, the real schedule may never bring about the same moment.
   *
   * @param inWarmUp whether it happened as the logs first grew, and not at a made-up worst moment
   */
  public static Span byChance(
      Demand demand, double safeSeconds, double failedSeconds, boolean inWarmUp) {
    double warmUp = demand.settlingSeconds() / 2;
    boolean certain = inWarmUp && failedSeconds <= warmUp && demand.activities().size() == 1;
    // From its first full turn on, a log is as long as it gets again and again.
    double low = Math.min(safeSeconds, firstTurn(demand));
    return new Span(
        low * (1 - MARGIN),
        inWarmUp ? failedSeconds : Math.max(warmUp, demand.longestPeriodSeconds()),
        certain ? failedSeconds * (1 + MARGIN) : Span.UNKNOWN);
  }

  private static double firstTurn(Demand demand) {
    return demand.activities().stream()
        .filter(activity -> activity.swingBytes() > 0)
        .mapToDouble(Activity::warmUpSeconds)
        .min()
        .orElse(Span.UNKNOWN);
  }
}
