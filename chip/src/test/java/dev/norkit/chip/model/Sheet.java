package dev.norkit.chip.model;

import dev.norkit.chip.Width;
import java.util.List;

/**
 * What the five datasheets say, typed from their tables and not from {@link Parts}. Times are in
 * microseconds.
 */
enum Sheet {
  //        cycle, program x8, x16, max, erase 64K, max, chip erase, max, window, suspend, max,
  // reset
  M29W800A(80, 10, 10, 2400, 1_500_000, 15_000_000, 15_000_000, 60_000_000, 50, 15, 15, 10),
  M29W320D(70, 10, 10, 200, 800_000, 6_000_000, 40_000_000, 200_000_000, 50, 15, 25, 10),
  M29F200(55, 11, 20, 2400, 1_000_000, 15_000_000, 2_400_000, 30_000_000, 80, 15, 15, 10),
  MX29LV800(70, 9, 11, 360, 700_000, 15_000_000, 14_000_000, 285_000_000, 50, 20, 20, 20),
  EN29F800(45, 7, 7, 300, 1_000_000, 8_000_000, 19_000_000, 35_000_000, 0, 20, 20, 20);

  final int cycleNanos;
  final long programByte;
  final long programWord;
  final long programWordMax;
  final long erase;
  final long eraseMax;
  final long chipErase;
  final long chipEraseMax;
  final long window;
  final long suspend;
  final long suspendMax;
  final long reset;

  Sheet(int cycleNanos, long... micros) {
    this.cycleNanos = cycleNanos;
    programByte = micros[0];
    programWord = micros[1];
    programWordMax = micros[2];
    erase = micros[3];
    eraseMax = micros[4];
    chipErase = micros[5];
    chipEraseMax = micros[6];
    window = micros[7];
    suspend = micros[8];
    suspendMax = micros[9];
    reset = micros[10];
  }

  static Sheet of(String partName) {
    return valueOf(partName.substring(0, partName.length() - 1));
  }

  boolean isOneOf(Sheet... sheets) {
    return List.of(sheets).contains(this);
  }

  /** The byte offset of the first unlock cycle. */
  int unlock1() {
    return this == M29F200 ? 0xAAAA : 0xAAA;
  }

  int unlock2(Width width) {
    return (this == M29F200 ? 0x5554 : 0x554) + (width == Width.X8 ? 1 : 0);
  }
}
