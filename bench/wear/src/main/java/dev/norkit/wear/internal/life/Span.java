package dev.norkit.wear.internal.life;

/**
 * When something will happen, in seconds of use. The truth lies from {@code low} to {@code high}.
 * The estimate and the high end are infinite where they are not known.
 */
public record Span(double low, double estimate, double high) {
  public static final double UNKNOWN = Double.POSITIVE_INFINITY;
  public static final Span NEVER = new Span(UNKNOWN, UNKNOWN, UNKNOWN);

  /** An estimate counts as settled when it is this close to all of its range. */
  private static final double SETTLED = 0.10;

  public Span {
    low = Math.max(Math.min(low, high), 0);
    estimate = estimate == UNKNOWN ? estimate : Math.min(Math.max(estimate, low), high);
  }

  public static Span exactly(double seconds) {
    return new Span(seconds, seconds, seconds);
  }

  /** Whichever of the two comes first. */
  public Span earlier(Span other) {
    return new Span(
        Math.min(low, other.low), Math.min(estimate, other.estimate), Math.min(high, other.high));
  }

  /** The same, given that it had not happened by then. */
  public Span notBefore(double seconds) {
    return new Span(Math.max(low, seconds), estimate, Math.max(high, seconds));
  }

  public Span withLow(double seconds) {
    return new Span(seconds, estimate, high);
  }

  public boolean isKnown() {
    return estimate != UNKNOWN;
  }

  /** The most by which the estimate can be wrong, as a fraction of the truth. */
  public double error() {
    if (!isKnown()) {
      return UNKNOWN;
    }
    return low == high ? 0 : Math.max(estimate / low - 1, 1 - estimate / high);
  }

  public boolean isSettled() {
    return error() <= SETTLED;
  }
}
