package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart.Dialect;
import java.util.BitSet;

/** Which addresses the status bits and the block locks protect. */
final class Protection {
  private static final int LARGE_BLOCK = 64 * 1024;
  private static final int SECTOR = 4 * 1024;
  private static final int MAX_SECTORS = 32 * 1024;

  /** With none of these set, nothing is protected on any part. */
  private static final int ANY = 0x7C | Registers.CMP | Registers.WPS;

  private Protection() {}

  /** Whether any byte of a range is protected. */
  static boolean touches(SpiSetup setup, Registers registers, int start, int end) {
    int bits = registers.bits;
    if ((bits & ANY) == 0) {
      return false;
    } else if (setup.dialect == Dialect.WINBOND && (bits & Registers.WPS) != 0) {
      return registers.unlocked.nextClearBit(setup.blockAt(start)) <= setup.blockAt(end - 1);
    }
    boolean macronix = setup.dialect == Dialect.MACRONIX;
    boolean fourBits = macronix || setup.large;
    int size = setup.sizeBytes;
    int bytes = (int) Math.min(size, fourBits ? byFourBits(bits) : byThreeBits(bits, size));
    boolean bottom = (bits & (macronix ? Registers.MX_TB : fourBits ? 1 << 6 : 1 << 5)) != 0;
    if (!macronix && (bits & Registers.CMP) != 0) {
      bottom = !bottom;
      bytes = size - bytes;
    }
    return bottom ? start < bytes : end > size - bytes;
  }

  /** Sets the lock over an address: that of its block near either end, and otherwise of 64 KiB. */
  static void lock(SpiSetup setup, Registers registers, int address, boolean locked) {
    boolean nearEnd = address < LARGE_BLOCK || address >= setup.sizeBytes - LARGE_BLOCK;
    int first = setup.blockAt(nearEnd ? address : address & -LARGE_BLOCK);
    int last = setup.blockAt(nearEnd ? address : address | (LARGE_BLOCK - 1));
    registers.unlocked = (BitSet) registers.unlocked.clone();
    registers.unlocked.set(first, last + 1, !locked);
  }

  static void lockAll(SpiSetup setup, Registers registers, boolean locked) {
    registers.unlocked = new BitSet();
    registers.unlocked.set(0, setup.geometry.blockCount(), !locked);
  }

  private static long byFourBits(int bits) {
    int level = bits >> 2 & 15;
    return level == 0 ? 0 : (long) LARGE_BLOCK << (level - 1);
  }

  private static long byThreeBits(int bits, int size) {
    int level = bits >> 2 & 7;
    if (level == 0 || level == 7) {
      return level == 0 ? 0 : size;
    }
    boolean bySector = (bits & 1 << 6) != 0;
    return bySector ? Math.min(MAX_SECTORS, SECTOR << (level - 1)) : size >> (7 - level);
  }
}
