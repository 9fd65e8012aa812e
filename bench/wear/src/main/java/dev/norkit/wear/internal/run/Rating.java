package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Workload;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Notes when each partition's first block reaches its rated cycles. */
final class Rating {
  private final Wear wear;
  private final int[] partitions;
  private final long endurance;
  private final double[] reachedSeconds;
  private long nextCheck;
  private boolean anyReached;

  Rating(Product product, Wear wear) {
    this.wear = wear;
    this.partitions = product.dataPartitions();
    this.endurance = product.chipSpec().endurance();
    this.reachedSeconds = new double[product.partitions().size()];
    Arrays.fill(reachedSeconds, Span.UNKNOWN);
  }

  /** Is told the chip's count of erases after each change. */
  void check(long erases, Workload workload) {
    if (erases < nextCheck) {
      return;
    }
    long nearest = endurance;
    for (int partition : partitions) {
      long left = endurance - wear.highest(partition);
      if (left > 0) {
        nearest = Math.min(nearest, left);
      } else if (reachedSeconds[partition] == Span.UNKNOWN) {
        reachedSeconds[partition] = workload.seconds();
        anyReached = true;
      }
    }
    // No block can get there sooner, even if it takes every erase.
    nextCheck = erases + nearest;
  }

  boolean anyReached() {
    return anyReached;
  }

  /** Infinite if it has not. */
  double reachedSeconds(int partition) {
    return reachedSeconds[partition];
  }

  /** The most worn block's erases, as a share of the rating. */
  double used() {
    return (double) IntStream.of(partitions).mapToLong(wear::highest).max().orElse(0) / endurance;
  }
}
