package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32;

/** A sequence number, a value and their CRC. */
record Slot(int sequence, int value) {
  static final int BYTES = 12;
  static final Slot NONE = new Slot(0, 0);

  static Optional<Slot> read(Flash flash, int address) {
    ByteBuffer bytes = ByteBuffer.wrap(flash.read(address, BYTES));
    Slot slot = new Slot(bytes.getInt(), bytes.getInt());
    boolean sound = slot.sequence > 0 && bytes.getInt() == crc(bytes.array());
    return sound ? Optional.of(slot) : Optional.empty();
  }

  static boolean blank(Flash flash, int address, int length) {
    for (byte b : flash.read(address, length)) {
      if (b != -1) {
        return false;
      }
    }
    return true;
  }

  Slot then(int next) {
    return new Slot(sequence + 1, next);
  }

  void program(Flash flash, int address) {
    ByteBuffer bytes = ByteBuffer.allocate(BYTES).putInt(sequence).putInt(value);
    flash.program(address, bytes.putInt(crc(bytes.array())).array());
  }

  /** Erases a block and puts this slot at its start. */
  void replace(Flash flash, int block) {
    flash.erase(block);
    program(flash, flash.geometry().blockStart(block));
  }

  private static int crc(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, 8);
    return (int) crc.getValue();
  }
}
