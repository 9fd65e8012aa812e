package dev.norkit.chip.internal.cells;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The embedded algorithm that programs a page or a write unit, all its bytes at once. */
public final class Burst {
  private static final byte[] NOTHING = {};

  private final Die die;

  /** Never changed, so copies share it. Empty while nothing is in flight. */
  private byte[] data = NOTHING;

  private int address;
  private long endsAt = Die.NEVER;

  /** What was left at the last suspension, or else all of the time. */
  private long leftNanos;

  private long suspendsAt = Die.NEVER;
  private long starvesUntil;
  private boolean starved;
  private boolean failed;

  public Burst(Die die) {
    this.die = die;
  }

  public Burst(Die die, Burst other) {
    this.die = die;
    data = other.data;
    address = other.address;
    endsAt = other.endsAt;
    leftNanos = other.leftNanos;
    suspendsAt = other.suspendsAt;
    starvesUntil = other.starvesUntil;
    starved = other.starved;
    failed = other.failed;
  }

  public boolean isRunning() {
    return endsAt != Die.NEVER;
  }

  public boolean isSuspended() {
    return data.length > 0 && !isRunning();
  }

  /** Where the program in flight starts. */
  public int address() {
    return address;
  }

  /** Whether the last program met a worn cell. */
  public boolean failed() {
    return failed;
  }

  public long nextEvent() {
    return Math.min(endsAt, suspendsAt);
  }

  /** How long the program has run since it started or was resumed. */
  public long busyNanos() {
    return isRunning() ? leftNanos - (endsAt - die.now) : 0;
  }

  /**
   * Starts programming bytes of one block. They become this object's own.
   *
   * @param countedBytes how many of them the firmware gave; the rest is FF
   */
  public void start(int start, byte[] bytes, int countedBytes, Time time) {
    int block = die.setup.blockAt(start);
    address = start;
    data = bytes;
    failed = leaveOutWornBit(block);
    leftNanos = failed ? time.maxNanos() : die.setup.nanos(time);
    endsAt = die.now + leftNanos;
    die.matrix.blocks.programmed[block] += countedBytes;
    die.tally.programmedWords += countedBytes;
    die.reschedule();
    die.passCutPoint(CutPoint.Kind.PROGRAM, start);
  }

  /** Asks for a suspension, unless one has been asked for. */
  public void suspendAfter(long latencyNanos) {
    if (suspendsAt == Die.NEVER) {
      starved = die.now < starvesUntil;
      suspendsAt = die.now + latencyNanos;
      die.reschedule();
    }
  }

  /** Resumes the program, which must then run for some time to make any progress. */
  public void resume(long leastNanos) {
    endsAt = die.now + leftNanos;
    starvesUntil = die.setup.suspendStarvation ? die.now + leastNanos : 0;
    die.reschedule();
  }

  /** Does what is due at {@link #nextEvent}. */
  public void step() {
    if (suspendsAt < endsAt) {
      long left = starved ? leftNanos : endsAt - die.now;
      halt();
      leftNanos = left;
    } else {
      die.matrix.program(address, data);
      stop();
    }
  }

  /** Stops at once, and says whether a program was in flight. */
  public boolean interrupt(@Nullable Outcome wanted, Dice dice, List<Supplier<String>> wounds) {
    boolean inFlight = data.length > 0;
    if (inFlight) {
      Outcome outcome = Outcomes.choose(wanted, CutPoint.Kind.PROGRAM, die.setup.faults, dice);
      wounds.add(die.matrix.tear(address, data, outcome, dice));
      stop();
    }
    return inFlight;
  }

  private boolean leaveOutWornBit(int block) {
    int end = address + data.length;
    for (int at = die.matrix.blocks.firstUnprogrammable(block, address, end); at < end; at++) {
      int bit = Integer.lowestOneBit(die.matrix.cells.get(at) & ~data[at - address]);
      if (bit != 0) {
        data[at - address] |= (byte) bit;
        return true;
      }
    }
    return false;
  }

  private void stop() {
    data = NOTHING;
    starvesUntil = 0;
    halt();
  }

  private void halt() {
    die.tally.programNanos += busyNanos();
    endsAt = Die.NEVER;
    suspendsAt = Die.NEVER;
    die.reschedule();
  }
}
