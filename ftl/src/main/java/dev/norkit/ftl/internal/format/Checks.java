package dev.norkit.ftl.internal.format;

import java.util.zip.CRC32C;

/** The two CRCs of the format, and the repair of one or two flipped bits. */
public final class Checks {
  private static final int CRC32C_REFLECTED = 0x82F63B78;
  private static final int CRC16_POLYNOMIAL = 0x1021;
  private static final char[] CRC16 = crc16Table();

  private Checks() {}

  /** Ties a check to one place in one volume, so that bytes from elsewhere never pass it. */
  public static int salt(int volumeId, long place) {
    return (int) ((place * 0x9E3779B97F4A7C15L) >>> 32) ^ volumeId;
  }

  public static int crc32(byte[] bytes, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }

  /** CRC-16/CCITT-FALSE. */
  public static int crc16(byte[] bytes, int from, int to) {
    int crc = 0xFFFF;
    for (int i = from; i < to; i++) {
      crc = ((crc << 8) & 0xFFFF) ^ CRC16[(crc >> 8) ^ (bytes[i] & 0xFF)];
    }
    return crc;
  }

  /** Fills the last four bytes of a range with the salted CRC of the rest. */
  public static void sign(byte[] bytes, int from, int to, int salt) {
    Cursor.putInt(bytes, to - 4, crc32(bytes, from, to - 4) ^ salt);
  }

  /**
   * Zero if a range is as {@link #sign} left it. Otherwise it depends only on which bits flipped.
   */
  public static int syndrome(byte[] bytes, int from, int to, int salt) {
    return Cursor.getInt(bytes, to - 4) ^ crc32(bytes, from, to - 4) ^ salt;
  }

  /**
   * Flips the one or two bits that explain a syndrome, if there are such in a range that ends with
   * its CRC. Heavier damage passes for two bits about once in 2^33 / bits^2 times, so for a long
   * range the caller needs a second check.
   */
  public static boolean repair(byte[] bytes, int from, int to, int syndrome) {
    int first = Integer.MIN_VALUE;
    for (int i = 8 * to - 1; i >= 8 * from; i--, first = earlier(first)) {
      if (first == syndrome) {
        flip(bytes, i);
        return true;
      }
      int second = earlier(first);
      for (int j = i - 1; j >= 8 * from; j--, second = earlier(second)) {
        if ((first ^ second) == syndrome) {
          flip(bytes, i);
          flip(bytes, j);
          return true;
        }
      }
    }
    return false;
  }

  public static void flip(byte[] bytes, int bit) {
    bytes[bit >> 3] = (byte) (bytes[bit >> 3] ^ (1 << (bit & 7)));
  }

  /** The syndrome of the bit before the one that has this syndrome. */
  private static int earlier(int syndrome) {
    return (syndrome >>> 1) ^ (-(syndrome & 1) & CRC32C_REFLECTED);
  }

  private static char[] crc16Table() {
    char[] table = new char[256];
    for (int i = 0; i < table.length; i++) {
      int crc = i << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : CRC16_POLYNOMIAL);
      }
      table[i] = (char) crc;
    }
    return table;
  }
}
