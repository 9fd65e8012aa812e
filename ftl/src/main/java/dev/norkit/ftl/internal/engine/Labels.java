package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.Kinds;
import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import dev.norkit.ftl.internal.log.Medium;
import dev.norkit.ftl.internal.space.Capacity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds labels on a flash whose layout is not yet known, and words the refusal if there are none.
 */
public final class Labels {
  /** With more blocks than this, the places where segments usually start are tried first. */
  private static final int FEW_BLOCKS = 256;

  private final Flash flash;
  private final Geometry geometry;
  private final Medium medium;

  public Labels(Flash flash) {
    this.flash = flash;
    this.geometry = flash.geometry();
    this.medium = new Medium(flash, unitOf(flash));
  }

  /** Marks are two bytes at least, so that an image is the same in either bus width. */
  static int unitOf(Flash flash) {
    return Math.max(2, flash.writeUnit());
  }

  /** The first label of any version. Usually that takes one read. */
  public @Nullable Label first() {
    Label label = at(0, false);
    if (label == null && geometry.blockCount() > FEW_BLOCKS) {
      Layout usual = Capacity.bestLayout(geometry, unitOf(flash));
      for (int segment = 1; label == null && segment < usual.segmentCount; segment++) {
        label = at(usual.firstBlock(segment), false);
      }
    }
    for (int block = 1; label == null && block < geometry.blockCount(); block++) {
      label = at(block, false);
    }
    return label != null ? label : all().stream().findFirst().orElse(null);
  }

  /** The label of each block that has one, repaired if need be. */
  public List<Label> all() {
    List<Label> labels = new ArrayList<>();
    for (int block = 0; block < geometry.blockCount(); block++) {
      Label label = at(block, true);
      if (label != null) {
        labels.add(label);
      }
    }
    return labels;
  }

  public @Nullable Label at(int block, boolean repair) {
    byte[] bytes = read(block, Label.FIXED_BYTES);
    int wrongBits = bytes.length < 4 ? 32 : Integer.bitCount(Cursor.getInt(bytes, 0) ^ Label.MAGIC);
    if (wrongBits > (repair ? 2 : 0)) {
      return null;
    }
    Cursor.putInt(bytes, 0, Label.MAGIC);
    bytes = read(block, Label.sizeAt(bytes, 0));
    if (repair && bytes.length > 0 && Label.parse(bytes, 0) == null) {
      Checks.repair(bytes, 0, bytes.length, Checks.syndrome(bytes, 0, bytes.length, 0));
    }
    return Label.parse(bytes, 0);
  }

  private byte[] read(int block, int length) {
    int start = geometry.blockStart(block);
    byte[] bytes = new byte[Math.min(length, geometry.sizeBytes() - start)];
    if (bytes.length > 0) {
      medium.read(start, bytes, 0, bytes.length);
    }
    return bytes;
  }

  /** Says what a flash with no label holds. */
  public StorageException refusal() {
    for (int block = 0; block < geometry.blockCount(); block++) {
      byte[] bytes = read(block, Math.min(Label.MAX_BYTES, geometry.blockSize(block)));
      for (int at = 0; at + 1 < bytes.length; at += 2) {
        Cursor.putShort(bytes, at, Short.reverseBytes((short) Cursor.getShort(bytes, at)));
      }
      Label swapped = Label.parse(bytes, 0);
      if (swapped != null) {
        return wrongGeometry(
            swapped, geometry.blockStart(block), ", with the bytes of each word swapped");
      }
    }
    byte[] chunk = new byte[256];
    for (int at = 0; at < geometry.sizeBytes(); at += chunk.length) {
      int length = Math.min(chunk.length, geometry.sizeBytes() - at);
      medium.read(at, chunk, 0, length);
      for (int i = 0; i < length; i += 2) {
        if (!Marks.isBlank(chunk, i, i + 2)) {
          return new StorageException.Foreign(
              String.format("the flash holds data from 0x%X on, but no norkit volume", at + i));
        }
      }
    }
    return new StorageException.Blank("the flash is blank; format it first");
  }

  /** Where on this flash a label is. */
  int addressOf(Label label) {
    for (int block = 0; block < geometry.blockCount(); block++) {
      Label here = at(block, false);
      if (here != null && here.address() == label.address()) {
        return geometry.blockStart(block);
      }
    }
    return label.address();
  }

  StorageException wrongGeometry(Label stored, int address, String remark) {
    Geometry blocks = stored.geometry();
    return new StorageException.WrongGeometry(
        "the volume was formatted as "
            + (blocks == null ? "an impossible block map" : blocks)
            + ", but was given "
            + geometry
            + (stored.address() == address
                ? ""
                : String.format(", with its block of 0x%X at 0x%X", stored.address(), address))
            + remark);
  }

  /** Refuses a label that needs a later release. */
  public static void requireKnown(Label label) {
    if (label.version() < 1
        || label.version() > Label.VERSION
        || label.features() != 0
        || Kinds.of(label.kind()) == null) {
      throw new StorageException.NewerVersion(
          String.format(
              "the volume has format version %d, kind %d and features 0x%02X, which need a later"
                  + " norkit; this one reads versions 1 to %d",
              label.version(), label.kind(), label.features(), Label.VERSION));
    }
  }
}
