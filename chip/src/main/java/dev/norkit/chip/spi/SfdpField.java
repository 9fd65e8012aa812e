package dev.norkit.chip.spi;

import dev.norkit.chip.Part.Time;
import java.util.List;

/**
 * A time in the basic SFDP table: a count, and above it some bits that choose a unit. It stands for
 * one more than the count, in that unit.
 *
 * @param dword counted from 1, as the standard does
 * @param shift where the count starts
 */
record SfdpField(int dword, int shift, int countBits, List<Long> unitNanos) {
  private static final long US = 1000;
  private static final long MS = 1_000_000;
  private static final List<Long> DELAY_UNITS = List.of(128L, US, 8 * US, 64 * US);

  static final SfdpField PAGE = new SfdpField(11, 8, 5, List.of(8 * US, 64 * US));
  static final SfdpField FIRST_BYTE = new SfdpField(11, 14, 4, List.of(US, 8 * US));
  static final SfdpField NEXT_BYTE = new SfdpField(11, 19, 4, List.of(US, 8 * US));
  static final SfdpField CHIP =
      new SfdpField(11, 24, 5, List.of(16 * MS, 256 * MS, 4000 * MS, 64_000 * MS));
  static final SfdpField RESUMED_PROGRAM = new SfdpField(12, 9, 4, List.of(64 * US));
  static final SfdpField PROGRAM_SUSPEND = new SfdpField(12, 13, 5, DELAY_UNITS);
  static final SfdpField RESUMED_ERASE = new SfdpField(12, 20, 4, List.of(64 * US));
  static final SfdpField ERASE_SUSPEND = new SfdpField(12, 24, 5, DELAY_UNITS);
  static final SfdpField WAKE = new SfdpField(14, 8, 5, DELAY_UNITS);

  /** The time of one of the four erase types, counted from 0. */
  static SfdpField erase(int type) {
    return new SfdpField(10, 4 + 7 * type, 5, List.of(MS, 16 * MS, 128 * MS, 1000 * MS));
  }

  long nanos(int[] table) {
    int bits = table[dword - 1] >>> shift;
    long count = bits & ((1 << countBits) - 1);
    return (count + 1) * unitNanos.get((bits >> countBits) & (unitNanos.size() - 1));
  }

  /** With the maximum that the low four bits of the same dword give. */
  Time time(int[] table) {
    return new Time(nanos(table), nanos(table) * 2 * ((table[dword - 1] & 15) + 1));
  }

  /** Puts the least time that covers the given one, or the most there is, where the bits are 0. */
  void put(int[] table, long nanos) {
    int unit = 0;
    while (unit < unitNanos.size() - 1 && nanos > unitNanos.get(unit) << countBits) {
      unit++;
    }
    long count = Math.min(Math.max(nanos - 1, 0) / unitNanos.get(unit), (1 << countBits) - 1);
    table[dword - 1] |= ((int) count | unit << countBits) << shift;
  }

  /** Puts a typical time, and raises the dword's factor to cover the maximum. */
  void put(int[] table, Time time) {
    put(table, time.typicalNanos());
    long factor = Math.min((time.maxNanos() - 1) / (2 * nanos(table)), 15);
    table[dword - 1] = (table[dword - 1] & ~15) | Math.max(table[dword - 1] & 15, (int) factor);
  }
}
