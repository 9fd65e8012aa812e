package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.VolumeKind;

/**
 * The offsets and limits that follow from a volume's geometry. Each block starts with this header:
 *
 * <pre>
 * label | ready | spoiled | stamp | confirmed | carried | excuse | 13 slot words | seal | records...
 * </pre>
 *
 * <ul>
 *   <li><i>ready</i>: the label is whole, so the block is erased.
 *   <li><i>spoiled</i>: nothing in the block counts; it is about to be erased.
 *   <li><i>confirmed</i>: the stamp is whole and the block is part of the log.
 *   <li><i>carried</i>: the batch that runs off the end of the block was committed.
 *   <li>excuse word: an erase began that the wear notes do not list.
 *   <li>slot word <i>n</i>: recovery has moved on to the <i>n</i>th sixteenth of the block.
 *   <li>{@link Seal}: one word accepts the last record, and one rejects it.
 * </ul>
 */
final class Layout {
  static final int LAST_SLOT = 13;
  static final int MIN_BLOCK_BYTES = 256;

  private static final int SLOTS = 16;

  final int readyAt;
  final int spoiledAt;
  final int stampAt;
  final int confirmedAt;
  final int carriedAt;
  final int excuseAt;
  final int acceptAt;
  final int rejectAt;
  final int headerBytes;

  /** The most data in one record. It bounds the buffers, and the time that one copy takes. */
  final int maxPayload;

  final int maxRecord;

  /**
   * @throws IllegalArgumentException if the blocks are too few or too small for a volume
   */
  Layout(Geometry geometry) {
    readyAt = Label.of(geometry, VolumeKind.OBJECTS, 0).sizeBytes();
    spoiledAt = readyAt + Mark.BYTES;
    stampAt = spoiledAt + Mark.BYTES;
    confirmedAt = stampAt + Stamp.BYTES;
    carriedAt = confirmedAt + Mark.BYTES;
    excuseAt = carriedAt + Mark.BYTES;
    acceptAt = slotWordAt(LAST_SLOT + 1);
    rejectAt = acceptAt + 2;
    headerBytes = rejectAt + 2;

    int smallest = Integer.MAX_VALUE;
    for (int block = 0; block < geometry.blockCount(); block++) {
      smallest = Math.min(smallest, geometry.blockSize(block));
    }
    int leastBytes = Math.max(MIN_BLOCK_BYTES, 2 * headerBytes);
    if (geometry.blockCount() < 2 || smallest < leastBytes) {
      throw new IllegalArgumentException(
          "a volume needs two or more blocks of at least "
              + leastBytes
              + " bytes, and was given "
              + geometry);
    }
    int average = geometry.sizeBytes() / geometry.blockCount();
    int share = Math.min(smallest / 8, average / 16);
    maxPayload = Integer.highestOneBit(Math.max(32, Math.min(1024, share)));
    maxRecord = RecordHeader.dataBytes(1, maxPayload);
  }

  int slotWordAt(int slot) {
    return excuseAt + 2 * slot;
  }

  /** Where a slot starts. Slot 0 would lie in the header and is never used. */
  static int slotAddress(Block block, int slot) {
    return block.start + slot * ((block.size() / SLOTS) & ~1);
  }

  static boolean isSlot(Block block, int address) {
    return (address - block.start) % (slotAddress(block, 1) - block.start) == 0;
  }

  /** The bytes of the records that hold {@code length} bytes of an object from {@code offset}. */
  long recordBytes(int offset, long length) {
    if (length <= maxPayload) {
      return RecordHeader.dataBytes(offset, (int) length);
    }
    long rest = length - maxPayload;
    int last = (int) (rest % maxPayload);
    return RecordHeader.dataBytes(offset, maxPayload)
        + rest / maxPayload * maxRecord
        + (last == 0 ? 0 : RecordHeader.dataBytes(1, last));
  }
}
