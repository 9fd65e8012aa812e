package dev.norkit.wear.internal.life;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A partition's wear over time. It starts at time 0, and is never empty. */
public record Curve(List<Point> points) {
  /**
   * The wear after some seconds of use, in erases.
   *
   * @param peak that of the most worn block
   * @param mean what every block would have under perfect levelling
   */
  public record Point(double seconds, double peak, double mean) {
    public static final Point START = new Point(0, 0, 0);

    double lead() {
      return Math.max(peak - mean, 0);
    }
  }

  public Point last() {
    return points.get(points.size() - 1);
  }

  /** The point that is nearest to a time. */
  Point at(double seconds) {
    return Collections.min(points, Comparator.comparingDouble(p -> Math.abs(p.seconds - seconds)));
  }

  /** The most by which the peak led the mean, between two times. */
  double lead(double from, double to) {
    return points.stream()
        .filter(point -> point.seconds >= from && point.seconds <= to)
        .mapToDouble(Point::lead)
        .max()
        .orElse(0);
  }

  /**
   * How much of the peak's lead grows with time. It is 1 for a layout that does not level, whose
   * lead doubles with the time, and 0 for one that holds the lead under a threshold.
   */
  double growingShareOfLead() {
    double now = last().seconds;
    double late = lead(now / 2, now);
    return late == 0 ? 0 : Math.max(0, Math.min(1, 2 * (1 - lead(now / 4, now / 2) / late)));
  }
}
