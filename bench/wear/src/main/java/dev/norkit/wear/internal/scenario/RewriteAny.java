package dev.norkit.wear.internal.scenario;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Rewrites one of several files, chosen uniformly or by Zipf's law. */
public final class RewriteAny implements Activity {
  private final Rate rate;
  private final int[] files;

  /** The running sum of the files' weights; empty when they are all equal. */
  private final double[] weights;

  public RewriteAny(Rate rate, int[] files, double skew) {
    this.rate = rate;
    this.files = files;
    this.weights = new double[skew == 0 ? 0 : files.length];
    double sum = 0;
    for (int rank = 0; rank < weights.length; rank++) {
      sum += StrictMath.pow(rank + 1, -skew);
      weights[rank] = sum;
    }
  }

  @Override
  public Rate rate() {
    return rate;
  }

  @Override
  public boolean isRandom() {
    return files.length > 1;
  }

  @Override
  public Cursor start(SplittableRandom random) {
    byte[] data = new byte[(int) rate.bytes()];
    return change -> {
      change.set(Change.Kind.REWRITE, files[choose(random)], 0, Payloads.fill(data, random));
      return rate.periodNanos();
    };
  }

  private int choose(SplittableRandom random) {
    if (weights.length == 0) {
      return random.nextInt(files.length);
    }
    int found = Arrays.binarySearch(weights, random.nextDouble() * weights[weights.length - 1]);
    return found >= 0 ? found : -found - 1;
  }
}
