package dev.norkit.wear.internal.size;

import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the smallest size whose life is certain to be long enough, taking it that more room never
 * shortens a life.
 *
 * <p>Quick runs find the neighbourhood by their estimates. They go up from the smallest size, since
 * a small partition shows its wear soonest. A few thorough runs then settle the answer by the low
 * end of the range, as {@code --require-years} does.
 */
public final class SizeSearch {
  /** Runs the partition at one size. Empty if the user stopped it. */
  public interface Runner {
    Optional<Attempt> run(int sizeBytes, boolean thorough);
  }

  private static final int MAX_QUICK_RUNS = 24;
  private static final int MAX_THOROUGH_RUNS = 6;

  /** Sizes this close have lives that a projection cannot tell apart. */
  private static final double CLOSE = 1.02;

  /** The most by which one step multiplies or divides the size. */
  private static final double STRIDE = 8;

  private final NavigableSet<Integer> sizes;
  private final double required;
  private final Runner runner;
  private final NavigableMap<Integer, Attempt> attempts = new TreeMap<>();
  private boolean stopped;

  /** Takes one or more sizes, and the life that is required in seconds. */
  public SizeSearch(NavigableSet<Integer> sizes, double required, Runner runner) {
    this.sizes = sizes;
    this.required = required;
    this.runner = runner;
  }

  public void run() {
    Bracket likely = new Bracket(Attempt::likely);
    likely.narrow(sizes.first(), false, MAX_QUICK_RUNS);

    Bracket certain = new Bracket(attempt -> attempt.life().low());
    attempts.values().stream().filter(this::isDecided).forEach(certain::add);
    Attempt nearest = likely.enough == null ? likely.tooSmall : likely.enough;
    if (nearest != null) {
      certain.narrow(nearest.sizeBytes(), true, MAX_THOROUGH_RUNS);
    }
  }

  /** By size, each with its most thorough run. */
  public List<Attempt> attempts() {
    return List.copyOf(attempts.values());
  }

  public Optional<Attempt> smallest() {
    return attempts.values().stream()
        .filter(attempt -> attempt.life().low() >= required)
        .findFirst();
  }

  public boolean stopped() {
    return stopped;
  }

  private boolean isDecided(Attempt attempt) {
    return attempt.life().low() >= required || attempt.life().high() < required;
  }

  /** The largest size known to be too small and the smallest known to be enough, by one measure. */
  private final class Bracket {
    private final ToDoubleFunction<Attempt> measure;
    private @Nullable Attempt tooSmall;
    private @Nullable Attempt enough;

    Bracket(ToDoubleFunction<Attempt> measure) {
      this.measure = measure;
    }

    void narrow(int first, boolean thorough, int maxRuns) {
      double wish = first;
      for (int runs = 0; runs < maxRuns && !stopped && !isClosed(); runs++) {
        NavigableSet<Integer> open = open();
        Integer above = open.ceiling((int) Math.ceil(wish));
        Optional<Attempt> attempt = runner.run(above == null ? open.last() : above, thorough);
        stopped = attempt.isEmpty();
        if (attempt.isPresent()) {
          attempts.put(attempt.get().sizeBytes(), attempt.get());
          add(attempt.get());
          wish = next(attempt.get(), runs);
        }
      }
    }

    void add(Attempt attempt) {
      if (enough != null && attempt.sizeBytes() > enough.sizeBytes()) {
        return;
      } else if (measure.applyAsDouble(attempt) >= required) {
        enough = attempt;
      } else {
        tooSmall = attempt;
      }
    }

    /** A life grows about in step with the size. Where that misleads, halving takes over. */
    private double next(Attempt last, int runs) {
      double life = measure.applyAsDouble(last);
      if (tooSmall == null || enough == null) {
        double factor = life == 0 ? 2 : Math.max(1 / STRIDE, Math.min(required / life, STRIDE));
        double push = Math.pow(CLOSE, runs);
        return last.sizeBytes() * (factor > 1 ? factor * push : factor / push);
      }
      double low = measure.applyAsDouble(tooSmall);
      double high = measure.applyAsDouble(enough);
      double share = low == 0 || runs % 3 == 2 ? 0.5 : (required - low) / (high - low);
      return tooSmall.sizeBytes() + share * (enough.sizeBytes() - tooSmall.sizeBytes());
    }

    private NavigableSet<Integer> open() {
      int from = tooSmall == null ? 0 : tooSmall.sizeBytes();
      return sizes.subSet(
          from, false, enough == null ? Integer.MAX_VALUE : enough.sizeBytes(), false);
    }

    private boolean isClosed() {
      return open().isEmpty()
          || (tooSmall != null
              && enough != null
              && enough.sizeBytes() <= CLOSE * tooSmall.sizeBytes());
    }
  }
}
