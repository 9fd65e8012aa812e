package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.index.Spill;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;

/**
 * Gives a write what it cannot do without: room in the head, and entries in the table. Whatever the
 * collector has not prepared is done here and now. Each method may throw {@link Failures.NoRoom}.
 */
public final class Allocator {
  /** Enough table entries to delete one file and create another. */
  private static final int ENTRIES_IN_HAND = 16;

  private final Log log;
  private final Layout layout;
  private final Segments segments;
  private final Head head;
  private final Journal journal;
  private final Capacity capacity;
  private final Spill spill;
  private final Census census;
  private final Victims victims;
  private final Eraser eraser;
  private final Compactor compactor;

  Allocator(
      Log log,
      Capacity capacity,
      Spill spill,
      Census census,
      Victims victims,
      Eraser eraser,
      Compactor compactor) {
    this.log = log;
    this.layout = log.layout();
    this.segments = log.segments();
    this.head = log.head();
    this.journal = log.journal();
    this.capacity = capacity;
    this.spill = spill;
    this.census = census;
    this.victims = victims;
    this.eraser = eraser;
    this.compactor = compactor;
  }

  /** Makes sure that some bytes can be appended. The table stays as it is. */
  public void makeRoom(int bytes) {
    long tried = 0;
    // Each try compacts another segment or blames one, and blame retires at the second time.
    for (int tries = 0; head.isTorn() || head.room() < bytes; tries++) {
      if (tries > 4 * segments.count()) {
        throw new Failures.NoRoom();
      }
      tried |= nextHead(bytes, tried);
    }
    journal.checkpointIfDue(bytes, false);
  }

  /** Replaces a torn head for a mount, which should not wait for a census if it can help it. */
  public void replaceHead() {
    if (segments.spareCount() > 1 && victims.ready(capacity.marginBytes, -1) == Segments.NONE) {
      openSpare(0);
    }
    makeRoom(0);
  }

  /** Spills until the table has some spare entries. */
  public void makeEntries(int count) {
    while (journal.table.spare() < count) {
      spill(-1);
    }
  }

  /** The spare entries that keep a small batch from waiting for several spills. */
  public int entriesInHand() {
    return Math.min(ENTRIES_IN_HAND, layout.tableEntries / 4);
  }

  public void emptyTable() {
    makeEntries(journal.table.spare() + journal.table.count());
  }

  /** Rewrites the tree's path to a key, or with -1 to wherever the next entries belong. */
  void spill(long key) {
    for (int bytes = spill.usualBytes(); ; ) {
      makeRoom(bytes);
      bytes = head.room() + layout.nodeBytes;
      try {
        if (key < 0) {
          spill.step();
        } else {
          spill.rewriteFrom(key);
        }
        return;
      } catch (Failures.HeadFull e) {
        // Nodes split, so the step is made again in a head with more room.
      }
    }
  }

  /** The room for which a ready segment is worth opening. */
  int worthOpening() {
    int best = census.isDone() ? victims.emptiest(~victims.inPhase(Segments.CLOSED)) : -1;
    return Math.max(capacity.marginBytes, victims.garbage(best) / 2);
  }

  /** Whether the next head should be an empty spare, with no compaction. */
  boolean prefersSpare(int victim) {
    int spares = segments.spareCount() + (compactor.isBusy() ? 1 : 0);
    return spares > victims.sparesWanted()
        || (spares > victims.leastSpares
            && census.isDone()
            && victims.garbage(victim) < capacity.usableBytes() / 4);
  }

  /** Tries to open a new head, and returns a bit for each segment that is not worth compacting. */
  private long nextHead(int bytes, long tried) {
    int needed = bytes + journal.checkpointBytes(!journal.isStaging());
    int ready = victims.ready(Math.max(needed, worthOpening()), compactor.victim());
    if (ready != Segments.NONE) {
      open(ready, 0);
      return 1L << ready;
    }
    // A compaction under way has taken a spare, and will give one back.
    if (segments.spareCount() + (compactor.isBusy() ? 1 : 0) > victims.sparesWanted()) {
      return openSpare(0);
    }
    if (compactor.isBusy()) {
      return finishCopy() ? 1L << compactor.target() : 0;
    }
    census.count();
    long empties = victims.empties();
    int victim = victims.emptiest(tried);
    if (empties != 0 || prefersSpare(victim)) {
      return openSpare(empties);
    }
    // The census errs on the high side, so even a segment that seems too full is worth a try.
    if (victims.garbage(victim) + census.live(Math.max(0, victim)) / 4 < needed || victim < 0) {
      if (segments.spareCount() > 1) {
        return openSpare(0);
      }
      throw new Failures.NoRoom();
    }
    int target = takeFree(false);
    long suspects = log.state().suspect | log.state().retired;
    if (openCopy(victim, target)) {
      return 1L << target;
    }
    return suspects == (log.state().suspect | log.state().retired) ? 1L << victim : 0;
  }

  /** Finishes the compaction that is under way, and says whether it took its victim's place. */
  boolean finishCopy() {
    while (compactor.isBusy()) {
      if (compactor.step()) {
        return commitCopy(Segments.READY);
      }
    }
    return false;
  }

  boolean commitCopy(byte phase) {
    int victim = compactor.victim();
    boolean committed = compactor.commit(phase);
    if (committed) {
      census.moved(victim, compactor.target());
    }
    return committed;
  }

  /**
   * Compacts a victim into a free segment and makes that the head, in one atomic step. If the last
   * change is in doubt, what is live is in doubt too, until the new checkpoint settles both.
   */
  boolean openCopy(int victim, int target) {
    compactor.begin(victim, target);
    while (!compactor.step()) {
      if (!compactor.isBusy()) {
        return false;
      }
    }
    if (head.roomIn(target) < journal.checkpointBytes(!journal.isStaging()) || !open(target, 0)) {
      compactor.abandon();
      return false;
    }
    return commitCopy(Segments.HEAD);
  }

  int takeFree(boolean mostWorn) {
    int free = eraser.takeFree(mostWorn);
    if (free == Segments.NONE) {
      throw new Failures.NoRoom();
    }
    return free;
  }

  /** Opens an empty segment, and gives up some that hold nothing live. */
  private long openSpare(long empties) {
    if (segments.spareCount() == 0 && !head.isTorn()) {
      // The spare has failed. These hold nothing at any boot, so they need no record of it.
      release(empties & ~victims.inPhase(Segments.HEAD));
    }
    int target = takeFree(false);
    return openEmpty(target, empties & ~(1L << target)) ? 1L << target : 0;
  }

  /** Makes a free segment the head. */
  public boolean openEmpty(int target, long empties) {
    try {
      segments.take(target);
      segments.stamp(
          target,
          segments.unusedLogical(),
          Segments.firstGeneration(journal.lastRound()),
          layout.headerBytes,
          0);
      if (open(target, empties)) {
        return true;
      }
    } catch (Failures.ProgramFailed e) {
      segments.blame(target);
    }
    segments.phase[target] = Segments.DIRTY;
    segments.spoil(target);
    return false;
  }

  /** Makes a stamped segment the head. If it fails, the log is left torn. */
  private boolean open(int target, long empties) {
    long oldHead = victims.inPhase(Segments.HEAD);
    long logicals = log.state().logicals;
    for (int segment = 0; segment < segments.count(); segment++) {
      if (((empties >> segment) & 1) != 0 && segments.inUse(segment)) {
        log.state().logicals &= ~(1L << segments.logical[segment]);
      }
    }
    log.state().logicals |= 1L << segments.logical[target];
    // A segment that has been filled without a failure is in the clear.
    log.state().suspect &= ~(oldHead & ~segments.ailing);
    try {
      journal.open(target);
    } catch (Failures.ProgramFailed e) {
      log.state().logicals = logicals;
      segments.latchOrRetire(target, layout.cancelledAt);
      segments.phase[target] = segments.inUse(target) ? Segments.CLOSED : Segments.FILLING;
      return false;
    }
    segments.install(target, Segments.HEAD);
    segments.latchOrRetire(target, layout.confirmedAt);
    if (oldHead != 0) {
      segments.phase[Long.numberOfTrailingZeros(oldHead)] = Segments.CLOSED;
      segments.markIfPossible(Long.numberOfTrailingZeros(oldHead), layout.supersededAt);
    }
    release(empties);
    census.forget();
    return true;
  }

  /** Gives up the segments in a mask. They hold nothing live, so no mount needs to learn of it. */
  void release(long mask) {
    for (int segment = 0; segment < segments.count(); segment++) {
      if (((mask >> segment) & 1) != 0 && segments.inUse(segment)) {
        segments.release(segment);
        segments.spoil(segment);
      }
    }
  }
}
