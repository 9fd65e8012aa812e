package dev.norkit.wear.internal.run;


/** What a run is asked to do. {@code operations} counts only for the goal of that name. */
public record Plan(Goal goal, long operations, boolean backToBack) {
  public enum Goal {
    SETTLED,
    OPERATIONS,
    WEAR_OUT,
    PAST_RATING
  }
}
