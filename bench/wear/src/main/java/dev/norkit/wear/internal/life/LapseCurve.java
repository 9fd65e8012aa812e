package dev.norkit.wear.internal.life;

import dev.norkit.chip.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The wear of a time-lapse. Each short window of real running stands for a longer stretch of the
 * life, so what it does to each block is scaled up to that stretch and summed.
 */
public final class LapseCurve {
  /** For the ways in which windows differ from the life that they stand for. */
  private static final double MARGIN = 0.03;

  private final Demand demand;
  private final Geometry blocks;
  private final double[] wear;
  private final List<Curve.Point> points = new ArrayList<>(List.of(Curve.Point.START));

  /** For each point, the largest scale so far: one erase that was run stands for so many. */
  private final List<Double> scales = new ArrayList<>(List.of(1.0));

  public LapseCurve(Demand demand, Geometry blocks) {
    this.demand = demand;
    this.blocks = blocks;
    this.wear = new double[blocks.blockCount()];
  }

  /** Adds a window that took the blocks from one wear to another. */
  public void addWindow(double[] before, double[] after, double scale) {
    for (int block = 0; block < wear.length; block++) {
      wear[block] += (after[block] - before[block]) * scale;
    }
  }

  /** Ends a stretch, whose windows have been added. */
  public void endStretch(double seconds, double scale) {
    double peak = 0;
    double sum = 0;
    for (int block = 0; block < wear.length; block++) {
      peak = Math.max(peak, wear[block]);
      sum += wear[block] * blocks.blockSize(block);
    }
    points.add(new Curve.Point(last().seconds() + seconds, peak, sum / blocks.sizeBytes()));
    scales.add(Math.max(scale, scale()));
  }

  public Curve.Point last() {
    return points.get(points.size() - 1);
  }

  public Curve curve() {
    return new Curve(List.copyOf(points));
  }

  private double scale() {
    return scales.get(scales.size() - 1);
  }

  /** Whether more windows would tell nothing more about the wear. */
  public boolean isPastRating() {
    return least(points.size() - 1) >= demand.endurance()
        || last().peak() >= 3.0 * demand.endurance();
  }

  /** The bytes that the windows really erased. */
  public double erasedBytes() {
    return IntStream.range(1, points.size())
            .mapToDouble(i -> (points.get(i).mean() - points.get(i - 1).mean()) / scales.get(i))
            .sum()
        * blocks.sizeBytes();
  }

  /**
   * The earliest that the first block reaches its rating, if the files grow faster than they did
   * here. Past the last window, the rate rises as the room that is left falls.
   *
   * @param packing the room that a byte took here, as a share of what it may take
   * @param fullSeconds when the partition was full here
   */
  public double earliestWearOut(double packing, double fullSeconds) {
    int end = points.size() - 1;
    double level = demand.endurance() / packing;
    double seconds = crossing(this::most, level);
    if (most(end) < level && seconds != Span.UNKNOWN) {
      double room = Math.max(fullSeconds - last().seconds(), 0);
      seconds = last().seconds() + room * (1 - Math.exp((last().seconds() - seconds) / room));
    }
    return packing * (seconds - longestStretch());
  }

  /** The stretch in which the most worn block gets this share of its rating, at the last rate. */
  public double secondsFor(double shareOfRating) {
    Curve.Point before = points.get(Math.max(points.size() - 4, 0));
    double erases = last().peak() - before.peak() - scale();
    return erases <= 0
        ? Span.UNKNOWN
        : shareOfRating * demand.endurance() * (last().seconds() - before.seconds()) / erases;
  }

  /** When the first block reaches its rating. Past the last window, the last rates go on. */
  public Span wearOut() {
    double growing = demand.levels() ? curve().growingShareOfLead() : 1;
    double estimate = crossing(i -> likely(i, growing), demand.endurance());
    double high = crossing(this::least, demand.endurance());
    double stretch = longestStretch();
    return new Span(
        crossing(this::most, demand.endurance()) - stretch,
        estimate,
        Math.min(high + stretch + demand.longestPeriodSeconds(), demand.physicalLimitSeconds()));
  }

  private double longestStretch() {
    return IntStream.range(1, points.size())
        .filter(i -> points.get(i - 1).peak() < demand.endurance())
        .mapToDouble(i -> points.get(i).seconds() - points.get(i - 1).seconds())
        .max()
        .orElse(0);
  }

  private double most(int point) {
    double scale = scales.get(point);
    double peak = points.get(point).peak();
    return (peak + scale + chance(point)) * Trend.unseenCost(peak / scale) * (1 + MARGIN);
  }

  /** A lead that levelling holds under a threshold is no larger in a life than in the windows. */
  private double likely(int point, double growing) {
    Curve.Point at = points.get(point);
    return at.mean() + at.lead() * (growing + (1 - growing) / scales.get(point));
  }

  private double least(int point) {
    Curve.Point at = points.get(point);
    double erases = demand.levels() ? at.mean() : at.peak();
    // Each activity starts with an operation, which the first window has scaled up.
    double first = scales.get(point) * (1 + Math.min(demand.activities().size(), 3));
    return (erases - first - chance(point))
        / Trend.unseenCost(erases / scales.get(point))
        * (1 - MARGIN);
  }

  private double chance(int point) {
    return demand.isRandom() && !demand.levels()
        ? 3 * Math.sqrt(points.get(point).peak() * scales.get(point))
        : 0;
  }

  private double crossing(IntToDoubleFunction wearAt, double level) {
    int end = 1;
    while (end < points.size() && wearAt.applyAsDouble(end) < level) {
      end++;
    }
    boolean reached = end < points.size();
    int to = reached ? end : end - 1;
    int from = reached ? end - 1 : points.indexOf(curve().at(last().seconds() * 2 / 3));
    double rise = wearAt.applyAsDouble(to) - wearAt.applyAsDouble(from);
    if (rise <= 0) {
      return reached ? 0 : Span.UNKNOWN;
    }
    double seconds = points.get(to).seconds() - points.get(from).seconds();
    return points.get(to).seconds() + (level - wearAt.applyAsDouble(to)) * seconds / rise;
  }
}
