package dev.norkit.ftl.internal.format;

import dev.norkit.chip.Geometry;
import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The start of every segment, written once its erase has finished. It describes the whole volume.
 * Every format version keeps the magic, the version, the number of runs and the CRC in these
 * places.
 *
 * <pre>
 * 0        4         5      6          7      8    12        16       20     22
 * "NORK" | version | kind | features | unit | id | address | erases | runs | (count, size)... | CRC
 * </pre>
 *
 * <p>The first run has count 0 and the size of a segment. The rest are the block map, and then
 * spares for a volume that grows.
 */
public final class Label {
  public static final int VERSION = 2;
  public static final int MAGIC = 'N' | ('O' << 8) | ('R' << 16) | ('K' << 24);

  /** Enough of a label to tell its size. */
  public static final int FIXED_BYTES = 22;

  private static final int MAX_RUNS = 256;
  private static final int RUN_BYTES = 6;

  public static final int MAX_BYTES = FIXED_BYTES + MAX_RUNS * RUN_BYTES + 4;

  private final byte[] bytes;

  private Label(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The size of the label that seems to start somewhere, or 0 if none does. */
  public static int sizeAt(byte[] source, int at) {
    boolean plausible = source.length - at >= FIXED_BYTES && Cursor.getInt(source, at) == MAGIC;
    int runs = plausible ? Cursor.getShort(source, at + 20) : 0;
    return runs == 0 || runs > MAX_RUNS ? 0 : sizeOf(runs);
  }

  /** Whether some bytes start with a label's magic, or with a try at it that was cut. */
  public static boolean seemsToStart(byte[] source) {
    int start = Cursor.getInt(source, 0);
    return start != -1 && (start & MAGIC) == MAGIC && (source[4] & VERSION) != 0;
  }

  /** The label of any version at some place, if a whole and sound one is there. */
  public static @Nullable Label parse(byte[] source, int at) {
    int size = sizeAt(source, at);
    return size > 0 && size <= source.length - at && Checks.syndrome(source, at, at + size, 0) == 0
        ? new Label(Arrays.copyOfRange(source, at, at + size))
        : null;
  }

  static int sizeOf(int runs) {
    return FIXED_BYTES + runs * RUN_BYTES + 4;
  }

  /** The runs that a label needs for a block map. */
  static int runsFor(Geometry geometry) {
    int runs = 1 + runsOf(geometry).size() / 2;
    if (runs > MAX_RUNS - 2) {
      throw new IllegalArgumentException(
          "the block size changes " + (runs - 1) + " times; a volume allows " + (MAX_RUNS - 3));
    }
    return runs;
  }

  /** Pairs of count and size. */
  private static IntArrayList runsOf(Geometry geometry) {
    IntArrayList runs = new IntArrayList();
    for (int block = 0; block < geometry.blockCount(); block++) {
      int count = runs.size() - 2;
      if (block > 0 && runs.getLast() == geometry.blockSize(block) && runs.get(count) < 0xFFFF) {
        runs.set(count, runs.get(count) + 1);
      } else {
        runs.addAll(1, geometry.blockSize(block));
      }
    }
    return runs;
  }

  /** The label of a volume, for no segment in particular. */
  public static Label of(Layout layout, int kind, int volumeId) {
    IntArrayList runs = runsOf(layout.geometry);
    byte[] bytes = new byte[sizeOf(layout.labelRuns)];
    Cursor out = new Cursor().over(bytes, 0, bytes.length);
    out.putFixed(MAGIC, 4).put(VERSION).put(kind).put(0);
    out.put(Integer.numberOfTrailingZeros(layout.unit)).putFixed(volumeId, 4).putFixed(0, 8);
    out.putFixed(layout.labelRuns, 2).putFixed(0, 2).putFixed(layout.segmentBytes, 4);
    for (int i = 0; i < 2 * (layout.labelRuns - 1); i += 2) {
      out.putFixed(i < runs.size() ? runs.get(i) : 0, 2);
      out.putFixed(i < runs.size() ? runs.get(i + 1) : layout.segmentBytes, 4);
    }
    return new Label(bytes);
  }

  /** Writes this volume's label for one segment to the start of an array. */
  public void write(int address, int eraseCount, byte[] target) {
    System.arraycopy(bytes, 0, target, 0, bytes.length);
    Cursor.putInt(target, 12, address);
    Cursor.putInt(target, 16, eraseCount);
    Checks.sign(target, 0, bytes.length, 0);
  }

  public int sizeBytes() {
    return bytes.length;
  }

  public int version() {
    return bytes[4] & 0xFF;
  }

  public int kind() {
    return bytes[5] & 0xFF;
  }

  /** Features that a reader must know. There are none yet. */
  public int features() {
    return bytes[6] & 0xFF;
  }

  public int volumeId() {
    return Cursor.getInt(bytes, 8);
  }

  /** Where this segment starts within its volume. */
  public int address() {
    return Cursor.getInt(bytes, 12);
  }

  public int eraseCount() {
    return Cursor.getInt(bytes, 16) & Integer.MAX_VALUE;
  }

  public boolean hasGeometryOf(Label other) {
    return Arrays.equals(bytes, 20, bytes.length - 4, other.bytes, 20, other.bytes.length - 4);
  }

  /**
   * How a format 2 volume with this label would lie on some blocks.
   *
   * @throws IllegalArgumentException if it could not
   */
  public Layout layoutOn(Geometry geometry) {
    int unit = 1 << Math.min(bytes[7] & 0xFF, 30);
    return Layout.of(geometry, unit, Cursor.getInt(bytes, 24), Cursor.getShort(bytes, 20));
  }

  /** The volume's blocks, or null if no volume could have them. */
  public @Nullable Geometry geometry() {
    IntArrayList sizes = new IntArrayList();
    long total = 0;
    for (int at = FIXED_BYTES; at < bytes.length - 4; at += RUN_BYTES) {
      int count = Cursor.getShort(bytes, at);
      int size = Cursor.getInt(bytes, at + 2);
      total += (long) count * size;
      if (size < Layout.MIN_BLOCK_BYTES || size % 2 != 0 || total > Geometry.MAX_SIZE_BYTES) {
        return null;
      }
      sizes.addAll(IntArrayList.newWithNValues(count, size));
    }
    return sizes.size() < 2 ? null : Geometry.of(sizes.toArray());
  }
}
