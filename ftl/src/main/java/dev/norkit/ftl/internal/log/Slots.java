package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Layout;

/**
 * Finds the frames of a segment whose slot is not blank. A frame is named by its offset, and 0
 * stands for none.
 */
final class Slots {
  /** No more records than this follow a checkpoint. */
  static final int LONGEST_TAIL_RECORDS = 1024;

  private static final int CHUNK_BYTES = 256;

  private final Medium medium;
  private final Layout layout;
  private final byte[] chunk;

  Slots(Medium medium, Layout layout, byte[] scratch) {
    this.medium = medium;
    this.layout = layout;
    this.chunk = scratch;
  }

  /**
   * A read that wrongly gave FF would hide the last marks. The mark before them is no further away
   * than the longest tail, so only that stretch has to be read again.
   */
  int lastMarked(int segment) {
    int found = search(segment, layout.segmentBytes);
    return Math.max(found, search(segment, beyondNextMark(found)));
  }

  /** Whether the log that has a checkpoint at some offset may have a later one. */
  boolean anyMarkedAfter(int segment, int offset) {
    return search(segment, beyondNextMark(offset)) > offset;
  }

  /** The last marked frame before an offset, by two readings. */
  int markedBefore(int segment, int offset) {
    int found = search(segment, offset);
    return Math.max(found, search(segment, offset));
  }

  private int beyondNextMark(int offset) {
    long reach = (long) LONGEST_TAIL_RECORDS * layout.maxRecordBytes;
    return (int) Math.min(layout.segmentBytes, offset + 2 * reach);
  }

  private int search(int segment, int offset) {
    int most = Math.min(chunk.length, CHUNK_BYTES) / layout.unit;
    int top = Math.min(layout.slotCount - 1, (offset - 1) / layout.frameBytes);
    for (; top > 0; top -= most) {
      int count = Math.min(most, top);
      int first = top - count + 1;
      medium.readOnce(layout.start(segment) + layout.slotAt(first), chunk, 0, count * layout.unit);
      for (int i = count * layout.unit - 1; i >= 0; i--) {
        if (chunk[i] != -1) {
          return (first + i / layout.unit) * layout.frameBytes;
        }
      }
    }
    return 0;
  }

  /** Whether an offset is the start of a frame whose slot is marked. */
  boolean isMarkedFrame(int segment, int offset) {
    int slot = offset / layout.frameBytes;
    return offset % layout.frameBytes == 0
        && slot < layout.slotCount
        && !medium.isBlank(layout.start(segment) + layout.slotAt(slot));
  }
}
