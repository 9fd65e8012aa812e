package dev.norkit.ftl.internal.space;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.index.Spill;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;

/**
 * Spreads the collector's work over time. Each write pays the share of the outstanding work that
 * its bytes are of the head's room, so the next head is ready just in time. Idle time pays in
 * advance.
 *
 * <p>An erase or a copy that is cut has to be made again, which costs a cycle. So each time a mount
 * finds such work, the volume grows more <i>cautious</i>: it then begins work only in idle time
 * that is long enough to finish it, or in a boot that has lasted.
 */
public final class Pacer {
  private static final int MAX_CAUTION = 8;
  private static final int CAUTION_PER_LOSS = 2;

  /** Work is done in lumps of at least this, as each costs a suspension of the erase. */
  private static final long LEAST_LUMP_NANOS = 500_000;

  /** A write pays at least this many times its own cost, for work that has no deadline. */
  private static final int LEAST_SHARE = 2;

  /** Work is paced this much faster than seems needed, as estimates can be low. */
  private static final double HASTE = 1.2;

  /** While static data waits to move, writes pay this many times the usual, to get a lead. */
  private static final double LEVELLING_SHARE = 1.6;

  /** How much longer than the average a write may take, to make up for those that paid less. */
  private static final double LEEWAY = 1.15;

  /** The average is over about this many writes. */
  private static final int WRITES_AVERAGED = 32;

  /** When there is nothing to do, the question is put again this many times for each segment. */
  private static final int LOOKS_PER_SEGMENT = 32;

  private final Log log;
  private final Flash flash;
  private final State state;
  private final Capacity capacity;
  private final Collector collector;
  private final Eraser eraser;
  private final Spill spill;
  private final long bootNanos;

  private long paidUpTo;

  /** The bytes that had been appended when there was last idle time, or -1. */
  private long idledAt = -1;

  /** What the last write appended, if it stored nothing. */
  private long deleteBytes;

  private int usualBytes;
  private double averageBytes;
  private long nextLook;

  /** Whether the collector had no step to take. It is asked again at the next look. */
  private boolean onlyEraseIsLeft;

  private double nanosPerByte;
  private long creditNanos;
  private int round;
  private int headsOpened;

  public Pacer(Log log, Capacity capacity, Collector collector, Spill spill) {
    this.spill = spill;
    this.log = log;
    this.flash = log.medium().flash;
    this.state = log.state();
    this.capacity = capacity;
    this.collector = collector;
    this.eraser = collector.eraser;
    this.bootNanos = flash.nanos();
  }

  public void booted(boolean workWasLost) {
    round = log.journal().lastRound();
    state.caution = Math.min(MAX_CAUTION, state.caution + (workWasLost ? CAUTION_PER_LOSS : 0));
  }

  /**
   * Does the share of the work that is due for what has been appended since the last call, and says
   * whether none is left.
   */
  public boolean afterWrite(long userBytes) {
    long appended = log.head().appendedBytes();
    long bytes = appended - paidUpTo;
    long besides = Math.max(3L * capacity.startCharge, capacity.usableBytes() / 256);
    usualBytes = (int) Math.min(userBytes + besides, log.layout().pageBytes);
    if (round != log.journal().lastRound()) {
      round = log.journal().lastRound();
      nextLook = 0;
      state.caution = Math.max(0, state.caution - (++headsOpened > 2 ? 1 : 0));
      collector.levelIfOverdue();
    }
    if (appended >= nextLook) {
      int lookBytes = Math.min(capacity.usableBytes() / LOOKS_PER_SEGMENT, log.head().room() / 4);
      nextLook = appended + lookBytes;
      onlyEraseIsLeft = false;
      nanosPerByte = canLeaveItToIdleTime(appended) ? 0 : price(bytes);
    }
    creditNanos += (long) (nanosPerByte * (double) bytes);
    averageBytes += ((double) bytes - averageBytes) / WRITES_AVERAGED;
    spill.suit((int) Math.max(averageBytes, (double) userBytes));
    // A delete is often one of several changes that the caller waits for together.
    long waitedFor = bytes + deleteBytes;
    deleteBytes = userBytes == 0 ? bytes : 0;
    long lump = userBytes == 0 ? 0 : Math.min(creditNanos, allowance(waitedFor, userBytes));
    if (nanosPerByte > 0 && lump >= LEAST_LUMP_NANOS) {
      boolean lasting = appended >= state.caution * (long) capacity.usableBytes() / 4;
      long start = flash.nanos();
      if (work(lump, new Collector.Permit(lasting && flash.suspendsErase(), lasting, false))) {
        creditNanos = 0;
        nanosPerByte = 0;
      } else {
        creditNanos -= flash.nanos() - start;
      }
    }
    paidUpTo = log.head().appendedBytes();
    return nanosPerByte == 0;
  }

  private boolean canLeaveItToIdleTime(long appended) {
    return idledAt >= 0
        && appended - idledAt < capacity.usableBytes() / 16
        && (log.head().room() > capacity.usableBytes() / (collector.needsErase() ? 3 : 16)
            || collector.isNextHeadErased());
  }

  /** The most that one write pays. One that has had to write index nodes has paid in that way. */
  private long allowance(long bytes, long userBytes) {
    double programNanos = (double) log.medium().nanosPerByte();
    double fair = Math.max(averageBytes, (double) userBytes) * (nanosPerByte + programNanos);
    return (long) (Math.max(LEEWAY * fair, 3.0 * LEAST_LUMP_NANOS) - (double) bytes * programNanos);
  }

  /** The nanoseconds of work that a byte written pays for. */
  private double price(long bytes) {
    long programNanos = Math.max(1, log.medium().nanosPerByte());
    long eraseNanos = flash.suspendsErase() ? eraseNanos() : 0;
    long nanos = collector.bytesToCopy() * programNanos;
    if (collector.needsErase()) {
      nanos += eraser.isBusy() ? eraser.remainingNanos() : eraseNanos;
    }
    long room = Math.max(Math.max(1, bytes), log.head().room() - log.layout().maxRecordBytes);
    // The middle segment is a typical one, as boot blocks lie at the ends.
    long typical = eraseNanos == 0 ? 0 : eraser.typicalNanos(log.segments().count() / 2);
    // Never paying less than the long-run rate builds a lead, against erases that come late.
    double least =
        Math.max(LEAST_SHARE * (double) programNanos, HASTE * typical / capacity.usableBytes());
    double price = Math.max(least, HASTE * (double) nanos / (double) room);
    if (collector.wantsToLevel()) {
      // The last census may be old, as none is taken while there are spares enough.
      int survivors = log.segments().logStart[log.head().segment()];
      int live = Math.min(collector.victims.expectedLive, survivors);
      long headNanos = typical + live * programNanos;
      int headBytes = Math.max(capacity.marginBytes, capacity.usableBytes() - live);
      price = Math.max(price, LEVELLING_SHARE * (double) headNanos / headBytes);
    }
    return price;
  }

  private long eraseNanos() {
    int dirty = log.segments().spareByWear(Segments.DIRTY, false);
    return eraser.typicalNanos(Math.max(0, dirty));
  }

  /** Uses idle time, and says whether all is done that can safely be begun. */
  public boolean idle(long budgetNanos) {
    long start = flash.nanos();
    while (true) {
      long left = budgetNanos - (flash.nanos() - start);
      long eraseNanos = eraseNanos();
      long copyNanos = 2L * capacity.usableBytes() * log.medium().nanosPerByte();
      boolean lasting =
          state.caution == 0 || (flash.nanos() - bootNanos) >> (2 * state.caution) >= eraseNanos;
      boolean erase = left >= eraseNanos || (lasting && flash.suspendsErase());
      Collector.Permit permit = new Collector.Permit(erase, lasting || left >= copyNanos, true);
      // A step may copy the largest record, and is not begun unless that would about fit.
      long stepNanos = log.layout().maxRecordBytes * log.medium().nanosPerByte();
      boolean mayStep = left > 0 && (left + LEAST_LUMP_NANOS >= stepNanos || left == budgetNanos);
      if (eraser.isBusy()) {
        eraser.work(0);
      }
      if (!(mayStep && (collector.anticipate(usualBytes) || collector.step(permit)))) {
        if (!eraser.isBusy() || left <= 0) {
          paidUpTo = log.head().appendedBytes();
          idledAt = budgetNanos > 0 ? paidUpTo : idledAt;
          return mayStep;
        }
        eraser.work(left);
      }
    }
  }

  /** Works for about some time, and says whether it ran out of work. */
  private boolean work(long budgetNanos, Collector.Permit permit) {
    long start = flash.nanos();
    if (eraser.isBusy()) {
      eraser.work(0);
    }
    // A step is not begun if one as long as the last would overrun.
    for (long spent = 0, last = 0; spent + last < budgetNanos; ) {
      onlyEraseIsLeft = (onlyEraseIsLeft && eraser.isBusy()) || !collector.step(permit);
      if (onlyEraseIsLeft) {
        if (!eraser.isBusy()) {
          return true;
        }
        eraser.work(budgetNanos - spent);
      }
      last = flash.nanos() - start - spent;
      spent += last;
    }
    return false;
  }
}
