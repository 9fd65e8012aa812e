package dev.norkit.chip.spi;

/** An SPI flash chip as a board has it: transactions on one data line, and a clock. */
public interface SpiBus {
  /**
   * One transaction: chip select falls, some bytes are sent, some more are read while FF is sent,
   * and chip select rises.
   */
  void transfer(byte[] out, int outOffset, int outLength, byte[] in, int inOffset, int inLength);

  /** One transaction that sends all of {@code out} and returns the bytes read after it. */
  default byte[] transfer(byte[] out, int inLength) {
    byte[] in = new byte[inLength];
    transfer(out, 0, out.length, in, 0, inLength);
    return in;
  }

  /** A clock that never goes back. */
  long nanos();

  /** Lets time pass. */
  void waitNanos(long nanos);
}
