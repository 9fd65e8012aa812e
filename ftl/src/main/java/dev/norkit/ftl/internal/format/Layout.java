package dev.norkit.ftl.internal.format;

import dev.norkit.chip.Geometry;
import java.util.Arrays;

/**
 * The offsets and limits that follow from a volume's label. Neighbouring blocks are grouped into
 * <i>segments</i>, and the same number of bytes is used in each:
 *
 * <pre>
 * header | survivors of the last compaction | log ... blank ... | directory of the survivors
 *
 * header: label | spoiled | taken | complete | stamp | ready | opened | epoch | superseded
 *         | condemned | confirmed | cancelled | slots
 * </pre>
 *
 * <p>A <i>mark</i> is one write unit that is programmed to zero. Spoiled, complete, confirmed and
 * cancelled are <i>latches</i>: a few marks to try, and then one that says that a try has finished.
 * Spoiled lies between the label and all that would make a half-erased segment look usable.
 */
public final class Layout {
  public static final int MIN_BLOCK_BYTES = 16;
  public static final int MAX_PAGE_BYTES = 1024;
  public static final int MAX_UNIT_BYTES = 256;
  public static final int MAX_SEGMENTS = 64;
  public static final int MIN_SEGMENT_BYTES = 1024;
  public static final int MAX_SEGMENT_BYTES = 8 << 20;
  public static final int STAMP_BYTES = 16;
  public static final int EPOCH_BYTES = 8;

  /** The RAM that a segment's state and a table entry take, and what 4 KiB leaves for them all. */
  public static final int SEGMENT_RAM_BYTES = 22;

  public static final int ENTRY_RAM_BYTES = 20;
  private static final int SHARED_RAM_BYTES = 2276;

  public final Geometry geometry;

  /** The size of a mark. Everything on flash starts at a multiple of it. */
  public final int unit;

  public final int segmentBytes;
  public final int segmentCount;
  public final int labelRuns;

  /** No record holds bytes from both sides of a multiple of this. */
  public final int pageBytes;

  public final int nodeBytes;

  /** The longest name entry that the tree keeps inside a leaf. */
  public final int inlineBytes;

  public final int maxPayloadBytes;
  public final int maxRecordBytes;
  public final int tableEntries;
  public final int directoryEntryBytes;

  /** The low bits of a pointer, which are an offset in a segment. */
  public final int offsetBits;

  /** Slot n says that the log may go on at n frames from the start of the segment. */
  public final int slotCount;

  public final int frameBytes;
  public final int latchTries;

  public final int spoiledAt;
  public final int takenAt;
  public final int completeAt;
  public final int stampAt;
  public final int readyAt;
  public final int openedAt;
  public final int epochAt;
  public final int supersededAt;
  public final int condemnedAt;
  public final int confirmedAt;
  public final int cancelledAt;
  public final int slotsAt;
  public final int headerBytes;

  /** The first block of each segment, and last the number of blocks. */
  private final int[] firstBlocks;

  private Layout(Geometry geometry, int unit, int segmentBytes, int labelRuns, int[] firstBlocks) {
    this.geometry = geometry;
    this.unit = unit;
    this.segmentBytes = segmentBytes;
    this.labelRuns = labelRuns;
    this.firstBlocks = firstBlocks;
    segmentCount = firstBlocks.length - 1;

    int scale = Integer.highestOneBit(segmentBytes);
    pageBytes = clamp(scale / 16, 128, MAX_PAGE_BYTES);
    nodeBytes = clamp(scale / 64, 96, 256);
    inlineBytes = nodeBytes / 4;
    maxPayloadBytes = Math.max(pageBytes, 256);
    maxRecordBytes = recordBytes(RecordHeader.MAX_BYTES, maxPayloadBytes, false);
    int mostEntries = (SHARED_RAM_BYTES - segmentCount * SEGMENT_RAM_BYTES) / ENTRY_RAM_BYTES;
    tableEntries = clamp(segmentBytes / 192, 16, mostEntries);
    directoryEntryBytes = segmentBytes <= 128 << 10 ? 8 : 16;
    offsetBits = Integer.SIZE - Integer.numberOfLeadingZeros(segmentBytes - 1);
    slotCount = clamp(Math.max(scale / 4096, Math.min(32, scale / (64 * unit))), 2, 4096 / unit);
    frameBytes = segmentBytes / slotCount / unit * unit;
    latchTries = unit == 2 ? 4 : 2;

    int latchBytes = (latchTries + 1) * unit;
    spoiledAt = align(Label.sizeOf(labelRuns));
    takenAt = spoiledAt + latchBytes;
    completeAt = takenAt + unit;
    stampAt = completeAt + latchBytes;
    readyAt = stampAt + align(STAMP_BYTES);
    openedAt = readyAt + unit;
    epochAt = openedAt + unit;
    supersededAt = epochAt + align(EPOCH_BYTES);
    condemnedAt = supersededAt + unit;
    confirmedAt = condemnedAt + unit;
    cancelledAt = confirmedAt + latchBytes;
    slotsAt = cancelledAt + latchBytes;
    headerBytes = slotAt(slotCount);
  }

  /**
   * @throws IllegalArgumentException if no volume could have these figures
   */
  static Layout of(Geometry geometry, int unit, int segmentBytes, int labelRuns) {
    if (unit < 2
        || unit > MAX_UNIT_BYTES
        || segmentBytes < MIN_SEGMENT_BYTES
        || segmentBytes > MAX_SEGMENT_BYTES
        || segmentBytes % unit != 0) {
      throw new IllegalArgumentException(
          "a segment of " + segmentBytes + " bytes in units of " + unit + " is not possible");
    }
    int[] firstBlocks = group(geometry, segmentBytes, MAX_SEGMENTS + 1);
    int count = firstBlocks.length - 1;
    if (count < 2 || count > MAX_SEGMENTS) {
      throw new IllegalArgumentException(
          String.format(
              "this volume takes 2 to %d segments of %d bytes, and was given %s",
              MAX_SEGMENTS, segmentBytes, geometry));
    }
    Layout layout = new Layout(geometry, unit, segmentBytes, labelRuns, firstBlocks);
    if (layout.headerBytes >= segmentBytes) {
      throw new IllegalArgumentException(
          "a segment of " + segmentBytes + " bytes has no room for its header");
    }
    return layout;
  }

  /**
   * A layout for a new volume. Its label has room for two more block sizes, where that is cheap.
   */
  public static Layout fresh(Geometry geometry, int unit, int segmentBytes) {
    return of(geometry, unit, segmentBytes, Label.runsFor(geometry) + (unit == 2 ? 2 : 0));
  }

  /** The same volume on more or fewer blocks. */
  public Layout resized(Geometry blocks) {
    if (Label.runsFor(blocks) > labelRuns) {
      throw new IllegalArgumentException("the volume's label has no room for the map " + blocks);
    }
    return of(blocks, unit, segmentBytes, labelRuns);
  }

  /** Takes as few blocks as make a segment, again and again. The last takes what is left over. */
  public static int[] group(Geometry geometry, int segmentBytes, int mostSegments) {
    int[] firstBlocks = new int[mostSegments + 1];
    int count = 0;
    for (int at = 0; geometry.sizeBytes() - at >= segmentBytes && count < mostSegments; ) {
      int last = geometry.blockAt(at + segmentBytes - 1);
      firstBlocks[++count] = last + 1;
      at = geometry.blockEnd(last);
    }
    firstBlocks[count] = geometry.blockCount();
    return Arrays.copyOf(firstBlocks, count + 1);
  }

  public int firstBlock(int segment) {
    return firstBlocks[segment];
  }

  public int blockCount(int segment) {
    return firstBlocks[segment + 1] - firstBlocks[segment];
  }

  public int segmentOf(int block) {
    int found = Arrays.binarySearch(firstBlocks, block);
    return found >= 0 ? found : -found - 2;
  }

  public int start(int segment) {
    return geometry.blockStart(firstBlocks[segment]);
  }

  public int slotAt(int slot) {
    return slotsAt + (slot - 1) * unit;
  }

  public int align(int bytes) {
    return (bytes + unit - 1) & -unit;
  }

  /** What a record takes on flash, marks included. */
  public int recordBytes(int headerBytes, int payloadBytes, boolean more) {
    return (more ? 1 : 2) * unit + align(headerBytes + payloadBytes + RecordHeader.CRC_BYTES);
  }

  /** Where the log of a segment must end, given the entries in its directory. */
  public int logLimit(int directoryEntries) {
    return segmentBytes - align(directoryEntries * directoryEntryBytes);
  }

  /** The pointer to offset 0 of a logical segment that was opened in some round. */
  public long pointer(long round, int logical) {
    return (round * MAX_SEGMENTS + logical) << offsetBits;
  }

  public int logicalOf(long pointer) {
    return (int) (pointer >>> offsetBits) & (MAX_SEGMENTS - 1);
  }

  public long roundOf(long pointer) {
    return (pointer >>> offsetBits) / MAX_SEGMENTS;
  }

  public int offsetOf(long pointer) {
    return (int) pointer & ((1 << offsetBits) - 1);
  }

  private static int clamp(int value, int least, int most) {
    return Math.max(least, Math.min(most, value));
  }
}
