package dev.norkit.ftl.internal.v1;

/**
 * The arithmetic of room: what may be stored, and what may be written without collecting first.
 *
 * <p>The reserve is the largest block. Cuts can fill the rest of the open block with debris, so a
 * write is allowed only if that block could afterwards be emptied into whole empty ones.
 */
final class Space {
  /** What rewriting a name and splitting a hole can add to an update. */
  private static final int UPDATE_EXTRAS = 64;

  private static final int LONGEST_NAME_BYTES = 290;

  private final Layout layout;
  private final Blocks blocks;
  private final Index index;
  private final Head head;

  private int measuredRetired = -1;
  private int reserve;
  private int besideReserve;
  private int updateBytes;
  private long updateCost;
  private long capacity;

  Space(Layout layout, Blocks blocks, Index index, Head head) {
    this.layout = layout;
    this.blocks = blocks;
    this.index = index;
    this.head = head;
  }

  private void measure() {
    if (measuredRetired == blocks.retiredCount()) {
      return;
    }
    measuredRetired = blocks.retiredCount();
    int total = 0;
    int count = 0;
    reserve = 0;
    for (Block block : blocks.all) {
      if (block.state != Block.State.RETIRED) {
        total += blocks.usable(block);
        count++;
        reserve = Math.max(reserve, blocks.usable(block));
      }
    }
    besideReserve = total - reserve;
    updateBytes = (reserve + layout.headerBytes + layout.maxRecord) / 8;
    updateCost = layout.recordBytes(0, updateBytes) + UPDATE_EXTRAS;
    // An update needs room beside the old value: in the other blocks, or with all in the largest.
    long inLargest = Math.min(besideReserve, reserve + layout.maxRecord - updateCost);
    long notes = (long) count * WearNotes.recordBytes(measuredRetired);
    capacity = Math.max(0, Math.max(besideReserve - updateCost, inLargest) - notes);
  }

  /** The usable bytes of the largest block. */
  int reserve() {
    measure();
    return reserve;
  }

  /** The size of value that can always be rewritten: an eighth of the largest block. */
  int updateBytes() {
    measure();
    return updateBytes;
  }

  /** The most live bytes, headers included, that the volume accepts. */
  long capacity() {
    measure();
    return capacity;
  }

  /** What may still be stored, headers included. */
  long available() {
    return capacity() - index.liveBytes();
  }

  /** The most that one batch may write, since what it replaces stays until it is committed. */
  long writable() {
    return available() + updateCost;
  }

  /** How much data is sure to fit in some bytes of room, with headers and names. */
  long promise(long room) {
    long payload = (room - LONGEST_NAME_BYTES) * layout.maxPayload / layout.maxRecord;
    return Math.max(0, payload - payload / 64);
  }

  /** The room that is left of the open block for certain. */
  int headRoom() {
    return Math.max(0, head.room() - layout.maxRecord);
  }

  /** The room beyond the reserve, now. */
  int slack() {
    return blocks.emptyBytes() + headRoom() - reserve();
  }

  boolean canWrite(long bytes) {
    return bytes <= slack()
        || (bytes <= head.room()
            && besideReserve > 0
            && blocks.emptyBytes() >= Math.min(reserve, besideReserve));
  }

  /** An upper bound on what emptying a block writes. Joining keeps it within the block's size. */
  int copyBytes(Block victim) {
    return Math.min(victim.liveBytes, blocks.usable(victim) + layout.maxRecord);
  }

  /** Whether a block can be emptied whatever becomes of the rest of the open block. */
  boolean canEmpty(Block victim) {
    return fits(copyBytes(victim), 0);
  }

  /** Whether records fit in the empty blocks and some more. The last block wastes nothing. */
  boolean fits(int bytes, int moreUsable) {
    int usable = blocks.emptyBytes() + moreUsable;
    return bytes <= (usable == 0 ? 0 : usable + layout.maxRecord);
  }

  /** Whether the open block could still be emptied after one more record, as recovery may need. */
  boolean canRiskHead() {
    Block open = head.block();
    return open == null || blocks.emptyBytes() >= Math.min(reserve(), open.liveBytes + 1);
  }

  /** The room that emptying a block is sure to win. */
  int gain(Block victim) {
    int lostRoom = victim == head.block() ? headRoom() : 0;
    return blocks.usable(victim)
        - copyBytes(victim)
        - lostRoom
        - WearNotes.recordBytes(blocks.retiredCount());
  }
}
