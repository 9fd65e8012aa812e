package dev.norkit.chip;

/**
 * A NOR flash as storage code sees it: a whole chip, or a {@linkplain #partition partition} of one.
 *
 * <p>Addresses are bytes from the start of this view, and blocks are numbered from zero within it.
 * Buffers stay the caller's. A flash is not safe for use from several threads.
 *
 * <p>The chip has one erase engine, which all its partitions share. While it works in the
 * background, each read or program suspends it and resumes it afterwards.
 */
public interface Flash {
  /** The blocks of this view. */
  Geometry geometry();

  /** The bytes of one access: 2 on an x16 bus, 1 on x8 and on SPI, a word on a microcontroller. */
  int wordBytes();

  /**
   * A program must start and end on a multiple of this many bytes. It is 1 on parallel and SPI NOR,
   * and 8 on an STM32L4.
   */
  default int writeUnit() {
    return 1;
  }

  /**
   * Whether a write unit may be programmed any number of times between erases, to clear more bits.
   */
  default boolean rewritable() {
    return true;
  }

  /** The most bytes that one operation of the chip programs: a word, a page or a write unit. */
  default int pageBytes() {
    return wordBytes();
  }

  /**
   * Whether a cut program leaves its earlier words done, one word in doubt and the later ones
   * untouched, as on parallel NOR. Otherwise, assume that any of its bits may be in doubt.
   */
  default boolean wordOrdered() {
    return true;
  }

  /** Whether reads and programs suspend a background erase. Otherwise they wait for its end. */
  default boolean suspendsErase() {
    return true;
  }

  /** The chip's clock. */
  long nanos();

  /**
   * Waits as firmware's delay would, while background erases go on. A flash whose clock does not
   * run by itself, such as an image, returns at once.
   */
  default void waitNanos(long nanos) {}

  /** How long an erase of {@code block} typically takes, for pacing background work. */
  long typicalEraseNanos(int block);

  /** How long {@link #startErase(int, int)} typically takes. */
  default long typicalEraseNanos(int firstBlock, int blockCount) {
    long nanos = 0;
    for (int i = 0; i < blockCount; i++) {
      nanos += typicalEraseNanos(firstBlock + i);
    }
    return nanos;
  }

  /**
   * Reads {@code length} bytes into {@code buffer}.
   *
   * @throws FlashException.Unreadable if error correction gives up on a write unit in the range
   * @throws IllegalStateException if the range touches a block whose erase has not finished
   */
  void read(int address, byte[] buffer, int offset, int length);

  /** Reads {@code length} bytes into a new array. */
  default byte[] read(int address, int length) {
    byte[] bytes = new byte[length];
    read(address, bytes, 0, length);
    return bytes;
  }

  /**
   * Programs whole {@linkplain #writeUnit write units}. They are permanent on return. {@link
   * #wordOrdered} says what a power cut leaves.
   *
   * @throws IllegalArgumentException if the range is not whole write units
   * @throws FlashException if the chip refuses or fails, or a bit would have to go from 0 to 1
   * @throws IllegalStateException if the range touches a block whose erase has not finished
   */
  void program(int address, byte[] data, int offset, int length);

  /** Programs all of {@code data}. */
  default void program(int address, byte[] data) {
    program(address, data, 0, data.length);
  }

  /**
   * Programs as firmware does that trusts the chip and reads nothing back. Where the chip itself
   * reports no error, a 1 over a 0 stays 0 and the call goes on.
   *
   * @throws FlashException if the chip reports an error
   */
  default void programUnverified(int address, byte[] data, int offset, int length) {
    program(address, data, offset, length);
  }

  /**
   * Sets a block to FF and waits for it. A power cut leaves the whole block in doubt, whatever it
   * reads as.
   *
   * @throws FlashException if the chip refuses or fails
   */
  default void erase(int block) {
    startErase(block);
    awaitErase(block, Long.MAX_VALUE);
  }

  /**
   * Starts erasing a block in the background, or queues it behind the erases that came first.
   * {@link #awaitErase} gives the result.
   */
  void startErase(int block);

  /**
   * Starts erasing a run of blocks, with the largest erases that the chip has. {@link #awaitErase}
   * gives the result for each block.
   */
  default void startErase(int firstBlock, int blockCount) {
    for (int i = 0; i < blockCount; i++) {
      startErase(firstBlock + i);
    }
  }

  /**
   * Lets the erase engine work until {@code block} is erased or the budget is spent. A budget of
   * zero only asks.
   *
   * @return whether the erase has finished; true too if none was started
   * @throws FlashException once, if this block's erase failed
   */
  boolean awaitErase(int block, long budgetNanos);

  /**
   * Lets the reads and programs up to the matching {@link #releaseErase} share one suspension. An
   * erase must run for 500 µs between suspensions, so this spares each of them that wait. Holds
   * nest, and {@link #awaitErase} works inside one.
   */
  void holdErase();

  /** Ends a {@link #holdErase}; the last release resumes the erase. */
  void releaseErase();

  /**
   * A view of whole blocks of this flash.
   *
   * @throws IllegalArgumentException naming the nearest boundaries, if the range cuts a block
   */
  default Flash partition(int offset, int sizeBytes) {
    return new Partition(this, offset, sizeBytes);
  }
}
