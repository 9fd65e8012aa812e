package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import java.util.List;

/**
 * How far a run's projection can be trusted.
 *
 * @param drift how much the projection moved over the second half of the run, as a fraction. Where
 *     the most worn block keeps a fixed lead over the mean, that is also the error that remains.
 * @param levelled whether wear levelling has had time to show what it does, or has nothing to gain
 * @param warm whether every log had reached its full size for the second half of the run, and every
 *     trace had a whole pass
 */
public record Confidence(double drift, boolean levelled, boolean warm) {
  /** Static wear levelling acts on differences of tens of erases, and takes some rounds to show. */
  public static final long LEVELLED_ERASES = 700;

  private static final long MIN_ERASES = 100;
  private static final double TOLERANCE = 0.03;

  public static Confidence of(Product scenario, List<History.Sample> history) {
    History.Sample last = history.get(history.size() - 1);
    long peak = last.peak();
    double drift = 1.0 / Math.max(peak, 1);
    for (History.Sample sample : history) {
      if (2 * sample.operations() >= last.operations() && peak > 0) {
        double ratio = (double) sample.peak() / peak * last.operations() / sample.operations();
        drift = Math.max(drift, Math.abs(ratio - 1));
      }
    }
    // A close second may wear unevenly, and overtake in a longer run.
    boolean clearLead = last.highest().stream().filter(count -> 2 * count > peak).count() == 1;
    boolean even = clearLead && peak >= MIN_ERASES && Math.abs(peak / last.mean() - 1) <= TOLERANCE;
    double seconds = last.operations() / scenario.operationsPerSecond();
    return new Confidence(
        drift,
        even || peak >= LEVELLED_ERASES,
        scenario.activities().stream().allMatch(a -> 2 * a.warmUpSeconds() <= seconds));
  }

  public boolean settled() {
    return levelled && warm && drift <= TOLERANCE;
  }
}
