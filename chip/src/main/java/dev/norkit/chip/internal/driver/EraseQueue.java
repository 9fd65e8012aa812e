package dev.norkit.chip.internal.driver;

import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The queue in front of a chip's one erase engine, and the rules for suspending it. A subclass
 * speaks to the chip.
 */
public abstract class EraseQueue {
  /** Some parts make no progress unless an erase runs this long between suspensions. */
  protected static final long MIN_RUN_NANOS = 500_000;

  private static final long MIN_POLL_NANOS = 10_000;

  /** What the chip is doing with the first erase of the queue. */
  protected enum State {
    /** The chip has no erase, though the queue may. */
    IDLE,
    RUNNING,
    SUSPENDED
  }

  protected final Geometry geometry;
  private final Map<Integer, FlashException> failures = new HashMap<>();

  /** The first is the one that the chip has, unless it is idle. */
  private final BlockRuns queue = new BlockRuns();

  protected State state = State.IDLE;
  private int holds;
  protected int address;
  private long expectedNanos;
  protected long limitNanos;

  /** How long the current erase ran before {@link #runningSince}. */
  private long ranNanos;

  private long runningSince;

  protected EraseQueue(Geometry geometry) {
    this.geometry = geometry;
  }

  protected abstract long now();

  protected abstract void pause(long nanos);

  /** Sends the erase command, and calls {@link #started}. */
  protected abstract void begin(int firstBlock, int blockCount);

  /** Asks the chip how the running erase is doing, and calls {@link #end} if it is over. */
  protected abstract void check();

  /** Gets the running erase out of the way: by suspending it, or else by waiting for its end. */
  protected void suspend() {
    while (state == State.RUNNING) {
      pause(untilNextPoll());
      check();
    }
  }

  /** Sends the resume command, on a chip whose erases can be suspended. */
  protected void resume() {}

  /** How many blocks from one on, and before another, the largest erase that fits covers. */
  public int span(int firstBlock, int endBlock) {
    return 1;
  }

  /** Queues those of the blocks that are not queued yet. */
  public void start(int firstBlock, int blockCount) {
    int end = firstBlock + blockCount;
    for (int block = firstBlock; block < end; ) {
      int free = queue.firstIn(block, end);
      int next = block + (free == block ? 1 : span(block, free));
      if (free > block) {
        queue.insert(queue.size(), block, next);
        for (int fresh = block; fresh < next && !failures.isEmpty(); fresh++) {
          failures.remove(fresh);
        }
      }
      block = next;
    }
    if (holds == 0) {
      noticeEnd();
      run();
    }
  }

  public boolean await(int block, long budgetNanos) {
    work(block, budgetNanos);
    if (queue.contains(block)) {
      return false;
    }
    FlashException failure = failures.isEmpty() ? null : failures.remove(block);
    if (failure != null) {
      throw failure;
    }
    return true;
  }

  public void awaitAll(long budgetNanos) {
    if (queue.size() > 0) {
      work(queue.end(queue.size() - 1) - 1, budgetNanos);
    }
  }

  /** Lets some time pass, and keeps the queue moving meanwhile. */
  public void idle(long nanos) {
    long start = now();
    awaitAll(Math.max(nanos, 0));
    pause(nanos < 0 ? nanos : Math.max(0, nanos - (now() - start)));
  }

  private void work(int block, long budgetNanos) {
    long start = now();
    long left = budgetNanos;
    while (queue.contains(block)) {
      if (left > 0) {
        run();
      }
      if (state == State.RUNNING) {
        if (left > 0 && left < expectedNanos - ran()) {
          // The budget ends before the erase typically would, so there is no use in asking.
          pause(left);
          return;
        }
        pause(Math.min(left, untilNextPoll()));
        check();
      }
      left = budgetNanos - (now() - start);
      if (left <= 0) {
        break;
      }
    }
    if (holds == 0) {
      run();
    }
  }

  public boolean isIdle() {
    return queue.size() == 0;
  }

  public void hold() {
    holds++;
  }

  public void release() {
    if (holds == 0) {
      throw new IllegalStateException("releaseErase has no matching holdErase");
    }
    if (--holds == 0) {
      run();
    }
  }

  /** Makes a range readable and programmable. To be called within a hold. */
  public void makeWay(int start, int length) {
    if (queue.size() == 0) {
      return;
    }
    if (state == State.RUNNING) {
      noticeEnd();
    }
    if (state == State.RUNNING) {
      suspend();
    }
    for (int i = 0; i < queue.size(); i++) {
      if (start < geometry.blockEnd(queue.end(i) - 1)
          && start + length > geometry.blockStart(queue.first(i))) {
        throw new IllegalStateException(
            String.format(
                "%d bytes at 0x%X touch block %d, whose erase has not finished",
                length, start, Math.max(queue.first(i), geometry.blockAt(start))));
      }
    }
  }

  /** To be called once the chip has been sent an erase that takes so long, after a delay. */
  protected void started(long delayNanos, Time time) {
    expectedNanos = delayNanos + time.typicalNanos();
    limitNanos = delayNanos + time.maxNanos() + time.maxNanos() / 8 + MIN_RUN_NANOS;
    state = State.RUNNING;
    ranNanos = 0;
    runningSince = now();
  }

  /** To be called once the chip shows the erase as suspended, with how long it {@link #ran}. */
  protected void suspended(long ran) {
    state = State.SUSPENDED;
    ranNanos = ran;
  }

  /** How long the current erase has run, given that it is running. */
  protected long ran() {
    return ranNanos + (now() - runningSince);
  }

  /** Waits until the erase has run for some time since its start or its last resume. */
  protected void letRun(long nanos) {
    long early = nanos - (now() - runningSince);
    if (early > 0) {
      pause(early);
    }
  }

  protected FlashException timedOut() {
    return new FlashException.TimedOut("an erase does not end", address);
  }

  /** Ends the current erase. If several blocks failed as one, each is tried again by itself. */
  protected void end(@Nullable FlashException failure) {
    int first = queue.first(0);
    int end = queue.end(0);
    queue.removeFirst();
    state = State.IDLE;
    if (failure != null && end - first == 1) {
      failures.put(first, failure);
    } else if (failure != null) {
      for (int block = first; block < end; block++) {
        queue.insert(block - first, block, block + 1);
      }
    }
  }

  private long untilNextPoll() {
    long due = expectedNanos - ran();
    return due >= 0 ? due : Math.max(MIN_POLL_NANOS, -due / 16);
  }

  /** Sets the chip to work, if there is any. */
  private void run() {
    if (state == State.SUSPENDED) {
      resume();
      state = State.RUNNING;
      runningSince = now();
    }
    while (state == State.IDLE && queue.size() > 0) {
      address = geometry.blockStart(queue.first(0));
      begin(queue.first(0), queue.end(0) - queue.first(0));
    }
  }

  private void noticeEnd() {
    if (state == State.RUNNING && ran() >= expectedNanos) {
      check();
    }
  }
}
