package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import java.util.List;

/** The latencies of each activity, and of all together. */
final class Timings {
  /** With this many operations, more of them from other runs would add nothing but their bias. */
  private static final int ENOUGH = 1000;

  private final Latencies all = new Latencies(3);
  private final List<Latencies> byActivity;

  Timings(Product product) {
    this.byActivity = product.activities().stream().map(activity -> new Latencies(2)).toList();
  }

  void add(int activity, long nanos) {
    all.add(nanos);
    byActivity.get(activity).add(nanos);
  }

  /** Of all these operations; the worst also of those that {@code later} has. */
  Latencies all(Timings later) {
    return all.withWorst(later.all.maxNanos());
  }

  /** Of one activity here and, if it is rare, in {@code later} too; the worst always of both. */
  Latencies of(int activity, Timings later) {
    Latencies here = byActivity.get(activity);
    Latencies there = later.byActivity.get(activity);
    return here.count() >= ENOUGH ? here.withWorst(there.maxNanos()) : here.plus(there);
  }
}
