package dev.norkit.ftl.internal.format;

/**
 * A place in an array, for reading and writing little-endian numbers and varints. A varint has
 * seven bits in each byte, lowest first, and the top bit set in all but its last byte.
 *
 * <p>Reading past the end gives zeros and sets {@link #overran}, so a parser checks once.
 */
public final class Cursor {
  private byte[] bytes = {};
  private int at;
  private int end;
  private boolean overran;

  public Cursor over(byte[] array, int from, int to) {
    bytes = array;
    at = from;
    end = to;
    overran = false;
    return this;
  }

  public int at() {
    return at;
  }

  public boolean hasMore() {
    return at < end;
  }

  public boolean overran() {
    return overran;
  }

  public void skip(long count) {
    if (count < 0 || count > end - at) {
      overran = true;
      at = end;
    } else {
      at += (int) count;
    }
  }

  public int get() {
    if (at >= end) {
      overran = true;
      return 0;
    }
    return bytes[at++] & 0xFF;
  }

  public long getFixed(int width) {
    long value = 0;
    for (int i = 0; i < width; i++) {
      value |= (long) get() << (8 * i);
    }
    return value;
  }

  public long getVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = get();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    overran = true;
    return 0;
  }

  /** A varint that must fit an int and not be negative. */
  public int getCount() {
    long value = getVarint();
    overran |= value >>> 31 != 0;
    return (int) (value & Integer.MAX_VALUE);
  }

  /** A varint whose lowest bit is the sign: 0, -1, 1, -2 and so on. */
  public long getSigned() {
    long value = getVarint();
    return (value >>> 1) ^ -(value & 1);
  }

  public Cursor put(int value) {
    bytes[at++] = (byte) value;
    return this;
  }

  public Cursor putFixed(long value, int width) {
    for (int i = 0; i < width; i++) {
      put((int) (value >>> (8 * i)));
    }
    return this;
  }

  public Cursor putVarint(long value) {
    long rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    return put((int) rest);
  }

  public Cursor putSigned(long value) {
    return putVarint(zigzag(value));
  }

  public static int varintBytes(long value) {
    return (Long.SIZE + 6 - Long.numberOfLeadingZeros(value | 1)) / 7;
  }

  public static int signedBytes(long value) {
    return varintBytes(zigzag(value));
  }

  private static long zigzag(long value) {
    return (value << 1) ^ (value >> 63);
  }

  public static int getInt(byte[] bytes, int at) {
    return getShort(bytes, at) | (getShort(bytes, at + 2) << 16);
  }

  public static int getShort(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) | ((bytes[at + 1] & 0xFF) << 8);
  }

  public static void putInt(byte[] bytes, int at, int value) {
    putShort(bytes, at, value);
    putShort(bytes, at + 2, value >> 16);
  }

  public static void putShort(byte[] bytes, int at, int value) {
    bytes[at] = (byte) value;
    bytes[at + 1] = (byte) (value >> 8);
  }
}
