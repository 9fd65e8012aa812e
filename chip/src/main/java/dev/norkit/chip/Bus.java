package dev.norkit.chip;

/**
 * A parallel flash chip as a board has it: bus cycles, pins and a clock.
 *
 * <p>Addresses are byte offsets, so in x16 word 555h is at 0xAAA, the lowest address bit is not
 * connected, and the byte at the even address is the low half of a word.
 */
public interface Bus {
  /** The pins that a board or a programmer drives. All but A9 start {@link Level#HIGH}. */
  enum Pin {
    /** Low holds the chip in reset; high voltage lifts block protection for as long as it lasts. */
    RESET,
    /** Low protects the outermost boot block; high voltage speeds up programming. */
    WP,
    /** High voltage makes reads give the identity; at any other level it is an address line. */
    A9,
    /** Low selects x8. */
    BYTE,
    /** Low is a supply below the lock-out voltage. */
    VCC
  }

  /** What a pin is driven to. */
  enum Level {
    LOW,
    HIGH,
    /** About 12 V, which the datasheets call VID or VPP. */
    HIGH_VOLTAGE
  }

  Width width();

  /** One read cycle. */
  int read(int address);

  /** One write cycle. */
  void write(int address, int value);

  /** Whether RY/BY is high; always true on a board that does not connect it. */
  boolean ready();

  /**
   * Drives a pin.
   *
   * @throws IllegalArgumentException if the chip has no such pin, or the pin no such level
   */
  void pin(Pin pin, Level level);

  /** A clock that never goes back. */
  long nanos();

  /** Lets time pass. */
  void waitNanos(long nanos);

  /** Reads a range in ascending order, one cycle for each word that it touches. */
  default void readRun(int address, byte[] buffer, int offset, int length) {
    int laneMask = width().bytes() - 1;
    int word = 0;
    for (int i = 0; i < length; i++) {
      int lane = (address + i) & laneMask;
      if (i == 0 || lane == 0) {
        word = read(address + i - lane);
      }
      buffer[offset + i] = (byte) (word >> (8 * lane));
    }
  }

  /**
   * An optional shortcut for programming whole words. For each word in turn, it stands for the four
   * cycles of the program command, a wait of {@code waitNanos} and one read that returns the word.
   * It stops before any word for which it cannot promise that, or that the range covers only in
   * part, and the caller goes on by cycles.
   *
   * @return how many bytes were programmed; zero is always allowed, and is the answer for a range
   *     outside the chip
   * @throws IndexOutOfBoundsException with nothing programmed, if the range is not within the data
   */
  default int programRun(int address, byte[] data, int offset, int length, long waitNanos) {
    return 0;
  }
}
