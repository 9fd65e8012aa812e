package dev.norkit.powercut;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One step of a workload. It must be all or nothing under a cut, and permanent when it returns.
 *
 * <p>An operation runs many times, on several threads, so it keeps no state. What lasts for a boot,
 * such as an open file, belongs in the mounted system.
 *
 * @param <S> the mounted system
 * @param <V> its observed state
 */
public final class Operation<S, V> {
  private final String name;
  private final @Nullable Action<S> action;
  private final @Nullable UnaryOperator<V> model;
  private final boolean writes;
  private final long leastNanos;

  private Operation(
      String name,
      @Nullable Action<S> action,
      @Nullable UnaryOperator<V> model,
      boolean writes,
      long leastNanos) {
    this.name = name;
    this.action = action;
    this.model = model;
    this.writes = writes;
    this.leastNanos = leastNanos;
  }

  /** An operation whose right result is whatever it leaves when no cut interrupts it. */
  public static <S, V> Operation<S, V> of(String name, Action<S> action) {
    return new Operation<>(name, action, null, true, 0);
  }

  /**
   * An operation with a model, which maps the state before to the state after. The model must leave
   * its argument alone. It is not asked about an operation that was refused.
   */
  public static <S, V> Operation<S, V> of(String name, Action<S> action, UnaryOperator<V> model) {
    return new Operation<>(name, action, model, true, 0);
  }

  /** Work that must not change the observed state, such as collection in idle time. */
  public static <S, V> Operation<S, V> idle(String name, Action<S> action) {
    return idle(name, 0, action);
  }

  /** Like {@link #idle(String, Action)}, after which the chip waits out the rest of this time. */
  public static <S, V> Operation<S, V> idle(String name, long nanos, Action<S> action) {
    return new Operation<>(name, action, UnaryOperator.identity(), false, nanos);
  }

  /** Switches the power off, with no unmount, then on, and mounts. The state must not change. */
  public static <S, V> Operation<S, V> reboot() {
    return new Operation<>("reboot", null, null, false, 0);
  }

  /** Whether it may change the state. */
  boolean writes() {
    return writes;
  }

  boolean isReboot() {
    return action == null;
  }

  boolean isIdle() {
    return !writes && !isReboot();
  }

  boolean hasNoModel() {
    return writes && model == null;
  }

  /** Null for a reboot. */
  @Nullable Action<S> action() {
    return action;
  }

  @Nullable UnaryOperator<V> model() {
    return model;
  }

  long leastNanos() {
    return leastNanos;
  }

  @Override
  public String toString() {
    return name;
  }
}
