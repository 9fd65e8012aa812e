package dev.norkit.ftl.internal.v1;

/**
 * How a one-way flag in a block's header reads. A mark is two words, programmed to zero. It takes a
 * zero in both to count, so that one flipped bit does not set it.
 *
 * <p>A word that was programmed to the end has a solid zero for good, however often it was cut
 * before. So a mark that may be weak is made firm by programming it again.
 */
enum Mark {
  CLEAR,
  /** Only one word shows a zero. */
  BEGUN,
  /** Both words show a zero, which may be weak. */
  SET,
  /** All zero: it will read as set from now on. */
  FIRM;

  static final int BYTES = 4;

  static Mark read(byte[] header, int at) {
    boolean first = Bytes.get16(header, at) != 0xFFFF;
    boolean second = Bytes.get16(header, at + 2) != 0xFFFF;
    if (first && second) {
      return Bytes.get32(header, at) == 0 ? FIRM : SET;
    }
    return first || second ? BEGUN : CLEAR;
  }

  boolean isSet() {
    return this == SET || this == FIRM;
  }
}
