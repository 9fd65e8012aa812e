package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.text.Figures;
import java.util.OptionalLong;

/**
 * What a run is asked to do.
 *
 * @param operations counts only for the goal of that name
 * @param effort the share of the usual budget that a projection may spend
 * @param requiredYears 0 for no requirement
 * @param maxLatencyNanos for activities that have no limit of their own
 */
public record Plan(
    Goal goal,
    long operations,
    boolean backToBack,
    double effort,
    double requiredYears,
    OptionalLong maxLatencyNanos) {
  public static final Plan DEFAULT = new Plan(Goal.SETTLED, 0, false, 1, 0, OptionalLong.empty());

  /** When a run ends. */
  public enum Goal {
    SETTLED,
    OPERATIONS,
    WEAR_OUT,
    PAST_RATING
  }

  public Plan until(Goal other, long count) {
    return new Plan(other, count, backToBack, effort, requiredYears, maxLatencyNanos);
  }

  public Plan withNoIdleTime() {
    return new Plan(goal, operations, true, effort, requiredYears, maxLatencyNanos);
  }

  public Plan withEffort(double share) {
    return new Plan(goal, operations, backToBack, share, requiredYears, maxLatencyNanos);
  }

  public Plan requiringYears(double years) {
    return new Plan(goal, operations, backToBack, effort, years, maxLatencyNanos);
  }

  public Plan requiringLatency(long nanos) {
    return new Plan(goal, operations, backToBack, effort, requiredYears, OptionalLong.of(nanos));
  }

  public double requiredSeconds() {
    return requiredYears * Figures.SECONDS_PER_YEAR;
  }
}
