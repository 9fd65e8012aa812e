package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.index.Spill;
import dev.norkit.ftl.internal.index.Tree;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import java.util.Arrays;

/**
 * The garbage collector: one function, {@link #step}, that does the most pressing piece of work.
 * Its aim is that the next head is ready before the present one is full, and that wear stays level.
 * {@link Pacer} decides how many steps each write pays for.
 */
public final class Collector {
  /** What work may begin. Work that a power cut would waste needs permission. */
  record Permit(boolean erase, boolean copy, boolean idle) {}

  public final Allocator allocator;
  public final Eraser eraser;

  final Census census;
  final Victims victims;
  final Compactor compactor;
  final Joiner joiner;

  private final Log log;
  private final Segments segments;
  private final Journal journal;
  private final Capacity capacity;
  private final Tree tree;
  private final Index index;

  /** The round for which the fields below hold. */
  private int round;

  private boolean compactedThisRound;
  private boolean drainedThisRound;
  private long chargedAtCensus;

  /** What joining should gain, to keep the waste of small pieces below twice the garbage. */
  private long joinDebt;

  private int joinLaps;
  private boolean levelling;
  private long levellingBytes;

  public Collector(Log log, Capacity capacity, Tree tree, Index index, Spill spill) {
    this.log = log;
    this.segments = log.segments();
    this.journal = log.journal();
    this.capacity = capacity;
    this.tree = tree;
    this.index = index;
    eraser = new Eraser(log);
    census = new Census(log, tree, index);
    victims = new Victims(log, capacity, census);
    compactor = new Compactor(log, index);
    joiner = new Joiner(log, capacity, tree, index);
    allocator = new Allocator(log, capacity, spill, census, victims, eraser, compactor);
  }

  public long levellingBytes() {
    return levellingBytes;
  }

  public long collectionBytes() {
    return compactor.copiedBytes() + joiner.writtenBytes() - levellingBytes;
  }

  /** Counts the live bytes of each segment, without disturbing the work under way. */
  public boolean countLive(int[] bytes) {
    Census own = new Census(log, tree, index);
    own.count();
    Arrays.setAll(bytes, own::live);
    return true;
  }

  /** Gives up the work under way, as the index that it relies on is about to be replaced. */
  public void settleDown() {
    eraser.finish();
    if (compactor.isBusy()) {
      compactor.abandon();
    }
    census.forget();
    joiner.draining = Segments.NONE;
    joinDebt = 0;
  }

  /** Does one bounded piece of work, and says whether there was any. It waits for no erase. */
  boolean step(Permit permit) {
    noticeChanges();
    if (!eraser.isBusy() && permit.erase() && startErase(permit.idle())) {
      return true;
    }
    if (compactor.isBusy()) {
      copyStep();
      return true;
    }
    if (!census.isDone() && wantsCensus(permit.idle())) {
      census.step();
      if (census.isDone()) {
        actOnCensus();
      }
      return true;
    }
    if (joiner.draining != Segments.NONE || joinDebt > 0) {
      joinStep(false);
      return true;
    }
    return permit.copy() && beginCopy(permit.idle());
  }

  private void noticeChanges() {
    if (round != journal.lastRound()) {
      round = journal.lastRound();
      compactedThisRound = false;
      drainedThisRound = false;
    }
    if (census.isDone() && hasFreedASegment()) {
      census.forget();
    }
  }

  private boolean hasFreedASegment() {
    chargedAtCensus = Math.max(chargedAtCensus, journal.chargedBytes);
    return chargedAtCensus - journal.chargedBytes >= capacity.usableBytes() / 2;
  }

  private boolean startErase(boolean idle) {
    int dirty = segments.spareByWear(Segments.DIRTY, false);
    boolean wanted = idle || Long.bitCount(victims.inPhase(Segments.FREE)) < 2;
    if (dirty != Segments.NONE && wanted) {
      eraser.start(dirty);
    }
    return dirty != Segments.NONE && wanted;
  }

  /** Idle time looks for empty segments early, but not in a boot that has hardly written. */
  private boolean wantsCensus(boolean idle) {
    return !hasNextHead()
        || segments.spareCount() < victims.sparesWanted()
        || (idle
            && (log.head().appendedBytes() > capacity.usableBytes() / 4 || hasFreedASegment()));
  }

  private void actOnCensus() {
    chargedAtCensus = journal.chargedBytes;
    long live = census.total();
    log.state().liveBytes = live;
    long garbage = capacity.liveLimit(segments.soundCount()) - live;
    long waste = live - journal.chargedBytes;
    joinDebt = Math.min(waste, waste / 2 - garbage);
    joinLaps = 0;
    long closed = victims.inPhase(Segments.CLOSED);
    if ((victims.empties() & closed) != 0) {
      allocator.release(victims.empties() & closed);
      if (log.head().room() >= journal.stateBytes()) {
        journal.writeState();
      }
    }
    int emptiest = victims.emptiest(victims.inPhase(Segments.HEAD));
    victims.expectedLive = capacity.usableBytes() - victims.garbage(emptiest);
    if (segments.spareCount() < victims.sparesWanted()
        && emptiest != Segments.NONE
        && joiner.draining == Segments.NONE
        && !drainedThisRound
        && (segments.spareCount() > 0 || victims.expectedLive < log.head().room())) {
      drainedThisRound = true;
      joiner.draining = segments.logical[emptiest];
      joiner.restart();
    }
  }

  /** Moves a node or a piece, if the next one needs it. */
  void joinStep(boolean thorough) {
    int holder = joiner.draining < 0 ? Segments.NONE : segments.holderOf(joiner.draining);
    if (holder == Segments.NONE || segments.phase[holder] == Segments.HEAD) {
      joiner.draining = Segments.NONE; // It is gone, or was compacted to make room.
    }
    long key = joiner.nextNodeToMove();
    if (key >= 0) {
      allocator.spill(key);
    } else if (joiner.nextPiece(thorough)) {
      allocator.makeEntries(2);
      allocator.makeRoom(joiner.recordBytes());
      joinDebt -= joiner.rewrite();
    }
    if (joiner.isAtEnd() && !thorough) {
      if (joiner.draining != Segments.NONE) {
        joiner.draining = Segments.NONE;
        census.forget();
      }
      joinDebt = ++joinLaps > 1 ? 0 : joinDebt;
      joiner.restart();
    }
  }

  boolean hasNextHead() {
    int best = census.isDone() ? victims.emptiest(~victims.inPhase(Segments.CLOSED)) : -1;
    return allocator.prefersSpare(best)
        || victims.ready(allocator.worthOpening(), compactor.victim()) != Segments.NONE;
  }

  private boolean beginCopy(boolean idle) {
    boolean hasNext = hasNextHead();
    int victim = victims.ailing();
    levelling = false;
    if (victim == Segments.NONE && !hasNext && !compactedThisRound && census.isDone()) {
      victim = victims.next();
      // The later it is copied, the less of it is still live.
      int eighth = capacity.usableBytes() / 8;
      int room = log.head().room();
      boolean due =
          wantsToLevel()
              || (idle
                  ? victims.expectedLive < eighth || room < eighth + capacity.marginBytes
                  : room < victims.expectedLive + 2 * eighth);
      victim = due && victims.garbage(victim) >= capacity.marginBytes ? victim : Segments.NONE;
      compactedThisRound = victim != Segments.NONE && hasFree();
    } else if (victim == Segments.NONE && hasNext && canSpareAFreeSegment()) {
      victim = victims.lagging(1);
      levelling = true;
    }
    if (victim == Segments.NONE || !hasFree()) {
      return false;
    }
    if (!census.isDone()) {
      census.forget();
    }
    segments.ailing &= ~(1L << victim);
    compactor.begin(victim, segments.spareByWear(Segments.FREE, levelling));
    return true;
  }

  /** Whether levelling would leave the next head a segment. */
  private boolean canSpareAFreeSegment() {
    return Long.bitCount(victims.inPhase(Segments.FREE)) > 1
        || victims.ready(allocator.worthOpening(), Segments.NONE) != Segments.NONE;
  }

  /** Whether the next head could be opened at once. */
  boolean isNextHeadErased() {
    int spares = segments.spareCount() + (compactor.isBusy() ? 1 : 0);
    return victims.ready(allocator.worthOpening(), compactor.victim()) != Segments.NONE
        || (hasFree() && spares > victims.sparesWanted());
  }

  /** Does now what a write of some size would otherwise have to, and says whether it had to. */
  boolean anticipate(int bytes) {
    long before = log.head().appendedBytes();
    boolean canMoveOn = isNextHeadErased();
    if (journal.table.spare() < allocator.entriesInHand()) {
      if (canMoveOn || log.head().room() > capacity.marginBytes) {
        allocator.spill(-1);
      }
    } else if (canMoveOn && (segments.ailing & victims.inPhase(Segments.HEAD)) != 0) {
      log.head().tear(); // Only a closed segment can be copied.
      allocator.makeRoom(0);
    } else if (canMoveOn || log.head().room() >= bytes) {
      allocator.makeRoom(bytes);
      journal.checkpointIfDue(bytes, true);
    }
    return log.head().appendedBytes() != before;
  }

  boolean wantsToLevel() {
    return (compactor.isBusy() && levelling) || victims.lagging(1) != Segments.NONE;
  }

  boolean hasFree() {
    return segments.spareByWear(Segments.FREE, false) != Segments.NONE;
  }

  private void copyStep() {
    long before = compactor.copiedBytes();
    if (compactor.step()) {
      allocator.commitCopy(Segments.READY);
    }
    levellingBytes += levelling ? compactor.copiedBytes() - before : 0;
  }

  /** Whether an erase stands between now and the next head. */
  boolean needsErase() {
    return !hasFree()
        && !(compactor.isBusy() && !levelling)
        && victims.ready(allocator.worthOpening(), compactor.victim()) == Segments.NONE;
  }

  /** The bytes that still have to be copied or joined before the head is full. */
  long bytesToCopy() {
    long bytes = Math.max(0, joinDebt) * 3;
    // Looking through a victim takes about as long as copying an eighth of it.
    long look = capacity.usableBytes() / 8;
    if (compactor.isBusy() && !(levelling && hasNextHead() && !needsErase())) {
      long live = levelling ? capacity.usableBytes() : victims.expectedLive;
      bytes += (long) (compactor.remaining() * (double) (live + look));
    }
    boolean coming = compactor.isBusy() && !levelling;
    return bytes + (coming || hasNextHead() ? 0 : victims.expectedLive + look);
  }

  /** Moves static data at once, if no time has been found to do it by steps. */
  void levelIfOverdue() {
    // Steps get there in the end, unless they are not taken or the volume is nearly full.
    int patience =
        victims.worksLate() || victims.expectedLive > capacity.usableBytes() * 7 / 8 ? 2 : 5;
    int victim = compactor.isBusy() ? Segments.NONE : victims.lagging(patience);
    int target = victim == Segments.NONE ? Segments.NONE : eraser.takeFree(true);
    if (target != Segments.NONE) {
      census.forget();
      levelling = true;
      compactor.begin(victim, target);
      while (compactor.isBusy()) {
        copyStep();
      }
    }
  }

  /**
   * Makes sure that what is live leaves room for some more bytes, by joining small pieces if need
   * be. Usually the bound in the state shows that at once.
   */
  public void prepare(long bytes) {
    long limit = capacity.liveLimit(segments.soundCount()) - bytes;
    long inUse = (segments.soundCount() - segments.spareCount()) * (long) capacity.usableBytes();
    if (Math.min(log.state().liveBytes, inUse) > limit) {
      census.count();
      long live = census.total();
      long waste = live - journal.chargedBytes;
      if (live > limit && waste > 0) {
        // A little more than is needed, so that the next write does not have to count again.
        long wanted = Math.min(waste, live - limit + capacity.updateBytes);
        live -= joinNow(wanted) ? wanted : waste;
        census.forget();
      }
      log.state().liveBytes = live;
    }
    log.state().liveBytes += bytes;
  }

  /** Joins until some bytes are gained, and says whether they were. */
  private boolean joinNow(long bytes) {
    joinDebt = bytes;
    for (int lap = 0; lap < 2 && joinDebt > 0; lap++) {
      while (joinDebt > 0 && !joiner.isAtEnd()) {
        joinStep(true);
      }
      if (joiner.isAtEnd()) {
        joiner.draining = Segments.NONE;
        joiner.restart();
      }
    }
    boolean gained = joinDebt <= 0;
    joinDebt = 0;
    if (!gained) {
      allocator.emptyTable(); // Names move into the leaves.
    }
    return gained;
  }
}
