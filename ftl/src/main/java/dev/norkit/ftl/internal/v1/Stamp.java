package dev.norkit.ftl.internal.v1;

import org.jspecify.annotations.Nullable;

/**
 * The part of a block's header that gives it a place in the log, written when it is opened.
 *
 * <pre>
 * 0      2          10          14      16
 * 0000 | sequence | prior end | flags | CRC
 * </pre>
 *
 * <p>The first word is thrown away, because an earlier attempt may have left it weak.
 *
 * @param sequence the order of this block in the log
 * @param priorEnd recovery's verdict on where the block before ends, or 0 for none
 * @param continues whether the block starts in the middle of a batch
 * @param vouches whether confirming this block confirms the one before it too
 */
record Stamp(long sequence, int priorEnd, boolean continues, boolean vouches) {
  static final int BYTES = 20;
  static final int CRC_AT = 16;

  /**
   * The high byte of the flags. A cut erase zeroes scattered words of a blank stamp, and the CRC
   * alone passes one such pattern: four FF bytes and then zeros have the CRC FFFFFFFF.
   */
  private static final int SIGNATURE = 0x5A00;

  /** No flash lives long enough to get here. */
  private static final long MAX_SEQUENCE = 1L << 62;

  static @Nullable Stamp parse(byte[] header, int at) {
    long sequence = Bytes.get64(header, at + 2);
    int flags = Bytes.get16(header, at + 14);
    return (flags & 0xFF00) == SIGNATURE
            && sequence > 0
            && sequence < MAX_SEQUENCE
            && Bytes.isSealed(header, at + 2, at + BYTES)
        ? new Stamp(sequence, Bytes.get32(header, at + 10), (flags & 1) != 0, (flags & 2) != 0)
        : null;
  }

  void encode(byte[] target) {
    Bytes.put16(target, 0, 0);
    Bytes.put64(target, 2, sequence);
    Bytes.put32(target, 10, priorEnd);
    Bytes.put16(target, 14, SIGNATURE | (continues ? 1 : 0) | (vouches ? 2 : 0));
    Bytes.seal(target, 2, BYTES);
  }
}
