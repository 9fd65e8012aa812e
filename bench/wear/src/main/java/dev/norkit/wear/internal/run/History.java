package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Product;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Each partition's wear at evenly spaced times. When it is full it drops every second point, so any
 * run takes the same memory.
 */
final class History {
  private static final int MAX_POINTS = 128;

  private final Wear wear;
  private final Map<Integer, List<Curve.Point>> curves = new TreeMap<>();
  private double strideSeconds;
  private int strides;

  History(Product product, Wear wear) {
    this.wear = wear;
    this.strideSeconds = firstStride(product.activities());
    for (int partition : product.dataPartitions()) {
      curves.put(partition, new ArrayList<>(List.of(Curve.Point.START)));
    }
  }

  /** The shortest period; or, with a trace, what comes to whole passes as it is doubled. */
  private static double firstStride(List<Activity> activities) {
    double shortest =
        activities.stream()
            .mapToDouble(a -> a.rate().periodSeconds() / Math.max(a.rate().operations(), 1))
            .min()
            .orElseThrow();
    double stride =
        activities.stream()
            .filter(activity -> !activity.isUniform())
            .mapToDouble(activity -> activity.rate().periodSeconds())
            .max()
            .orElse(shortest);
    while (stride > shortest) {
      stride /= 2;
    }
    return stride;
  }

  /** Whether a point is due, given when the next change is. The factor allows for rounding. */
  boolean isDue(double seconds) {
    return seconds >= (strides + 1) * strideSeconds * (1 - 1e-13);
  }

  /** Records the present wear for all the times up to that of the next change. */
  void catchUp(double seconds) {
    Map<Integer, Curve.Point> present = new HashMap<>();
    while (isDue(seconds)) {
      double time = ++strides * strideSeconds;
      curves.forEach(
          (partition, points) -> {
            Curve.Point now = present.computeIfAbsent(partition, same -> wear.point(same, time));
            points.add(new Curve.Point(time, now.peak(), now.mean()));
          });
      if (strides == MAX_POINTS) {
        strides /= 2;
        strideSeconds *= 2;
        curves.replaceAll((partition, points) -> everySecond(points));
      }
    }
  }

  private static List<Curve.Point> everySecond(List<Curve.Point> points) {
    return IntStream.rangeClosed(0, MAX_POINTS / 2)
        .mapToObj(i -> points.get(2 * i))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  Curve curve(int partition) {
    return new Curve(List.copyOf(Objects.requireNonNull(curves.get(partition))));
  }
}
