package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;

/** Words the refusal of a flash that holds no volume of its own geometry. */
final class Diagnosis {
  private Diagnosis() {}

  /** Says what the flash holds, given that no block of it is part of a log that can be read. */
  static StorageException of(Medium medium, Blocks blocks) {
    Flash flash = medium.flash;
    Geometry given = flash.geometry();
    Label expected = Label.of(given, VolumeKind.OBJECTS, 0);
    boolean labelled = false;
    for (Block block : blocks.all) {
      byte[] start = flash.read(block.start, Math.min(Label.MAX_BYTES, block.size()));
      Label own = Label.parse(start, 0);
      if (own != null) {
        own.kind();
        if (!own.hasGeometryOf(expected)) {
          return wrongGeometry(own, block.start, given, "");
        }
        labelled = true;
      }
      for (int at = 0; at < start.length; at += 2) {
        Bytes.put16(start, at, Short.reverseBytes((short) Bytes.get16(start, at)));
      }
      Label swapped = Label.parse(start, 0);
      if (swapped != null) {
        return wrongGeometry(swapped, block.start, given, ", with the bytes of each word swapped");
      }
    }
    if (labelled) {
      return new StorageException.Blank("formatting was cut short; format the volume again");
    }
    int written = medium.firstWritten(0, given.sizeBytes());
    return written == given.sizeBytes()
        ? new StorageException.Blank("the flash is blank; format it first")
        : new StorageException.Foreign(
            String.format("the flash holds data from 0x%X on, but no norkit volume", written));
  }

  static StorageException wrongGeometry(Label stored, int address, Geometry given, String remark) {
    Geometry geometry = stored.geometry();
    int shift = stored.offset() - address;
    return new StorageException.WrongGeometry(
        "the volume was formatted as "
            + (geometry == null ? "an impossible block map" : geometry)
            + ", but was given "
            + given
            + (shift == 0
                ? ""
                : String.format(", with its block of 0x%X at 0x%X", stored.offset(), address))
            + remark);
  }
}
