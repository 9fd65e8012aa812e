package dev.norkit.ftl.internal.format;

/**
 * Runs in ascending order, as tree nodes and checkpoints hold them. Each is coded against the one
 * before it, which makes most of them five to seven bytes.
 *
 * <pre>
 * tag | gap | length | pointer - previous pointer | skip or inline bytes
 * tag: bits 0-1 how the gap is coded, bits 2-4 the kind, bit 5 "same length again"
 * </pre>
 */
public final class RunList {
  /** The most that one run takes, inline bytes aside. */
  public static final int MAX_RUN_BYTES = 1 + 9 + 5 + 8 + 2;

  /** Gap code 0 is no gap. The others count in steps of a key, a name bucket and an object. */
  private static final int[] GAP_SHIFTS = {0, 0, Keys.BUCKET_SHIFT, Keys.OBJECT_SHIFT};

  private static final int SAME_LENGTH = 0x20;

  private final Cursor cursor = new Cursor();
  private long previousEnd;
  private long previousLength;
  private long previousPointer;

  /** Starts reading or writing a list in a range of an array. */
  public RunList over(byte[] bytes, int from, int to) {
    cursor.over(bytes, from, to);
    previousEnd = 0;
    previousLength = 0;
    previousPointer = 0;
    return this;
  }

  /** Where in the array the next run starts. An inline run's bytes end here. */
  public int at() {
    return cursor.at();
  }

  public boolean hasMore() {
    return cursor.hasMore();
  }

  /**
   * Reads a run. The caller knows the pointer and skip of an inline one.
   *
   * @return false if the bytes are not a run
   */
  public boolean read(Run run) {
    int tag = cursor.get();
    int shift = GAP_SHIFTS[tag & 3];
    run.start =
        (tag & 3) == 0 ? previousEnd : ((previousEnd >> shift) + cursor.getVarint()) << shift;
    long length = (tag & SAME_LENGTH) != 0 ? previousLength : cursor.getCount();
    run.end = run.start + length;
    run.kind = (tag >> 2) & 7;
    run.pointer = 0;
    run.skip = 0;
    if (run.isData()) {
      previousPointer += 2 * cursor.getSigned();
      run.pointer = previousPointer;
      run.skip = run.kind == Run.PART ? cursor.getCount() : 0;
    } else if (run.kind == Run.INLINE) {
      cursor.skip(length);
    }
    boolean ordered = run.start >= previousEnd && run.end >= run.start;
    boolean bounded = !run.hasBytes() || run.skip + length <= Layout.MAX_PAGE_BYTES;
    previousEnd = run.end;
    previousLength = length;
    return ordered && bounded && run.kind <= Run.INLINE && !cursor.overran();
  }

  /** Writes a run. For an inline one it leaves room for the bytes, which end {@link #at} here. */
  public void write(Run run) {
    int gap = gapCode(run.start);
    long length = run.end - run.start;
    cursor.put(gap | (run.kind << 2) | (length == previousLength ? SAME_LENGTH : 0));
    if (gap != 0) {
      cursor.putVarint(gapOf(run.start, gap));
    }
    if (length != previousLength) {
      cursor.putVarint(length);
    }
    if (run.isData()) {
      cursor.putSigned((run.pointer - previousPointer) / 2);
    }
    if (run.kind == Run.PART) {
      cursor.putVarint(run.skip);
    } else if (run.kind == Run.INLINE) {
      cursor.skip(length);
    }
    pass(run);
  }

  /** The bytes that {@link #write} would take now. */
  public int bytesOf(Run run) {
    int gap = gapCode(run.start);
    long length = run.end - run.start;
    return 1
        + (gap == 0 ? 0 : Cursor.varintBytes(gapOf(run.start, gap)))
        + (length == previousLength ? 0 : Cursor.varintBytes(length))
        + (run.isData() ? Cursor.signedBytes((run.pointer - previousPointer) / 2) : 0)
        + (run.kind == Run.PART ? Cursor.varintBytes(run.skip) : 0)
        + (run.kind == Run.INLINE ? (int) length : 0);
  }

  /** Goes on as if a run had been written, for measuring a list. */
  public void pass(Run run) {
    previousEnd = run.end;
    previousLength = run.end - run.start;
    previousPointer = run.isData() ? run.pointer : previousPointer;
  }

  private int gapCode(long start) {
    int zeros = Long.numberOfTrailingZeros(start);
    return start == previousEnd ? 0 : zeros >= GAP_SHIFTS[3] ? 3 : zeros >= GAP_SHIFTS[2] ? 2 : 1;
  }

  private long gapOf(long start, int code) {
    return (start >> GAP_SHIFTS[code]) - (previousEnd >> GAP_SHIFTS[code]);
  }
}
