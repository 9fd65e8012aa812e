package dev.norkit.powercut;

/**
 * A promise that is weaker than "all or nothing".
 *
 * @param <V> the observed state
 */
@FunctionalInterface
public interface Tolerance<V> {
  /**
   * Whether a state that is neither old nor new keeps the promise all the same. Where no operation
   * was in flight, {@code old} and {@code next} are the same state.
   */
  boolean allows(V old, V next, V found);

  /** The state to hold the code to from here on, once a recovery has shown {@code found}. */
  default V settle(V old, V next, V found) {
    return found;
  }
}
