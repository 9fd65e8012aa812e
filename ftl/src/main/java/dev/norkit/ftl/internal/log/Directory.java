package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Layout;

/**
 * Finds records by pointer. One that is still where it was written needs no look-up. For the others
 * the segment has a directory, with an entry for each stretch of survivors that were neighbours:
 * the first one's pointer, and where it is now. Entries ascend from the end of the segment down.
 */
public final class Directory {
  private final Medium medium;
  private final Segments segments;
  private final Layout layout;
  private final byte[] entry;
  private final Cursor cursor = new Cursor();
  private final int offsetWidth;

  /** The entry that was read last. */
  long pointer;

  int offset;

  public Directory(Medium medium, Segments segments) {
    this.medium = medium;
    this.segments = segments;
    this.layout = segments.layout;
    this.entry = new byte[layout.directoryEntryBytes];
    this.offsetWidth = entry.length == 8 ? 2 : 8;
  }

  /** The segment that holds a pointer's record, or {@link Segments#NONE}. */
  public int segmentOf(long target) {
    return segments.holderOf(layout.logicalOf(target));
  }

  /** The address of a record, or -1 if it cannot be found. The record's checks confirm it. */
  public int addressOf(long target) {
    int segment = segmentOf(target);
    if (segment == Segments.NONE) {
      return -1;
    }
    if (layout.roundOf(target) == segments.round[segment]) {
      return within(segment, layout.offsetOf(target));
    }
    int address = -1;
    for (int low = 0, high = segments.directoryEntries[segment]; low < high; ) {
      int middle = (low + high) >>> 1;
      read(segment, middle);
      if (pointer <= target) {
        address = within(segment, offset + target - pointer);
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return address;
  }

  /** Where one entry alone would put a record. A damaged entry can mislead the search above. */
  int addressBy(int segment, int index, long target) {
    read(segment, index);
    return pointer <= target ? within(segment, offset + target - pointer) : -1;
  }

  private int within(int segment, long at) {
    return at < layout.headerBytes || at >= layout.segmentBytes
        ? -1
        : layout.start(segment) + (int) at;
  }

  void read(int segment, int index) {
    int at = layout.segmentBytes - (index + 1) * entry.length;
    medium.read(layout.start(segment) + at, entry, 0, entry.length);
    long place = 2 * cursor.over(entry, 0, entry.length).getFixed(entry.length - offsetWidth);
    offset = 2 * (int) cursor.getFixed(offsetWidth);
    pointer =
        layout.pointer(place >>> layout.offsetBits, segments.logical[segment])
            | layout.offsetOf(place);
  }

  /** Writes an entry to an array. It leaves out the logical number, which the stamp has. */
  public void encode(long first, int newOffset, byte[] target, int at) {
    long place = (layout.roundOf(first) << layout.offsetBits) | layout.offsetOf(first);
    cursor.over(target, at, target.length).putFixed(place / 2, entry.length - offsetWidth);
    cursor.putFixed(newOffset / 2, offsetWidth);
  }
}
