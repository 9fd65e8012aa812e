package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.internal.driver.EraseQueue;

/** Starts, polls and suspends erases with the AMD command set. */
final class EraseEngine extends EraseQueue {
  /** Twice the time for which a chip shows status when it refuses an erase. */
  private static final long REFUSAL_NANOS = 200_000;

  private final Bus bus;
  private final Part part;
  private final Commands commands;
  private final Time latency;

  EraseEngine(Bus bus, Part part, Commands commands) {
    super(part.geometry());
    this.bus = bus;
    this.part = part;
    this.commands = commands;
    this.latency = part.suspendLatency();
  }

  /** Sends the F0 that a failed program needs. Where that aborts the erase, it will start over. */
  void clearProgramError() {
    commands.clearError();
    if (part.has(Feature.RESET_ABORTS_ERASE)) {
      state = State.IDLE;
    }
  }

  @Override
  protected long now() {
    return bus.nanos();
  }

  @Override
  protected void pause(long nanos) {
    bus.waitNanos(nanos);
  }

  @Override
  protected void resume() {
    commands.resume(address);
  }

  @Override
  protected void begin(int block, int blockCount) {
    boolean suspect = !dq2ShowsProtection() && commands.isFlaggedProtected(address);
    commands.eraseBlock(address);
    started(part.eraseWindowNanos(), part.eraseTime(block));
    // A chip skips a protected block without complaint, but DQ2 shows that it is left out. Where
    // DQ2 cannot be trusted for that, it shows once the chip has had the time to give up.
    if (suspect) {
      bus.waitNanos(part.eraseWindowNanos() + REFUSAL_NANOS);
    }
    if (!commands.isErasing(address)) {
      try {
        commands.awaitIdle(limitNanos);
        end(new FlashException.Protected("cannot erase a protected block", address));
      } catch (FlashException.TimedOut e) {
        end(timedOut());
      }
    }
  }

  private boolean dq2ShowsProtection() {
    return part.dialect() == Part.Dialect.ST || part.dialect() == Part.Dialect.EARLY_ST;
  }

  @Override
  protected void suspend() {
    letRun(MIN_RUN_NANOS);
    commands.suspend(address);
    long deadline = bus.nanos() + 2 * latency.maxNanos();
    bus.waitNanos(latency.typicalNanos());
    long ran = ran();
    if (commands.showsSuspended(address)) {
      suspended(ran);
      return;
    }
    check();
    while (state == State.RUNNING) {
      if (bus.nanos() > deadline) {
        throw new FlashException.TimedOut("an erase does not suspend", address);
      }
      bus.waitNanos(latency.maxNanos() / 8);
      check();
    }
  }

  @Override
  protected void check() {
    long ran = ran();
    Commands.Poll poll = commands.poll(address);
    if (poll == Commands.Poll.SUSPENDED) {
      suspended(ran);
    } else if (poll == Commands.Poll.IDLE) {
      end(null);
    } else if (poll == Commands.Poll.FAILED) {
      commands.clearError();
      end(new FlashException.Failed("the chip reports a failed erase", address));
    } else if (ran > limitNanos) {
      end(timedOut());
    }
  }
}
