package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.Check;
import java.util.Arrays;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Object 0: what labels cannot keep. An erase destroys its block's label, so the block is noted
 * here first. That saves its erase count, and tells a cut erase from a block lost to damage.
 * Retired blocks are listed for good.
 *
 * <pre>
 * incomplete (2) | (block (4), erase count (4), its top bit set if the block is retired)...
 * </pre>
 *
 * <p>The object is never empty, so a volume always has a block in use. Where there is no room to
 * note an erase, the excuse word of a block in use is zeroed instead.
 */
final class WearNotes {
  static final int ID = 0;

  private static final int RETIRED = Integer.MIN_VALUE;

  /** The block about to be erased, and two whose erases may have been cut. */
  private static final int MAX_PASSING = 3;

  private final Medium medium;
  private final Blocks blocks;
  private final Space space;
  private final Editor editor;
  private final Head head;

  /** Pairs of block and count, as on flash. */
  private final IntArrayList noted = new IntArrayList();

  /** The notes being written, kept so that erasing makes no garbage. */
  private final IntArrayList entries = new IntArrayList();

  private byte[] encoded = {};

  /** Whether the notes on flash say that there were too many blocks to list. */
  private boolean incomplete;

  private int notedRetired;

  WearNotes(Medium medium, Blocks blocks, Space space, Editor editor, Head head) {
    this.medium = medium;
    this.blocks = blocks;
    this.space = space;
    this.editor = editor;
    this.head = head;
  }

  static int recordBytes(int retiredCount) {
    return RecordHeader.dataBytes(0, 2 + 8 * (MAX_PASSING + retiredCount));
  }

  /**
   * Completes the blocks' erase counts from the stored notes, which are empty if unreadable.
   *
   * @return the retired blocks
   */
  IntArrayList restore(byte[] stored) {
    double mean =
        Arrays.stream(blocks.all)
            .filter(b -> b.labelled)
            .mapToInt(b -> b.eraseCount)
            .average()
            .orElse(0);
    for (Block block : blocks.all) {
      block.eraseCount = block.labelled ? block.eraseCount : (int) mean;
    }
    incomplete = stored.length >= 2 && Bytes.get16(stored, 0) != 0;
    IntArrayList retired = new IntArrayList();
    for (int at = 2; at + 8 <= stored.length; at += 8) {
      int number = Bytes.get32(stored, at);
      int count = Bytes.get32(stored, at + 4);
      if (number >= 0 && number < blocks.all.length) {
        Block block = blocks.all[number];
        noted.addAll(number, count);
        if (count < 0) {
          retired.add(number);
          block.eraseCount = count & ~RETIRED;
        } else if (!block.labelled) {
          block.eraseCount = Math.max(count, count + 1);
        }
      }
    }
    notedRetired = retired.size();
    return retired;
  }

  /** After {@link #restore}: flags the erases that may have been cut, and reports lost blocks. */
  void account(boolean excused, List<Check.Damage> damage) {
    for (Block block : blocks.all) {
      if (block.state == Block.State.DIRTY) {
        boolean explained = excused || accountsFor(block);
        block.maybeCut = explained || !block.labelled;
        if (!explained && !block.labelled) {
          damage.add(
              new Check.Damage(block.start, null, "a block has lost its header and any records"));
        }
      }
    }
  }

  private boolean accountsFor(Block block) {
    return incomplete || entryOf(block) >= 0;
  }

  private int entryOf(Block block) {
    for (int i = 0; i < noted.size(); i += 2) {
      if (noted.get(i) == block.number) {
        return i;
      }
    }
    return -1;
  }

  /** Whether a block has been retired that the notes don't list. */
  boolean isStale() {
    return notedRetired != blocks.retiredCount();
  }

  /** Makes sure, room permitting, that a block's count outlives its label. */
  void cover(Block block) {
    int entry = entryOf(block);
    if (entry < 0 || noted.get(entry + 1) != block.eraseCount || isStale()) {
      write(block);
    }
  }

  /** Sets an excuse word, if an erase that may be cut is not in the notes. */
  void excuse() {
    boolean needed = false;
    for (int i = 0; i < blocks.all.length && !incomplete; i++) {
      needed |= blocks.all[i].maybeCut && !accountsFor(blocks.all[i]);
    }
    if (needed) {
      excuseAll();
    }
  }

  /** Sets an excuse word, whatever the notes say. */
  void excuseAll() {
    Block newest = null;
    for (Block block : blocks.all) {
      if (block.state == Block.State.USED
          && !block.failed
          && !head.isProvisional(block)
          && (newest == null || block.sequence > newest.sequence)) {
        newest = block;
      }
    }
    if (newest != null) {
      medium.zeroWord(newest, newest.start + medium.layout.excuseAt);
    }
  }

  /** Writes the notes if there is room, with an entry for a block that is to be erased. */
  void write(@Nullable Block next) {
    entries.clear();
    int passing = 1;
    for (Block block : blocks.all) {
      if (block.state == Block.State.RETIRED) {
        list(block, block.eraseCount | RETIRED);
      } else if (block == next) {
        list(block, block.eraseCount);
      } else if (block.maybeCut && ++passing <= MAX_PASSING) {
        list(block, Math.max(0, block.eraseCount - (block.labelled ? 0 : 1)));
      }
    }
    int length = 2 + 4 * entries.size();
    // In the open block the notes are no worse than debris. A new block must not need an erase.
    long bytes = medium.layout.recordBytes(0, length);
    boolean inHead = bytes <= head.room() && (space.canRiskHead() || isStale());
    if (inHead || (space.canWrite(bytes) && bytes <= blocks.erasedBytes())) {
      store(length, passing > MAX_PASSING);
    }
  }

  private void list(Block block, int count) {
    entries.add(block.number);
    entries.add(count);
  }

  private void store(int length, boolean leavesSomeOut) {
    encoded = encoded.length < length ? new byte[length] : encoded;
    Bytes.put16(encoded, 0, leavesSomeOut ? 1 : 0);
    for (int i = 0; i < entries.size(); i++) {
      Bytes.put32(encoded, 2 + 4 * i, entries.get(i));
    }
    editor.data(ID, 0, encoded, 0, length, RecordHeader.FINAL);
    head.carry();
    noted.clear();
    noted.addAll(entries);
    notedRetired = blocks.retiredCount();
    incomplete = leavesSomeOut;
    for (Block block : blocks.all) {
      block.mayReturn = false;
    }
  }
}
