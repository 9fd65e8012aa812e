package dev.norkit.wear.internal.life;

import dev.norkit.wear.internal.scenario.Activity;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * Extends a partition's wear to its rating, from the second half of a run. The first half is left
 * out, as it holds the blank blocks and each activity's operation at time 0.
 *
 * <p>The low end lets the most worn block go on as fast as it has shown any sign of going. The high
 * end lets the layout level perfectly from now on, since it may only be waiting for a threshold.
 */
public final class Trend {
  /** For slow changes that a run does not show, such as a layout's own counters growing. */
  private static final double MARGIN = 0.01;

  /**
   * Collection costs nothing while there are blank blocks. So the low end supposes a rate that is
   * higher by this many erases over the whole run, which is four times before the first erase.
   */
  private static final double UNSEEN_ERASES = 3;

  /** No operation is expected to erase a partition more often than this. */
  private static final double MAX_ROUNDS_OF_AN_OPERATION = 3;

  /** Random counts stay within so many standard deviations. */
  private static final double DEVIATIONS = 3;

  private final Curve curve;
  private final Demand demand;
  private final Curve.Point now;
  private final Curve.Point before;
  private final double window;

  private Trend(Curve curve, Demand demand) {
    this.curve = curve;
    this.demand = demand;
    this.now = curve.last();
    double half = now.seconds() / 2;
    double pass = demand.passSeconds();
    double wanted = pass > 0 && half >= pass ? Math.floor(half / pass) * pass : half;
    this.before = curve.at(now.seconds() - wanted);
    this.window = now.seconds() - before.seconds();
  }

  /** When the first block reaches its rating, if the partition's files stay as they are. */
  public static Span of(Curve curve, Demand demand) {
    Trend trend = new Trend(curve, demand);
    if (trend.window == 0) {
      return new Span(0, Span.UNKNOWN, demand.physicalLimitSeconds());
    }
    Span span = demand.levels() ? trend.levelled() : trend.fixed();
    return new Span(
        span.low(), span.estimate(), Math.min(span.high(), demand.physicalLimitSeconds()));
  }

  /** The factor by which a rate may yet rise, after so many erases of the most worn block. */
  static double unseenCost(double erases) {
    return 1 + UNSEEN_ERASES / (erases + 1);
  }

  /** Each file keeps its blocks, so each block goes on as it has. */
  private Span fixed() {
    double erases = now.peak() - before.peak();
    double chance = demand.isRandom() ? DEVIATIONS * Math.sqrt(erases) : 0;
    // A rotating log wears its files' blocks in turns, and the window may end in the middle of one.
    double turn = erases * Math.min(demand.longestTurnSeconds() / window, 1);
    double slack = chance + turn + 1 + missedOperations(erases, rate -> 1);
    double left = demand.endurance() - now.peak();
    return new Span(
        after(left - 1, erases + slack), after(left, erases), after(left, erases - slack));
  }

  private Span levelled() {
    double rounds = now.mean() - before.mean();
    double slack = unfinishedRounds() + missedOperations(rounds, this::roundsOfAPeriod);
    double drift = 1 + drift(rounds);
    double lead = curve.lead(before.seconds(), now.seconds());
    double fastest =
        DoubleStream.of(
                (now.peak() + 1) * window / now.seconds(),
                now.peak() - before.peak(),
                (rounds + slack) * drift,
                now.mean() == 0 ? 0 : rounds * now.peak() / now.mean())
            .max()
            .orElseThrow();
    double left = demand.endurance() - now.mean();
    double low = after(left - lead - 1, fastest * unseenCost(now.peak()) * (1 + MARGIN));
    double high = after(left + 1, (rounds - slack) / drift * (1 - MARGIN));
    boolean seenEnough = now.peak() > 0 || now.mean() * demand.sizeBytes() >= demand.largestBlock();
    // A lead of one erase says only that the last time round is unfinished.
    double leadGrowth = curve.growingShareOfLead() * (lead > 1 ? lead : 0) * window / now.seconds();
    double estimate = seenEnough ? after(left - lead, rounds + leadGrowth) : Span.UNKNOWN;
    return new Span(low, estimate, high + demand.longestPeriodSeconds() * Math.signum(rounds));
  }

  /** The time at which so many erases are used up, at so many in each window. */
  private double after(double erasesLeft, double erasesInWindow) {
    return erasesInWindow > 0
        ? now.seconds() + Math.max(erasesLeft, 0) * window / erasesInWindow
        : Span.UNKNOWN;
  }

  /** A layout erases ahead of its writes, some blocks at a time, so the mean moves in steps. */
  private double unfinishedRounds() {
    double step = Math.max((double) demand.largestBlock() / demand.sizeBytes(), 1.0 / 32);
    return Math.min(now.peak(), 2 * step);
  }

  /** By what fraction the mean's rate differs from that in the half as long window before. */
  private double drift(double rounds) {
    Curve.Point earlier = curve.at(before.seconds() - window / 2);
    double rate = (before.mean() - earlier.mean()) / (before.seconds() - earlier.seconds());
    double ratio = rate * window / rounds;
    return Double.isFinite(ratio) ? Math.min(Math.abs(ratio - 1), 1) : 1;
  }

  /**
   * The wear by which the window can be off, as it may hold up to one period more or less than its
   * share of each activity. That is what makes a rare large write harmless.
   */
  private double missedOperations(double wearInWindow, ToDoubleFunction<Activity.Rate> ofAPeriod) {
    double sum = 0;
    for (Activity activity : demand.activities()) {
      Activity.Rate rate = activity.rate();
      double periods = window / rate.periodSeconds();
      double whole = Math.rint(periods);
      if (whole == 0 || Math.abs(periods - whole) > 1e-6) {
        double most = ofAPeriod.applyAsDouble(rate) * (demand.levels() ? 1 : rate.operations());
        sum += periods < 1 ? most : Math.min(most, wearInWindow / Math.floor(periods));
      }
    }
    return sum;
  }

  private double roundsOfAPeriod(Activity.Rate rate) {
    double userBytes = demand.userBytesPerSecond() * now.seconds();
    double amplification = Math.max(2, now.mean() * demand.sizeBytes() / Math.max(userBytes, 1));
    return Math.min(
        rate.bytes() * amplification / demand.sizeBytes(),
        MAX_ROUNDS_OF_AN_OPERATION * rate.operations());
  }
}
