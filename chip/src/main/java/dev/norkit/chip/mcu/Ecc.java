package dev.norkit.chip.mcu;

import dev.norkit.chip.internal.cells.Dice;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A code that corrects one wrong bit and detects two (Hsiao's). Makers do not publish theirs, so
 * which larger errors pass as wrong data differs from silicon. All ones and all zeros are valid.
 */
final class Ecc {
  /** What {@link #locate} gives for a unit whose data needs no repair. */
  static final int SOUND = -1;

  /** What {@link #locate} gives for a unit that cannot be repaired. */
  static final int UNREADABLE = -2;

  private final int unitBytes;
  private final int mask;

  /** For each place in the unit and each value there, what the byte adds to the check bits. */
  private final char[] sums;

  /** For each syndrome, the wrong data bit, or one of the constants. */
  private final short[] wrongBit;

  Ecc(int unitBytes) {
    this.unitBytes = unitBytes;
    // An even count lets the columns, which are all odd, add up to all ones.
    int checkBits = (Integer.numberOfTrailingZeros(8 * unitBytes) + 3) & ~1;
    mask = (1 << checkBits) - 1;
    int[] columns = columns(8 * unitBytes, mask);
    wrongBit = new short[mask + 1];
    Arrays.fill(wrongBit, (short) UNREADABLE);
    for (int bit = 0; bit <= checkBits; bit++) {
      wrongBit[(1 << bit) & mask] = SOUND;
    }
    sums = new char[unitBytes << 8];
    for (int bit = 0; bit < columns.length; bit++) {
      wrongBit[columns[bit]] = (short) bit;
      for (int value = 0; value < 256; value++) {
        sums[(bit / 8) << 8 | value] ^= (char) ((value >> (bit % 8) & 1) * columns[bit]);
      }
    }
  }

  /** The check bits of a unit, with ones in the rest of the 16. */
  int check(byte[] data, int offset) {
    int sum = 0;
    for (int i = 0; i < unitBytes; i++) {
      sum ^= sums[i << 8 | (data[offset + i] & 0xFF)];
    }
    return sum | (0xFFFF & ~mask);
  }

  /** The number of the one wrong bit in a unit's data, or {@link #SOUND} or {@link #UNREADABLE}. */
  int locate(byte[] unit, int check) {
    return wrongBit[(check(unit, 0) ^ check) & mask];
  }

  /** Different values with three, five or more ones, which add up to all ones. */
  private static int[] columns(int count, int ones) {
    int[] odd =
        IntStream.rangeClosed(0, ones)
            .filter(value -> Integer.bitCount(value) > 1 && Integer.bitCount(value) % 2 == 1)
            .toArray();
    // Any choice will do, so trade columns for unused values until the sum is right.
    Dice dice = new Dice(count);
    int sum = Arrays.stream(odd, 0, count).reduce(0, (a, b) -> a ^ b);
    while (sum != ones) {
      int used = dice.below(count);
      int unused = count + dice.below(odd.length - count);
      int column = odd[used];
      odd[used] = odd[unused];
      odd[unused] = column;
      sum ^= column ^ odd[used];
    }
    return Arrays.copyOf(odd, count);
  }
}
