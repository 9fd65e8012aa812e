package dev.norkit.wear.internal.run;

import dev.norkit.wear.Result;
import org.HdrHistogram.Histogram;

/** The latencies of some operations: mean and worst exactly, percentiles to a few digits. */
public final class Latencies {
  private final Histogram histogram;
  private double sumNanos;
  private long maxNanos;

  Latencies(int digits) {
    this.histogram = new Histogram(digits);
  }

  void add(long nanos) {
    histogram.recordValue(nanos);
    sumNanos += (double) nanos;
    maxNanos = Math.max(maxNanos, nanos);
  }

  /** These and the others, in a new instance. */
  Latencies plus(Latencies others) {
    Latencies sum = new Latencies(histogram.getNumberOfSignificantValueDigits());
    sum.histogram.add(histogram);
    sum.histogram.add(others.histogram);
    sum.sumNanos = sumNanos + others.sumNanos;
    sum.maxNanos = Math.max(maxNanos, others.maxNanos);
    return sum;
  }

  /** A copy of these, whose worst is at least that which was seen elsewhere. */
  Latencies withWorst(long nanos) {
    Latencies copy = plus(new Latencies(0));
    copy.maxNanos = Math.max(maxNanos, nanos);
    return copy;
  }

  public long count() {
    return histogram.getTotalCount();
  }

  long maxNanos() {
    return maxNanos;
  }

  /** The latency that {@code percent} of the operations do not exceed. */
  public long percentile(double percent) {
    return Math.min(histogram.getValueAtPercentile(percent), maxNanos);
  }

  public Result.Latency summary() {
    return new Result.Latency(sumNanos / (double) Math.max(count(), 1), percentile(99), maxNanos);
  }
}
