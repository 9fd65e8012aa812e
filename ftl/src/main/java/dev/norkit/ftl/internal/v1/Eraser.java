package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import org.jspecify.annotations.Nullable;

/** Takes blocks from used to erased: spoil, note the count, erase, check, label. */
final class Eraser {
  /** How much of an erased block is checked between looks at the clock. */
  private static final int CHECK_BYTES = 2048;

  private final Medium medium;
  private final Flash flash;
  private final Blocks blocks;
  private final WearNotes notes;
  private final Label label;
  private final byte[] header;

  private @Nullable Block erasing;

  /** How far the block is known to be blank, or -1 while the chip is at work. */
  private int checkedTo;

  /** How often a caller has had to wait for an erase. */
  long waits;

  Eraser(Medium medium, Blocks blocks, WearNotes notes, Label label) {
    this.medium = medium;
    this.flash = medium.flash;
    this.blocks = blocks;
    this.notes = notes;
    this.label = label;
    this.header = new byte[medium.layout.spoiledAt];
  }

  /** Takes a block with no live bytes out of the log. */
  void release(Block block) {
    discard(block);
    noteNext();
  }

  /** The first half of {@link #release}, which writes no record. */
  void discard(Block block) {
    block.needsSpoiling = true;
    block.maybeCut = !block.labelled;
    blocks.set(block, Block.State.DIRTY);
    notes.excuse(); // This block may hold the present excuse.
    spoil(block);
  }

  /** Notes the next erase early, as the head may be full by the time that it starts. */
  void noteNext() {
    Block next = nextDirty();
    if (next != null) {
      notes.cover(next);
    } else if (notes.isStale()) {
      notes.write(null);
    }
  }

  /** Makes sure that a dirty block's header is never believed again, or retires the block. */
  void spoil(Block block) {
    try {
      if (block.needsSpoiling) {
        medium.mark(block, medium.layout.spoiledAt);
        // Half an erase can undo the mark, but cannot put the stamp's CRC back.
        medium.mark(block, medium.layout.stampAt + Stamp.CRC_AT);
        block.needsSpoiling = false;
      }
    } catch (BlockFailure failure) {
      block.needsSpoiling = false;
      block.mayReturn = true;
    }
    if (block.failed) {
      blocks.set(block, Block.State.RETIRED);
    }
  }

  /** The block to erase next: one whose last erase may have been cut, or else the least worn. */
  @Nullable Block nextDirty() {
    Block cut = blocks.leastWorn(b -> b.state == Block.State.DIRTY && b.maybeCut);
    return cut != null ? cut : blocks.leastWorn(b -> b.state == Block.State.DIRTY);
  }

  boolean isBusy() {
    return erasing != null;
  }

  /** Starts an erase in the background, having noted the block's count if {@code note}. */
  void start(Block block, boolean note) {
    if (note) {
      notes.cover(block);
    }
    spoil(block);
    if (block.state == Block.State.DIRTY) {
      block.maybeCut = true;
      notes.excuse();
      flash.startErase(block.number);
      blocks.set(block, Block.State.ERASING);
      block.labelled = false;
      block.eraseCount = Math.max(block.eraseCount, block.eraseCount + 1);
      erasing = block;
      checkedTo = -1;
    }
  }

  /** Works on the erase in hand, if any, for about the given time. */
  void work(long budgetNanos) {
    Block block = erasing;
    if (block == null) {
      return;
    }
    long began = flash.nanos();
    try {
      if (checkedTo < 0) {
        if (!flash.awaitErase(block.number, budgetNanos)) {
          return;
        }
        checkedTo = block.start;
      }
      // A worn cell can stay at zero through an erase that reports success.
      while (checkedTo < block.end && !block.failed) {
        if (flash.nanos() - began > budgetNanos) {
          return;
        }
        int to = Math.min(block.end, checkedTo + CHECK_BYTES);
        block.failed = medium.firstWritten(checkedTo, to) < to;
        checkedTo = to;
      }
      if (!block.failed) {
        label.encode(block.start, block.eraseCount, header);
        medium.program(block, block.start, header, 0, header.length);
        block.labelled = true;
        block.maybeCut = false;
      }
    } catch (FlashException.Failed | FlashException.TimedOut | BlockFailure e) {
      block.failed = true;
    }
    erasing = null;
    if (block.failed) {
      medium.fail(block);
    }
    blocks.set(block, block.failed ? Block.State.RETIRED : Block.State.ERASED);
  }

  /** Gets a given empty block erased now, and says whether that worked. */
  boolean eraseNow(Block block, boolean note) {
    if (block.state != Block.State.ERASED) {
      waits++;
      work(Long.MAX_VALUE);
    }
    if (block.state == Block.State.DIRTY) {
      start(block, note);
      work(Long.MAX_VALUE);
    }
    return block.state == Block.State.ERASED;
  }

  /**
   * The least worn erased block, after waiting for an erase if there is none. This is called in the
   * middle of an append, so it writes no notes.
   */
  Block take() {
    while (true) {
      Block block = blocks.leastWornErased();
      if (block != null) {
        return block;
      }
      Block next = erasing != null ? erasing : nextDirty();
      if (next == null) {
        throw new NoRoom();
      }
      eraseNow(next, false);
    }
  }
}
