package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The queue in front of the chip's one erase engine, and the rules for suspending it. */
final class EraseEngine {
  /** Some parts make no progress unless an erase runs this long between suspensions. */
  private static final long MIN_RUN_NANOS = 500_000;

  /** Twice the time for which a chip shows status when it refuses an erase. */
  private static final long REFUSAL_NANOS = 200_000;

  private static final long MIN_POLL_NANOS = 10_000;

  private enum State {
    /** The chip has no erase, though the queue may. */
    IDLE,
    RUNNING,
    SUSPENDED
  }

  private final Bus bus;
  private final Part part;
  private final Geometry geometry;
  private final Commands commands;
  private final Time latency;
  private final Map<Integer, FlashException> failures = new HashMap<>();

  /** The blocks to erase; the first is the one that the chip has, unless it is idle. */
  private int[] queue = new int[4];

  private int queued;
  private State state = State.IDLE;
  private int holds;
  private int address;
  private long expectedNanos;
  private long limitNanos;

  /** How long the current erase ran before {@link #runningSince}. */
  private long ranNanos;

  private long runningSince;

  EraseEngine(Bus bus, Part part, Commands commands) {
    this.bus = bus;
    this.part = part;
    this.geometry = part.geometry();
    this.commands = commands;
    this.latency = part.suspendLatency();
  }

  void start(int block) {
    if (!isQueued(block)) {
      if (queued == queue.length) {
        queue = Arrays.copyOf(queue, 2 * queued);
      }
      queue[queued++] = block;
      if (!failures.isEmpty()) {
        failures.remove(block);
      }
    }
    if (holds == 0) {
      noticeEnd();
      run();
    }
  }

  boolean await(int block, long budgetNanos) {
    work(block, budgetNanos);
    if (isQueued(block)) {
      return false;
    }
    FlashException failure = failures.isEmpty() ? null : failures.remove(block);
    if (failure != null) {
      throw failure;
    }
    return true;
  }

  void awaitAll(long budgetNanos) {
    if (queued > 0) {
      work(queue[queued - 1], budgetNanos);
    }
  }

  private void work(int block, long budgetNanos) {
    long start = bus.nanos();
    long left = budgetNanos;
    while (isQueued(block)) {
      if (left > 0) {
        run();
      }
      if (state == State.RUNNING) {
        long due = expectedNanos - ran();
        if (left > 0 && left < due) {
          // The budget ends before the erase typically would, so there is no use in asking.
          bus.waitNanos(left);
          return;
        }
        bus.waitNanos(Math.min(left, due >= 0 ? due : Math.max(MIN_POLL_NANOS, -due / 16)));
        check();
      }
      left = budgetNanos - (bus.nanos() - start);
      if (left <= 0) {
        break;
      }
    }
    if (holds == 0) {
      run();
    }
  }

  boolean isIdle() {
    return queued == 0;
  }

  void hold() {
    holds++;
  }

  void release() {
    if (holds == 0) {
      throw new IllegalStateException("releaseErase has no matching holdErase");
    }
    if (--holds == 0) {
      run();
    }
  }

  /** Makes a range readable and programmable. To be called within a hold. */
  void makeWay(int start, int length) {
    if (queued == 0) {
      return;
    }
    if (state == State.RUNNING) {
      suspend();
    }
    for (int i = 0; i < queued; i++) {
      if (start < geometry.blockEnd(queue[i]) && start + length > geometry.blockStart(queue[i])) {
        throw new IllegalStateException(
            String.format(
                "%d bytes at 0x%X touch block %d, whose erase has not finished",
                length, start, queue[i]));
      }
    }
  }

  /** Sends the F0 that a failed program needs. Where that aborts the erase, it will start over. */
  void clearProgramError() {
    commands.clearError();
    if (part.has(Feature.RESET_ABORTS_ERASE)) {
      state = State.IDLE;
    }
  }

  private boolean isQueued(int block) {
    for (int i = 0; i < queued; i++) {
      if (queue[i] == block) {
        return true;
      }
    }
    return false;
  }

  private long ran() {
    return ranNanos + (bus.nanos() - runningSince);
  }

  /** Sets the chip to work, if there is any. */
  private void run() {
    if (state == State.SUSPENDED) {
      commands.resume(address);
      state = State.RUNNING;
      runningSince = bus.nanos();
    }
    while (state == State.IDLE && queued > 0) {
      begin(queue[0]);
    }
  }

  private void begin(int block) {
    Time time = part.eraseTime(block);
    address = geometry.blockStart(block);
    expectedNanos = part.eraseWindowNanos() + time.typicalNanos();
    limitNanos = part.eraseWindowNanos() + time.maxNanos() + time.maxNanos() / 8 + MIN_RUN_NANOS;
    boolean suspect = !dq2ShowsProtection() && commands.isFlaggedProtected(address);
    commands.eraseBlock(address);
    state = State.RUNNING;
    ranNanos = 0;
    runningSince = bus.nanos();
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

  private void suspend() {
    noticeEnd();
    if (state != State.RUNNING) {
      return;
    }
    long early = MIN_RUN_NANOS - (bus.nanos() - runningSince);
    if (early > 0) {
      bus.waitNanos(early);
    }
    commands.suspend(address);
    long deadline = bus.nanos() + 2 * latency.maxNanos();
    bus.waitNanos(latency.typicalNanos());
    long ran = ran();
    if (commands.showsSuspended(address)) {
      state = State.SUSPENDED;
      ranNanos = ran;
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

  private void noticeEnd() {
    if (state == State.RUNNING && ran() >= expectedNanos) {
      check();
    }
  }

  /** Asks the chip how the running erase is doing. */
  private void check() {
    long ran = ran();
    Commands.Poll poll = commands.poll(address);
    if (poll == Commands.Poll.SUSPENDED) {
      state = State.SUSPENDED;
      ranNanos = ran;
    } else if (poll == Commands.Poll.IDLE) {
      end(null);
    } else if (poll == Commands.Poll.FAILED) {
      commands.clearError();
      end(new FlashException.Failed("the chip reports a failed erase", address));
    } else if (ran > limitNanos) {
      end(timedOut());
    }
  }

  private FlashException timedOut() {
    return new FlashException.TimedOut("an erase does not end", address);
  }

  private void end(@Nullable FlashException failure) {
    if (failure != null) {
      failures.put(queue[0], failure);
    }
    System.arraycopy(queue, 1, queue, 0, --queued);
    state = State.IDLE;
  }
}
