package dev.norkit.ftl.internal.format;

/**
 * A range of keys and what it holds: nothing, a flag, or bytes from one record. It is a reusable
 * holder, as a C structure on the stack would be.
 *
 * <p>A <i>pointer</i> names a record by where it was first written. It stays valid when the record
 * is moved, so collection never has to change the index.
 */
public final class Run {
  public static final int NOTHING = 0;
  public static final int FLAG = 1;

  /** All of a record's payload. In an inner node of the tree: a child. */
  public static final int WHOLE = 2;

  /** Some of a record's payload. */
  public static final int PART = 3;

  /** Bytes inside a leaf of the tree. The pointer is the leaf's. */
  public static final int INLINE = 4;

  public long start;
  public long end;
  public int kind;
  public long pointer;

  /** Where in the payload the bytes start. */
  public int skip;

  public Run set(long from, long to, int newKind, long newPointer, int newSkip) {
    start = from;
    end = to;
    kind = newKind;
    pointer = newPointer;
    skip = newSkip;
    return this;
  }

  public Run set(Run other) {
    return set(other.start, other.end, other.kind, other.pointer, other.skip);
  }

  public Run setNothing(long from, long to) {
    return set(from, to, NOTHING, 0, 0);
  }

  public boolean hasBytes() {
    return kind >= WHOLE;
  }

  /** Whether the bytes are in a data record. */
  public boolean isData() {
    return kind == WHOLE || kind == PART;
  }

  /** The length of a run that is not {@link #NOTHING}. */
  public int length() {
    return (int) (end - start);
  }

  /** Narrows the run to its overlap with a range. */
  public Run clip(long from, long to) {
    if (kind == WHOLE && (from > start || to < end)) {
      kind = PART;
    }
    if (from > start) {
      skip += hasBytes() ? (int) (from - start) : 0;
      start = from;
    }
    end = Math.min(end, to);
    return this;
  }

  /** Kind, pointer and skip in one number. Pointers are even and below 2^51. */
  public long pack() {
    return kind < WHOLE ? (long) kind << 2 : (pointer << 12) | ((long) skip << 2) | (kind - 1);
  }

  public Run unpack(long from, long to, long packed) {
    int low = (int) packed & 3;
    return low == 0
        ? set(from, to, (int) (packed >> 2), 0, 0)
        : set(from, to, low + 1, (packed >>> 13) << 1, (int) (packed >> 2) & 0x7FF);
  }
}
