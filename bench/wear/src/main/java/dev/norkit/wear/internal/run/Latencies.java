package dev.norkit.wear.internal.run;

import dev.norkit.wear.Result;
import org.HdrHistogram.Histogram;

/** The latencies of a run's operations: mean and worst exactly, percentiles to three digits. */
public final class Latencies {
  private final Histogram histogram = new Histogram(3);
  private long sumNanos;
  private long maxNanos;

  public void add(long nanos) {
    histogram.recordValue(nanos);
    sumNanos += nanos;
    maxNanos = Math.max(maxNanos, nanos);
  }

  public long count() {
    return histogram.getTotalCount();
  }

  /** The latency that {@code percent} of the operations do not exceed. */
  public long percentile(double percent) {
    return Math.min(histogram.getValueAtPercentile(percent), maxNanos);
  }

  public Result.Latency summary() {
    return new Result.Latency((double) sumNanos / Math.max(count(), 1), percentile(99), maxNanos);
  }
}
