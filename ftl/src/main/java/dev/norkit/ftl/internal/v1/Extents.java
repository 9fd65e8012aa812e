package dev.norkit.ftl.internal.v1;

import java.util.Arrays;

/**
 * Where the bytes of one object are: a list of extents that covers it without gaps.
 *
 * <p>An extent is eight bytes: where it starts in the object, its kind, and the address of its
 * record. It ends where the next one starts. The record of the last extent is the one that says
 * where the object ends; after a truncation that is an extent of no length. A deleted object is
 * just such an extent at offset zero, a tombstone.
 */
final class Extents {
  /** The kind of a range for which mounting found no record. The other kinds are the records'. */
  static final int MISSING = 3;

  private static final int KIND_SHIFT = 30;
  private static final long PLACE = 0xFFFFFFFFL;

  int size;

  /** False if the record that ends the object has not been seen. */
  boolean ended;

  /** The sequence numbers between which blocks may hold data of this object, live or dead. */
  long firstSequence;

  long lastSequence;

  /** A bare array, since every read and write searches and splices it. */
  private long[] extents = new long[1];

  private int count;

  int count() {
    return count;
  }

  int start(int i) {
    return (int) (extents[i] >>> 32);
  }

  int end(int i) {
    return i + 1 < count ? start(i + 1) : size;
  }

  int kind(int i) {
    return (int) extents[i] >>> KIND_SHIFT;
  }

  int address(int i) {
    return (int) extents[i] & ((1 << KIND_SHIFT) - 1);
  }

  boolean isIn(int i, Block block) {
    return kind(i) != MISSING && block.contains(address(i));
  }

  /** The size of a record that would hold just this extent. */
  int cost(int i) {
    return switch (kind(i)) {
      case RecordHeader.DATA -> RecordHeader.dataBytes(start(i), end(i) - start(i));
      case MISSING -> 0;
      default -> RecordHeader.SPAN_RECORD_BYTES;
    };
  }

  /** The last extent that starts at or before an offset. There must be one. */
  int find(int offset) {
    int high = count - 1;
    if (start(high) <= offset) {
      return high;
    }
    int low = 0;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (start(middle) <= offset) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Puts one extent in place of those from {@code from} up to {@code to}, which may be none. */
  void replace(int from, int to, int start, int kind, int address) {
    splice(from, to, ((long) start << 32) | ((long) kind << KIND_SHIFT) | address);
  }

  /** Makes an extent into two of the same record, the second starting at {@code offset}. */
  void split(int i, int offset) {
    splice(i + 1, i + 1, ((long) offset << 32) | (extents[i] & PLACE));
  }

  private void splice(int from, int to, long extent) {
    if (from == to && count == extents.length) {
      extents = Arrays.copyOf(extents, count + count / 2 + 1);
    }
    if (to != from + 1 && to < count) {
      System.arraycopy(extents, to, extents, from + 1, count - to);
    }
    extents[from] = extent;
    count += from + 1 - to;
  }
}
