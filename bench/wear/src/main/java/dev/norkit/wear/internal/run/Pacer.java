package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Power;

/** Spends the time between changes: idle, asleep or switched off, as the product's power says. */
final class Pacer {
  private final Board board;
  private final Power power;
  private final boolean backToBack;

  /** The time that changes have taken and that the schedule has not yet made up for. */
  private long behindNanos;

  private long wakes;
  private double awakeNanos;
  private long startNanos;
  private boolean justMounted;

  Pacer(Board board, Power power, boolean backToBack) {
    this.board = board;
    this.power = power;
    this.backToBack = backToBack;
  }

  /**
   * Spends what is left of the gap before a change.
   *
   * @return by how much background work overran it, which the change has had to wait
   */
  long await(long gapNanos) {
    long left = gapNanos - behindNanos;
    behindNanos = backToBack ? 0 : Math.max(-left, 0);
    startNanos = 0;
    justMounted &= gapNanos == 0;
    if (power.between() != Power.Between.ON && (wakes == 0 || left > power.afterNanos())) {
      return restAndWake(left);
    }
    return left <= 0 || backToBack ? 0 : idle(left);
  }

  private long idle(long nanos) {
    long overrun = board.idle(nanos);
    awakeNanos += (double) nanos;
    spent(overrun);
    return overrun;
  }

  private long restAndWake(long nanos) {
    long start = board.chip().nanos();
    if (wakes > 0) {
      awakeNanos += (double) (power.afterNanos() + board.idle(power.afterNanos()));
    }
    if (power.between() == Power.Between.SLEEP) {
      long lastErasesStart = board.chip().nanos();
      board.chip().sleep();
      awakeNanos += (double) (board.chip().nanos() - lastErasesStart);
    }
    long left = nanos - (board.chip().nanos() - start);
    long rest = backToBack ? 0 : Math.max(left, 0);
    long overrun = wakes == 0 || backToBack ? 0 : Math.max(-left, 0);
    behindNanos += overrun;
    wakes++;
    if (power.between() == Power.Between.OFF) {
      startNanos = board.reboot(rest);
      justMounted = true;
      spent(startNanos);
    } else {
      board.rest(rest);
    }
    behindNanos += power.beforeNanos();
    return overrun + idle(power.beforeNanos());
  }

  /** Takes note of the time that a change took. */
  void spent(long nanos) {
    behindNanos += nanos;
    awakeNanos += (double) nanos;
  }

  /** What the mount in the last {@link #await} took, or 0 if there was none. */
  long startNanos() {
    return startNanos;
  }

  /** Whether the device has woken with a mount at this very moment of the schedule. */
  boolean justMounted() {
    return justMounted;
  }

  long wakes() {
    return wakes;
  }

  /** The length of all wakes, that which has not ended included. */
  double awakeSeconds() {
    return (awakeNanos + (double) power.afterNanos()) / 1e9;
  }
}
