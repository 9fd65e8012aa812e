package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Dialect;
import java.util.BitSet;

/**
 * The writable status bits, as three bytes in one number: SR1, SR2 and SR3, or on a Macronix SR,
 * CR1 and CR2.
 */
final class Registers {
  static final int BUSY = 1;
  static final int WEL = 1 << 1;
  static final int SRP = 1 << 7;

  // Winbond and GigaDevice.
  static final int SRL = 1 << 8;
  static final int CMP = 1 << 14;
  static final int ADP = 1 << 17;
  static final int WPS = 1 << 18;
  private static final int LOCK_BITS = 7 << 11;

  // Macronix.
  static final int MX_TB = 1 << 11;
  static final int MX_HIGH_PERFORMANCE = 1 << 17;
  private static final int MX_DUMMY_CYCLES = 1 << 14;

  private final SpiSetup setup;
  private final int shipped;

  /** The bits that are in force. */
  int bits;

  /** The bits that come back after a reset or a power cut. */
  private int stored;

  boolean fourByteMode;
  int topAddressByte;

  /** The blocks whose own lock is open. Copies share it, so it is replaced rather than changed. */
  BitSet unlocked = new BitSet(0);

  Registers(SpiSetup setup) {
    this.setup = setup;
    shipped = setup.part.highPerformance() ? MX_HIGH_PERFORMANCE : 0;
    stored = shipped;
    bits = shipped;
  }

  Registers(Registers other) {
    setup = other.setup;
    shipped = other.shipped;
    bits = other.bits;
    stored = other.stored;
    fourByteMode = other.fourByteMode;
    topAddressByte = other.topAddressByte;
    unlocked = other.unlocked;
  }

  /** Whether nothing is protected, the power mode is the part's, and all addresses are reached. */
  boolean arePlain() {
    return bits == shipped && fourByteMode == setup.large;
  }

  /** Whether the bits refuse to be written. */
  boolean areLocked(boolean writeProtected) {
    return (writeProtected && (bits & SRP) != 0) || (!isMacronix() && (bits & SRL) != 0);
  }

  /** What the bits would be after a write of some of them. */
  int after(int value, int mask) {
    int writable =
        switch (setup.dialect) {
          case WINBOND -> 0x647BFC | (setup.large ? ADP : 0);
          case GIGADEVICE -> 0x607BFC;
          case MACRONIX -> 0xFC | MX_TB | MX_DUMMY_CYCLES | MX_HIGH_PERFORMANCE;
        };
    int once = isMacronix() ? MX_TB : LOCK_BITS;
    return (bits & (once | ~(mask & writable))) | (value & mask & writable);
  }

  /** Completes a write that followed a write enable. */
  void store(int value, int mask) {
    int lasting = mask & ~(isMacronix() ? MX_DUMMY_CYCLES | MX_HIGH_PERFORMANCE : SRL);
    bits = after(value, mask);
    stored = (stored & ~lasting) | (bits & lasting);
  }

  /** Completes a write that lasts only until the next reset. */
  void storeVolatile(int value, int mask) {
    bits = after(value, mask & ~(LOCK_BITS | ADP));
  }

  /** Forgets all that is volatile. Only a power cut lifts the lock that SRL sets. */
  void reset(boolean powerUp) {
    bits = stored | (powerUp || isMacronix() ? 0 : bits & SRL);
    fourByteMode = !isMacronix() && (bits & ADP) != 0;
    topAddressByte = 0;
    unlocked = new BitSet(0);
  }

  /** The part's figures in the power mode that the bits select. */
  SpiPart figures() {
    SpiPart part = setup.part;
    boolean switched =
        isMacronix() && ((bits & MX_HIGH_PERFORMANCE) != 0) != part.highPerformance();
    return switched ? part.inOtherPowerMode() : part;
  }

  private boolean isMacronix() {
    return setup.dialect == Dialect.MACRONIX;
  }
}
