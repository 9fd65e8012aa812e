package dev.norkit.firmware.internal.wasm;

import java.util.Locale;

/**
 * Counts ticks: a call, a turn of a loop, or a few bytes copied. The count is the same on every
 * machine, so it serves both to find endless loops and to estimate work.
 */
public class Fuel {
  /** A second or two. The dearest honest calls, which check a whole volume, take a tenth of it. */
  private static final long TICKS_PER_CALL = 400_000_000;

  private static final int TICKS_PER_CHECK = 1 << 16;

  private int untilCheck;
  private long granted;

  Fuel() {}

  /** Starts counting for a call from the host. */
  public final void refill() {
    granted = TICKS_PER_CHECK;
    untilCheck = TICKS_PER_CHECK;
  }

  /** The ticks since {@link #refill}. */
  public final long spent() {
    return granted - untilCheck;
  }

  /** Throws a {@link Trap} if the call has gone on for too long, or its thread was interrupted. */
  public final void spend(int ticks) {
    untilCheck -= ticks;
    if (untilCheck < 0) {
      check();
    }
  }

  private void check() {
    granted = spent() + TICKS_PER_CHECK;
    untilCheck = TICKS_PER_CHECK;
    if (spent() > TICKS_PER_CALL) {
      throw new Trap(
          Trap.ENDLESS,
          String.format(
              Locale.ROOT, "still running after %,d calls and turns of loops", TICKS_PER_CALL));
    } else if (Thread.currentThread().isInterrupted()) {
      throw new Trap("interrupted", "");
    }
  }
}
