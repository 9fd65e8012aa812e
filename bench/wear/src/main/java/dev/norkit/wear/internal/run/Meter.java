package dev.norkit.wear.internal.run;

import dev.norkit.firmware.Firmware;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoublePredicate;
import java.util.function.DoubleSupplier;

/**
 * Counts the work that a run has done, and asks its monitor whether to go on. Work is a count of
 * what was simulated, weighted by its {@link Cost}. It is the same on every machine, so a run with
 * a budget repeats exactly.
 */
final class Meter {
  private static final long WORK_BETWEEN_POLLS = 20_000_000;

  private final DoublePredicate monitor;
  private final AtomicLong pulses = new AtomicLong();
  private DoubleSupplier fractionDone = () -> 0;
  private Runnable reporter = () -> {};
  private long spent;
  private long workInC;
  private long nextPoll;
  private volatile double lastFraction;
  private volatile boolean nudged;
  private volatile boolean stopped;
  private volatile boolean outOfTime;

  Meter(DoublePredicate monitor) {
    this.monitor = monitor;
  }

  /** {@code reporter} is run between changes, some times a second. */
  void follow(DoubleSupplier fractionDone, Runnable reporter) {
    this.fractionDone = fractionDone;
    this.reporter = reporter;
  }

  void charge(long work) {
    long inC = Firmware.witness().workNanos();
    spent += work + inC - workInC;
    workInC = inC;
    if (spent >= nextPoll || nudged) {
      nextPoll = spent + WORK_BETWEEN_POLLS;
      lastFraction = Math.min(fractionDone.getAsDouble(), 1);
      poll();
    }
    if (nudged) {
      nudged = false;
      reporter.run();
    }
  }

  long spent() {
    return spent;
  }

  /** Whether the run may go on, if it is to spend no more than this in all. */
  boolean allows(long limit) {
    return spent < limit && !stopped && !outOfTime;
  }

  /** A sign of life. */
  void pulse() {
    pulses.lazySet(pulses.get() + 1);
  }

  // The rest is for the watchdog's thread too.

  synchronized void poll() {
    if (!stopped && !monitor.test(lastFraction)) {
      stopped = true;
    }
  }

  long pulses() {
    return pulses.get();
  }

  /** Has the run poll and report after its present change, however little work that counts for. */
  void nudge() {
    nudged = true;
  }

  synchronized void stop() {
    stopped = true;
  }

  boolean isStopped() {
    return stopped;
  }

  void runOutOfTime() {
    outOfTime = true;
  }

  boolean isOutOfTime() {
    return outOfTime;
  }
}
