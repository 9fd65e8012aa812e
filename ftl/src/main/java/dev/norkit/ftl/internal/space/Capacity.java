package dev.norkit.ftl.internal.space;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Layout;

/**
 * The one measure of room. Contents are <i>charged</i> what they would take in whole pages, with
 * their index and directory entries, however small the writes that made them.
 *
 * <p>Invariant: the charge is at most {@link #bytes}, and while a batch is written, at most {@link
 * #liveLimit}. That leaves one segment spare, and in every other a margin. So once small pieces are
 * joined, some segment has at least a margin of garbage, and compacting it makes room for a
 * checkpoint and the largest record.
 */
public final class Capacity {
  /** What a flag is charged. Neighbouring flags share one entry, so this is the worst case. */
  public static final int FLAG_BYTES = 2;

  /** A new volume has no more segments than this, which keeps mounting short and RAM small. */
  private static final int MAX_FRESH_SEGMENTS = 32;

  /** Larger segments allow no larger updates, as an open file's buffer has to hold one. */
  private static final int MAX_UPDATE_SEGMENT_BYTES = 128 << 10;

  // What the headers and index entries of records usually take, rounded up.
  private static final int PAGE_HEADER_BYTES = 9;
  private static final int FIRST_HEADER_BYTES = 10;
  private static final int PAGE_ENTRY_BYTES = 6;
  private static final int FIRST_ENTRY_BYTES = 8;
  private static final int TABLE_ENTRY_BYTES = 10;

  /** What {@link #promise} allows for: values of this size, and entries with a 24-byte name. */
  private static final int PROMISED_VALUE_BYTES = 4096;

  private static final int PROMISED_ENTRY_BYTES = 42;
  private static final int LONGEST_ENTRY_BYTES = 273;

  /** What the first byte of a page is charged beyond itself, and that of a stretch of data. */
  public final int pageCharge;

  public final int startCharge;

  /** The room that a new head needs to be of use. */
  public final int marginBytes;

  /** The size of value that can be replaced on a full volume. */
  public final int updateBytes;

  private final Layout layout;
  private final int usableBytes;
  private final int slackBytes;

  public Capacity(Layout layout) {
    this.layout = layout;
    int padding = layout.unit - 2;
    int frame = layout.recordBytes(0, 0, false) + padding + layout.directoryEntryBytes;
    pageCharge = frame + PAGE_HEADER_BYTES + PAGE_ENTRY_BYTES;
    startCharge = frame + FIRST_HEADER_BYTES + FIRST_ENTRY_BYTES;
    int state = 24 + layout.segmentCount;
    int checkpoint = layout.recordBytes(6, state + layout.tableEntries * TABLE_ENTRY_BYTES, false);
    int spill = 3 * layout.recordBytes(5, layout.nodeBytes, true) + frame + state;
    marginBytes = checkpoint + Math.max(spill, layout.pageBytes + pageCharge);
    usableBytes = layout.segmentBytes - layout.headerBytes - layout.recordBytes(4, 0, false);
    updateBytes = Math.min(layout.segmentBytes, MAX_UPDATE_SEGMENT_BYTES) / 8;
    slackBytes = (int) chargeFor(updateBytes) + startCharge + pageCharge;
  }

  /**
   * The layout that holds the most on some blocks.
   *
   * @throws IllegalArgumentException if they are too few or too small for a volume
   */
  public static Layout bestLayout(Geometry geometry, int unit) {
    Layout best = null;
    double most = 0;
    for (int count = 2; count <= MAX_FRESH_SEGMENTS; count++) {
      int size = largestSegment(geometry, count, unit);
      int made = Layout.group(geometry, size, Layout.MAX_SEGMENTS + 1).length - 1;
      if (made < count || made > MAX_FRESH_SEGMENTS) {
        continue;
      }
      Layout layout = Layout.fresh(geometry, unit, size);
      double holds = new Capacity(layout).payloadBytes() * preference(layout);
      if (holds > most) {
        best = layout;
        most = holds;
      }
    }
    if (best == null) {
      throw new IllegalArgumentException(
          String.format(
              "a volume needs two or more blocks, or groups of blocks, of at least %d bytes, and was"
                  + " given %s",
              Math.max(Layout.MIN_SEGMENT_BYTES, 128 * unit), geometry));
    }
    return best;
  }

  /**
   * A little room is worth less than segments that suit a chip's large erases, or than a larger
   * table and fewer checkpoints.
   */
  private static double preference(Layout layout) {
    boolean manyAndSmall = layout.segmentCount > 16 && layout.segmentBytes < 64 << 10;
    return (Integer.bitCount(layout.segmentBytes) == 1 ? 1.04 : 1) * (manyAndSmall ? 0.97 : 1);
  }

  /** The largest size at which the blocks make some number of segments, or else the least size. */
  private static int largestSegment(Geometry geometry, int count, int unit) {
    int low = Layout.MIN_SEGMENT_BYTES / unit;
    int high = Math.min(Layout.MAX_SEGMENT_BYTES, geometry.sizeBytes() / count) / unit;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (Layout.group(geometry, middle * unit, count).length > count) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low * unit;
  }

  private double payloadBytes() {
    return (double) bytes(layout.segmentCount) * layout.pageBytes / (layout.pageBytes + pageCharge);
  }

  /** What a segment can hold. */
  public int usableBytes() {
    return usableBytes;
  }

  /** The most that may be live in some number of sound segments. */
  public long liveLimit(int segments) {
    return Math.max(0, segments - 1L) * Math.max(0, usableBytes - marginBytes);
  }

  /** The most that may be charged to some number of sound segments. */
  public long bytes(int segments) {
    return Math.max(0, liveLimit(segments) - slackBytes);
  }

  /** The charge for a value of some length. */
  public long chargeFor(long length) {
    return length == 0 ? 0 : startCharge + chargeFor(0, length);
  }

  /** The charge for data at a range of keys, not counting its start. */
  public long chargeFor(long from, long to) {
    long first = Math.max(1, Keys.position(from));
    long end = Keys.position(from) + to - from;
    long pages = end <= first ? 0 : (end - 1) / layout.pageBytes - (first - 1) / layout.pageBytes;
    return to - from + pages * pageCharge;
  }

  /** The charge for a name entry. Leaves are three quarters full on average. */
  public long chargeForEntry(int length) {
    return length == 0
        ? 0
        : length <= layout.inlineBytes ? (length + 4) * 5L / 4 : chargeFor(length) + 12;
  }

  /** The bytes of user data that are sure to fit in some uncharged room. */
  public long promise(long room) {
    long each =
        chargeFor(PROMISED_VALUE_BYTES)
            + pageCharge
            + chargeForEntry(PROMISED_ENTRY_BYTES)
            + 3 * FLAG_BYTES;
    long rest = room - chargeForEntry(LONGEST_ENTRY_BYTES) - startCharge - 3 * FLAG_BYTES;
    return Math.max(0, rest * PROMISED_VALUE_BYTES / each);
  }
}
