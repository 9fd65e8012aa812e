package dev.norkit.wear.internal.scenario;

/**
 * What becomes of the chip between operations. A wake is the time for which a device that sleeps or
 * is switched off comes on, to do the operations that are due.
 *
 * @param beforeNanos how long a wake waits before its operations
 * @param afterNanos how long it goes on after them
 */
public record Power(Between between, long beforeNanos, long afterNanos) {
  public static final Power ALWAYS_ON = new Power(Between.ON, 0, 0);

  /** The chip's state between wakes. */
  public enum Between {
    ON,
    SLEEP,
    OFF
  }
}
