package dev.norkit.ftl;

import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Object 0: the erase counts that labels cannot keep. An erase destroys its block's label, so the
 * count is noted here first. Retired blocks are listed here for good.
 *
 * <pre>
 * 0000 | (block (4), erase count (4), its top bit set if the block is retired)...
 * </pre>
 *
 * <p>The object is never empty, so a volume always has a block in use.
 */
final class WearNotes {
  static final int ID = 0;

  private static final int RETIRED = Integer.MIN_VALUE;

  /** The block about to be erased, and two whose erases were cut. */
  private static final int MAX_PASSING = 3;

  private final Blocks blocks;
  private final Space space;
  private final Editor editor;
  private final Head head;
  private final Layout layout;

  /** Pairs of block and count, as on flash. */
  private final IntArrayList noted = new IntArrayList();

  private int notedRetired;

  WearNotes(Layout layout, Blocks blocks, Space space, Editor editor, Head head) {
    this.layout = layout;
    this.blocks = blocks;
    this.space = space;
    this.editor = editor;
    this.head = head;
  }

  static int recordBytes(int retiredCount) {
    return RecordHeader.dataBytes(0, 2 + 8 * (MAX_PASSING + retiredCount));
  }

  /** Completes the blocks' erase counts from the stored notes, and reports the retired ones. */
  IntArrayList restore(byte[] stored) {
    int mean =
        (int)
            Arrays.stream(blocks.all)
                .filter(block -> block.labelled)
                .mapToInt(block -> block.eraseCount)
                .average()
                .orElse(0);
    for (Block block : blocks.all) {
      block.eraseCount = block.labelled ? block.eraseCount : mean;
    }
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

  /** Whether a block has been retired that the notes don't list. */
  boolean isStale() {
    return notedRetired != blocks.retiredCount();
  }

  /** Makes sure, room permitting, that a block's count outlives its label. */
  void cover(Block block) {
    for (int i = 0; i < noted.size() && !isStale(); i += 2) {
      if (noted.get(i) == block.number && noted.get(i + 1) == block.eraseCount) {
        return;
      }
    }
    write(block);
  }

  /** Writes the notes if there is room, with an entry for the given block. */
  void write(Block next) {
    IntArrayList entries = new IntArrayList();
    int passing = 1;
    for (Block block : blocks.all) {
      if (block.state == Block.State.RETIRED) {
        entries.addAll(block.number, block.eraseCount | RETIRED);
      } else if (block == next) {
        entries.addAll(block.number, block.eraseCount);
      } else if (!block.labelled && block.eraseCount > 0 && passing++ < MAX_PASSING) {
        entries.addAll(block.number, block.eraseCount - 1);
      }
    }
    byte[] stored = new byte[2 + 4 * entries.size()];
    entries.forEachWithIndex((value, i) -> Bytes.put32(stored, 2 + 4 * i, value));
    // In the open block the notes are no worse than debris. A new block must not need an erase.
    long bytes = layout.recordBytes(0, stored.length);
    boolean inHead = bytes <= head.room() && (space.canRiskHead() || isStale());
    if (inHead || (space.canWrite(bytes) && bytes <= blocks.erasedBytes())) {
      editor.data(ID, 0, stored, 0, stored.length, RecordHeader.FINAL);
      head.carry();
      noted.clear();
      noted.addAll(entries);
      notedRetired = blocks.retiredCount();
    }
  }
}
