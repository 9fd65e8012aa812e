package dev.norkit.powercut;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Takes every cut, or a stratified sample if there are too many. The strata share the budget
 * equally, a small one leaving its rest to the others. Each is split into as many even stretches as
 * it gets cuts, and one cut is drawn from each stretch.
 */
final class Sample implements Selection {
  private final Census census;
  private final long seed;
  private final long[] quota = new long[Census.STRATA];
  private final long[] seen = new long[Census.STRATA];
  private final long[] taken = new long[Census.STRATA];
  private final long[] next = new long[Census.STRATA];
  private final long size;

  Sample(Census census, long budget, long seed) {
    this.census = census;
    this.seed = seed;
    long wanted = Math.min(budget, census.total());
    long left = wanted;
    int sharers = Census.STRATA;
    for (int stratum : smallestFirst(census)) {
      // Rounding at random gives every stratum its turn when the budget is one or two.
      long share = (left + Seeds.below(sharers, seed, -1 - stratum)) / sharers;
      quota[stratum] = Math.min(census.in(stratum), share);
      left -= quota[stratum];
      sharers--;
      next[stratum] = draw(stratum);
    }
    size = wanted - left;
  }

  private static int[] smallestFirst(Census census) {
    return IntStream.range(0, Census.STRATA)
        .boxed()
        .sorted(Comparator.comparingLong(census::in))
        .mapToInt(stratum -> stratum)
        .toArray();
  }

  @Override
  public boolean takes(long cut, int stratum) {
    if (seen[stratum]++ != next[stratum]) {
      return false;
    }
    taken[stratum]++;
    next[stratum] = draw(stratum);
    return true;
  }

  @Override
  public long size() {
    return size;
  }

  private long draw(int stratum) {
    long stretch = taken[stratum];
    if (stretch == quota[stratum]) {
      return -1;
    }
    long start = boundary(stratum, stretch);
    long length = boundary(stratum, stretch + 1) - start;
    return start + Seeds.below(length, seed, stretch * Census.STRATA + stratum);
  }

  /** In two parts, as the plain product could overflow. */
  private long boundary(int stratum, long stretch) {
    long cuts = census.in(stratum);
    long stretches = quota[stratum];
    long spare = (long) ((double) (cuts % stretches) * stretch / stretches);
    return stretch == stretches ? cuts : cuts / stretches * stretch + spare;
  }
}
