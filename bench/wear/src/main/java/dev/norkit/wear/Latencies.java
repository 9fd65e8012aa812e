package dev.norkit.wear;

import org.HdrHistogram.Histogram;

/** The latencies of a run's operations: mean and worst exactly, percentiles to three digits. */
final class Latencies {
  private final Histogram histogram = new Histogram(3);
  private long sumNanos;
  private long maxNanos;

  void add(long nanos) {
    histogram.recordValue(nanos);
    sumNanos += nanos;
    maxNanos = Math.max(maxNanos, nanos);
  }

  long count() {
    return histogram.getTotalCount();
  }

  /** The latency that {@code percent} of the operations do not exceed. */
  long percentile(double percent) {
    return Math.min(histogram.getValueAtPercentile(percent), maxNanos);
  }

  Result.Latency summary() {
    return new Result.Latency((double) sumNanos / Math.max(count(), 1), percentile(99), maxNanos);
  }
}
