package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import org.jspecify.annotations.Nullable;

/**
 * Keeps erased blocks ready by collecting, levelling and erasing in small steps: a share after each
 * write, in proportion to its size, or as much as idle time allows.
 */
final class Housekeeper {
  /** The bytes that a write may copy for each of its own. At least one record is allowed. */
  private static final int COPY_SHARE = 7;

  /** The erase time that a write pays, in halves of what its own bytes take to erase. */
  private static final int ERASE_HALVES = 3;

  private static final int URGENT_ERASE_HALVES = 6;

  /** A first guess, as slow as any of the parts. Copying measures the real figure. */
  private static final long PROGRAM_NANOS_PER_BYTE = 12_000;

  private final Flash flash;
  private final Layout layout;
  private final Blocks blocks;
  private final Space space;
  private final Head head;
  private final Mover mover;
  private final Eraser eraser;
  private final Leveller leveller;
  private final Collector collector;

  private final long eraseNanosPerByte;
  private final long longestEraseNanos;
  private long programNanosPerByte = PROGRAM_NANOS_PER_BYTE;

  /** No background erase starts before this time; see {@link #awake}. */
  private long awakeAt;

  private boolean awakeBeforeWrite;
  private long waitsBeforeWrite;

  /** The worn block that is being filled with static data. */
  private @Nullable Block parking;

  /** Whether static data is due to be parked, and waits only for room. */
  private boolean wantsRoomToPark;

  /** Whether it lags so much that the next block is left for the collector to open. */
  private boolean overdue;

  /** A large write would fill the worn block itself, and takes long anyway. */
  private boolean writeIsLarge;

  /** Looking for a victim is not tried again until this many bytes have been written. */
  private long pauseBytes;

  /** The last idle time, less the shares of the writes since. While it lasts they pay nothing. */
  private long idleNanos;

  private long bytesSinceIdle;

  Housekeeper(Engine engine) {
    flash = engine.medium.flash;
    layout = engine.medium.layout;
    blocks = engine.blocks;
    space = engine.space;
    head = engine.head;
    mover = engine.mover;
    eraser = engine.eraser;
    leveller = engine.leveller;
    collector = engine.collector;
    long total = 0;
    long longest = 0;
    for (Block block : blocks.all) {
      total += flash.typicalEraseNanos(block.number);
      longest = Math.max(longest, flash.typicalEraseNanos(block.number));
    }
    eraseNanosPerByte = total / flash.geometry().sizeBytes() + 1;
    longestEraseNanos = longest;
  }

  /** Starts the wait before the first background erase, a long one if the last was cut. */
  void boot() {
    boolean wasCut = blocks.leastWorn(b -> b.state == Block.State.DIRTY && !b.labelled) != null;
    awakeAt = flash.nanos() + (wasCut ? 16 * longestEraseNanos : shortWaitNanos());
  }

  private long shortWaitNanos() {
    return longestEraseNanos / 64;
  }

  /** A device that wakes, writes and switches off would waste a cycle on each erase it began. */
  private boolean awake() {
    return flash.nanos() >= awakeAt;
  }

  /** Whether background work can be counted on to move static data. */
  private boolean canLevel() {
    // Parked between writes, static data takes a seventh more room than it does packed.
    long spread = idleNanos > 0 ? 0 : leveller.staticBytes() / COPY_SHARE;
    return awake() && !writeIsLarge && space.available() >= 5L * space.reserve() / 2 + spread;
  }

  /** By how many thresholds static data may lag before a write stops to move it. */
  int patience() {
    return canLevel() ? 3 : 1;
  }

  /** The block to open next: the least worn, unless static data is due to be parked. */
  Block nextBlock() {
    overdue = leveller.destination(Block::isEmpty, patience()) != null;
    Block worn = leveller.destination(b -> b.state == Block.State.ERASED, 1);
    Block cold = worn == null ? null : leveller.victimFor(worn);
    wantsRoomToPark &= canLevel() && leveller.destination(Block::isEmpty, 1) != null;
    if (worn != null && cold != null && canLevel() && !head.isProvisional()) {
      // Writes go on meanwhile and take a share of the block, so a full one spills over.
      int spill = Math.max(0, cold.liveBytes + cold.liveBytes / 4 - blocks.usable(worn));
      wantsRoomToPark =
          space.slack() < blocks.usable(worn) + Math.min(spill, space.reserve() / 4)
              || blocks.erasedBytes() - blocks.usable(worn) < space.reserve();
      if (!wantsRoomToPark) {
        parking = worn;
        return worn;
      }
    }
    return eraser.take();
  }

  void beforeWrite(long bytes) {
    writeIsLarge = bytes > space.reserve() / 8;
    awakeBeforeWrite = awake();
    waitsBeforeWrite = eraser.waits;
  }

  /** Does one write's share: copying or erasing, but not both. */
  void afterWrite(long bytes) {
    if (!awakeBeforeWrite && eraser.waits != waitsBeforeWrite) {
      // The device was kept on by that erase, which says nothing of how long it means to stay.
      awakeAt = Math.max(awakeAt, flash.nanos() + shortWaitNanos());
    }
    long share = bytes * eraseNanosPerByte / 2;
    pauseBytes -= bytes;
    idleNanos = cannotWaitForIdle() ? 0 : Math.max(0, idleNanos - share * URGENT_ERASE_HALVES);
    bytesSinceIdle += bytes;
    if (idleNanos > 0) {
      return;
    }
    releaseDead();
    if (isEraseUrgent() && beginErase(0)) {
      eraser.work(share * URGENT_ERASE_HALVES);
    } else if (!copy(Math.max(layout.maxRecord, COPY_SHARE * bytes)) && beginErase(0)) {
      boolean behind = mover.victim() != null || wantsRoomToPark;
      eraser.work(share * (behind ? URGENT_ERASE_HALVES : ERASE_HALVES));
    }
  }

  /** However long the last idle time was, it left only so much room for a burst of writes. */
  private boolean cannotWaitForIdle() {
    return idleNanos > 0
        && bytesSinceIdle > space.reserve() / 4
        && (isEraseUrgent() || parking != null || space.slack() < wantedSlack(space.reserve()));
  }

  private boolean isEraseUrgent() {
    return blocks.erasedBytes() + head.room() < space.reserve();
  }

  /** Works until all is done, which it reports, or the time is up. */
  boolean idle(long budgetNanos) {
    long began = flash.nanos();
    writeIsLarge = false;
    bytesSinceIdle = 0;
    boolean stuck = false;
    for (long left = budgetNanos;
        left > 0 && !stuck;
        left = budgetNanos - (flash.nanos() - began)) {
      if (releaseDead()) {
        continue;
      }
      boolean ready = blocks.erasedBytes() > 0 || head.room() >= layout.maxRecord;
      long allowance = Math.min(left / programNanosPerByte, layout.maxRecord);
      if (!(isEraseUrgent() && beginErase(left)) && ready && copy(allowance)) {
        continue;
      }
      stuck = !beginErase(left);
      eraser.work(budgetNanos - (flash.nanos() - began));
    }
    boolean tooShort =
        mover.victim() != null && budgetNanos < layout.maxRecord * programNanosPerByte;
    idleNanos = tooShort ? 0 : Math.max(idleNanos, budgetNanos);
    return stuck && !tooShort && !wantsErase();
  }

  /** Releases one block that has nothing live, so that mounting need not read it. */
  private boolean releaseDead() {
    Block open = head.block();
    if (!blocks.mayHaveDead) {
      return false;
    }
    for (Block block : blocks.all) {
      if (block.state == Block.State.USED && block.liveBytes == 0 && block != open) {
        if (block == mover.victim()) {
          mover.stop();
        }
        eraser.release(block);
        return true;
      }
    }
    blocks.mayHaveDead = false;
    return false;
  }

  private boolean wantsErase() {
    return blocks.dirtyCount() > 0 && blocks.erasedBytes() < 2L * space.reserve();
  }

  /** Starts an erase if one is wanted, and says whether one is in hand. */
  private boolean beginErase(long timeNanos) {
    if (!eraser.isBusy() && wantsErase() && (awake() || timeNanos / 2 >= longestEraseNanos)) {
      Block block = eraser.nextDirty();
      if (block != null) {
        eraser.start(block, true);
      }
    }
    return eraser.isBusy();
  }

  /** Copies up to some bytes, and says whether it got anywhere. */
  private boolean copy(long allowance) {
    long left = allowance;
    for (Block victim = victim(); victim != null && left > 0; victim = victim()) {
      if (victim.liveBytes == 0) {
        mover.stop();
        eraser.release(victim);
        return true;
      }
      if (!space.canWrite(Math.min(victim.liveBytes, layout.maxRecord))) {
        pause();
        break;
      }
      boolean mayOpen = blocks.erasedBytes() > 0 && !mover.isLevelling() && !overdue;
      long began = flash.nanos();
      int bytes =
          mover.step(victim, (int) Math.min(left, mayOpen ? layout.maxRecord : head.room()));
      if (bytes == 0) {
        if (mover.isLevelling() && head.room() < Math.min(left + 1, layout.maxRecord)) {
          stopParking();
        }
        break;
      }
      if (bytes > layout.maxPayload / 2) {
        programNanosPerByte = (flash.nanos() - began) / bytes + 1;
      }
      left -= bytes;
    }
    return left < allowance;
  }

  /** The block to copy from, chosen now if need be. */
  private @Nullable Block victim() {
    if (parking != null && parking != head.block()) {
      stopParking();
    }
    if (parking != null && !mover.isLevelling()) {
      Block cold = leveller.victimFor(parking);
      if (cold == null) {
        parking = null;
      } else {
        mover.begin(cold, true);
      }
    }
    if (mover.victim() == null && pauseBytes <= 0 && space.slack() < wantedSlack(space.reserve())) {
      int slack = space.slack();
      Block rich = collector.richest(b -> b != head.block() && b.liveBytes <= slack);
      if (rich == null
          || space.gain(rich) < rich.size() / 16
          || slack >= wantedSlack(rich.liveBytes)) {
        pause();
      } else {
        mover.begin(rich, false);
      }
    }
    return mover.victim();
  }

  /**
   * The slack at which copying some bytes must start, to end in time while writes go on. The later
   * it starts, the less is still live. Parking needs two blocks to spare.
   */
  private long wantedSlack(int copyBytes) {
    long wanted = wantsRoomToPark ? 2L * space.reserve() : (5L * copyBytes + space.reserve()) / 4;
    return Math.min(wanted, 2 * space.available() / 3);
  }

  /** What is left of the victim waits for the next worn block, rather than join the hot data. */
  private void stopParking() {
    parking = null;
    if (mover.isLevelling()) {
      mover.stop();
    }
  }

  private void pause() {
    parking = null;
    mover.stop();
    pauseBytes = space.reserve() / 16;
  }
}
