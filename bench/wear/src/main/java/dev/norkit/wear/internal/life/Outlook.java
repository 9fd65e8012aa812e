package dev.norkit.wear.internal.life;

import java.util.List;

/**
 * How long one partition lasts, and what that rests on.
 *
 * @param wear when its first block reaches the rating
 * @param full when it can no longer hold its files
 * @param fullSeen whether a run filled it; if not, {@code full} only counts the files' own bytes
 * @param operations how many were run to learn this
 * @param curve the wear, as far as it was run
 * @param doubt what keeps the range wide, if it is
 */
public record Outlook(
    Span wear,
    Span full,
    boolean fullSeen,
    Method method,
    long operations,
    Curve curve,
    Doubt doubt) {
  /** That of a partition in which nothing happens. */
  public static final Outlook IDLE =
      new Outlook(
          Span.NEVER,
          Span.NEVER,
          false,
          Method.TREND,
          0,
          new Curve(List.of(Curve.Point.START)),
          Doubt.FEW_ERASES);

  /** How a life was found. */
  public enum Method {
    /** The whole product was run to its end. */
    MEASURED,
    /** The partition was run to its end, with the chip to itself. */
    RUN_ALONE,
    TREND,
    TIME_LAPSE
  }

  /** Why a projection may not have settled. */
  public enum Doubt {
    FEW_ERASES,
    UNEVEN_WEAR,
    UNSTEADY_WEAR,
    STILL_GROWING,
    /** The layout may pack small records otherwise than it did in a time-lapse. */
    PACKING,
    /** It was full when its logs were at their longest and each activity had a turn. */
    BAD_MOMENT,
    /** It fills, but the moment depends on how its activities fall. */
    FULL_SOMETIME
  }

  /** A projection from a curve alone. */
  public static Outlook byTrend(Curve curve, Demand demand, long operations) {
    double seconds = curve.last().seconds();
    Span wear = Trend.of(curve, demand);
    boolean growing = seconds < demand.settlingSeconds() || demand.growsWithoutEnd();
    return new Outlook(
        growing ? wear.withLow(seconds) : wear,
        demand.fullAfter(seconds),
        false,
        Method.TREND,
        operations,
        curve,
        growing ? Doubt.STILL_GROWING : doubtOfWear(curve.last(), demand));
  }

  public static Doubt doubtOfWear(Curve.Point last, Demand demand) {
    if (last.peak() < 100) {
      return Doubt.FEW_ERASES;
    }
    return demand.levels() && last.peak() > 1.05 * last.mean()
        ? Doubt.UNEVEN_WEAR
        : Doubt.UNSTEADY_WEAR;
  }

  public Span life() {
    return wear.earlier(full);
  }

  public boolean endsFull() {
    return full.estimate() < wear.estimate();
  }

  public Outlook withWear(Span other, Method by) {
    return new Outlook(other, full, fullSeen, by, operations, curve, doubt);
  }

  /** The same, now that a run has filled the partition. */
  public Outlook withFull(Span other, Method by, Doubt why) {
    return new Outlook(wear, other, true, by, operations, curve, why);
  }

  /** The same, given that the partition was still at work by then. */
  public Outlook notBefore(double seconds) {
    return new Outlook(
        wear.notBefore(seconds),
        full.notBefore(seconds),
        fullSeen,
        method,
        operations,
        curve,
        doubt);
  }
}
