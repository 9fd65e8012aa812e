package dev.norkit.jmh;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import java.util.Random;

/** One 64 KiB block of an M29W320DB, a plain array of the same size, and random data for both. */
final class TestBlock {
  static final int BYTES = 64 * 1024;
  static final int NUMBER = 4;

  final Chip chip = Chip.builder(Parts.named("M29W320DB")).suspendStarvation(true).build();
  final Flash flash = chip.flash();
  final int start = flash.geometry().blockStart(NUMBER);
  final byte[] array = new byte[BYTES];
  final byte[] data = new byte[BYTES];

  TestBlock() {
    new Random(1).nextBytes(data);
  }

  /** Programs a bare array in one loop, in the form that the JIT turns into vector instructions. */
  static byte[] and(byte[] cells, byte[] data) {
    for (int i = 0; i < cells.length; i++) {
      cells[i] &= data[i];
    }
    return cells;
  }
}
