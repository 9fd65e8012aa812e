package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Geometry;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.internal.Kinds;
import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The start of every block, written once its erase has finished. It describes the whole volume.
 *
 * <pre>
 * 0       4        5     6         8           12      16      20    22
 * "NORK" | version | kind | features | generation | offset | erases | runs | (count, size)... | CRC
 * </pre>
 */
final class Label {
  static final int VERSION = 1;
  static final int MAGIC = 'N' | ('O' << 8) | ('R' << 16) | ('K' << 24);
  static final int MAX_RUNS = 256;

  private static final int RUNS_AT = 20;
  private static final int RUN_BYTES = 6;
  private static final int MIN_BYTES = RUNS_AT + 2 + 4;
  static final int MAX_BYTES = MIN_BYTES + MAX_RUNS * RUN_BYTES;

  /** A reader must know every feature in the low byte. It may ignore those in the high byte. */
  private static final int REQUIRED_FEATURES = 0x00FF;

  private final byte[] bytes;

  private Label(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The label at {@code at}, if a whole and sound one is there. */
  static @Nullable Label parse(byte[] source, int at) {
    if (source.length - at < MIN_BYTES || Bytes.get32(source, at) != MAGIC) {
      return null;
    }
    int length = MIN_BYTES + Bytes.get16(source, at + RUNS_AT) * RUN_BYTES;
    return length <= Math.min(MAX_BYTES, source.length - at)
            && Bytes.isSealed(source, at, at + length)
        ? new Label(Arrays.copyOfRange(source, at, at + length))
        : null;
  }

  /** The label of a volume's first block, never erased. */
  static Label of(Geometry geometry, VolumeKind kind, int generation) {
    IntArrayList runs = new IntArrayList();
    for (int block = 0; block < geometry.blockCount(); block++) {
      int count = runs.size() - 2;
      if (block > 0 && runs.getLast() == geometry.blockSize(block) && runs.get(count) < 0xFFFF) {
        runs.set(count, runs.get(count) + 1);
      } else {
        runs.addAll(1, geometry.blockSize(block));
      }
    }
    int runCount = runs.size() / 2;
    if (runCount > MAX_RUNS) {
      throw new IllegalArgumentException(
          "the block size changes " + runCount + " times; a volume allows " + MAX_RUNS);
    }
    byte[] bytes = new byte[MIN_BYTES + runCount * RUN_BYTES];
    Bytes.put32(bytes, 0, MAGIC);
    bytes[4] = VERSION;
    bytes[5] = (byte) Kinds.code(kind);
    Bytes.put32(bytes, 8, generation);
    Bytes.put16(bytes, RUNS_AT, runCount);
    for (int run = 0; run < runCount; run++) {
      Bytes.put16(bytes, runAt(run), runs.get(2 * run));
      Bytes.put32(bytes, runAt(run) + 2, runs.get(2 * run + 1));
    }
    return new Label(bytes);
  }

  private static int runAt(int run) {
    return RUNS_AT + 2 + run * RUN_BYTES;
  }

  /** Writes this volume's label for one block to the start of {@code target}. */
  void encode(int offset, int eraseCount, byte[] target) {
    System.arraycopy(bytes, 0, target, 0, bytes.length);
    Bytes.put32(target, 12, offset);
    Bytes.put32(target, 16, eraseCount);
    Bytes.seal(target, 0, bytes.length);
  }

  int sizeBytes() {
    return bytes.length;
  }

  /** What the volume holds. Throws if this release cannot read it. */
  VolumeKind kind() {
    int version = bytes[4] & 0xFF;
    int features = Bytes.get16(bytes, 6) & REQUIRED_FEATURES;
    for (VolumeKind kind : VolumeKind.values()) {
      if (version == VERSION && features == 0 && Kinds.code(kind) == bytes[5]) {
        return kind;
      }
    }
    throw new StorageException.NewerVersion(
        String.format(
            "the volume has format version %d, kind %d and features 0x%02X, which need a later"
                + " norkit; this one reads version %d",
            version, bytes[5] & 0xFF, features, VERSION));
  }

  /** Counts the formats of this flash, so that one cut short cannot mix two volumes. */
  int generation() {
    return Bytes.get32(bytes, 8);
  }

  /** Where this block starts within its volume. */
  int offset() {
    return Bytes.get32(bytes, 12);
  }

  int eraseCount() {
    return Bytes.get32(bytes, 16) & Integer.MAX_VALUE;
  }

  boolean hasGeometryOf(Label other) {
    return Arrays.equals(
        bytes, RUNS_AT, bytes.length - 4, other.bytes, RUNS_AT, other.bytes.length - 4);
  }

  /** The volume's blocks, or null if no volume could have them. */
  @Nullable Geometry geometry() {
    IntArrayList sizes = new IntArrayList();
    long total = 0;
    for (int run = 0; run < Bytes.get16(bytes, RUNS_AT); run++) {
      int count = Bytes.get16(bytes, runAt(run));
      int size = Bytes.get32(bytes, runAt(run) + 2);
      total += (long) count * size;
      if (size < Layout.MIN_BLOCK_BYTES || size % 2 != 0 || total > Geometry.MAX_SIZE_BYTES) {
        return null;
      }
      sizes.addAll(IntArrayList.newWithNValues(count, size));
    }
    return sizes.size() < 2 ? null : Geometry.of(sizes.toArray());
  }
}
