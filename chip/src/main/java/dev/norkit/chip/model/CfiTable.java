package dev.norkit.chip.model;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Width;
import java.util.Arrays;

/** A part's Common Flash Interface table, worked out from its data. It has one byte a word. */
final class CfiTable {
  private static final int REGIONS = 0x2D;
  private static final int USUAL_PRIMARY_TABLE = 0x40;

  private final int[] bytes = new int[0x100];

  CfiTable(Part part) {
    Arrays.fill(bytes, -1);
    if (!part.has(Feature.CFI)) {
      return;
    }
    int regions = putRegions(part);
    int primary = Math.max(USUAL_PRIMARY_TABLE, REGIONS + 4 * regions);
    boolean vpp = part.has(Feature.ACCELERATED_PROGRAM);
    int vppMin = vpp ? 0xB5 : 0;
    int vppMax = vpp ? 0xC5 : 0;
    Geometry geometry = part.geometry();

    // The AMD command set with no alternative, then the supply of 2.7 to 3.6 V.
    put(0x10, 'Q', 'R', 'Y', 2, 0, primary, 0, 0, 0, 0, 0, 0x27, 0x36, vppMin, vppMax);
    put(0x1F, 0, 0, 0, 0, 0, 0, 0, 0);
    for (Width width : Width.values()) {
      putTime(0x1F, part.programTime(width), 1000);
    }
    for (int block = 0; block < geometry.blockCount(); block++) {
      putTime(0x21, part.eraseTime(block), 1_000_000);
    }
    // x8 and x16, with no write buffer.
    put(0x27, powerFor(geometry.sizeBytes(), 1), 2, 0, 0, 0, regions);
    // Version 1.0: reads and programs in suspend, protection by block, no burst or page mode.
    put(primary, 'P', 'R', 'I', '1', '0', 0, 2, 1, 1, 4, 0, 0, 0, vppMin, vppMax);
    put(primary + 0xF, regions == 1 ? 0 : part.topBoot() ? 3 : 2);
  }

  /** The byte at a word address, or -1 where the table has none. */
  int get(int index) {
    return bytes[index];
  }

  /** Lists the runs of equal blocks from the boot end, even where that is the top. */
  private int putRegions(Part part) {
    Geometry geometry = part.geometry();
    int regions = 0;
    int size = 0;
    int more = 0;
    for (int i = 0; i < geometry.blockCount(); i++) {
      int next = geometry.blockSize(part.topBoot() ? geometry.blockCount() - 1 - i : i);
      more = next == size ? more + 1 : 0;
      regions += next == size ? 0 : 1;
      size = next;
      put(REGIONS + 4 * (regions - 1), more, more >> 8, size >> 8, size >> 16);
    }
    return regions;
  }

  /** Raises a pair of time-outs to cover a time, with a factor of two to spare on the maximum. */
  private void putTime(int index, Time time, long unitNanos) {
    int typical = Math.max(bytes[index], Math.max(1, powerFor(time.typicalNanos(), unitNanos)));
    bytes[index] = typical;
    bytes[index + 4] =
        Math.max(bytes[index + 4], powerFor(time.maxNanos(), unitNanos << typical) + 1);
  }

  /** The least n for which 2^n units reach the amount. */
  private static int powerFor(long amount, long unit) {
    return Long.SIZE - Long.numberOfLeadingZeros((amount - 1) / unit);
  }

  private void put(int index, int... values) {
    for (int i = 0; i < values.length; i++) {
      bytes[index + i] = values[i] & 0xFF;
    }
  }
}
