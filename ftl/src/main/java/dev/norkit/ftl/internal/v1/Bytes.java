package dev.norkit.ftl.internal.v1;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.zip.CRC32C;

/** Little-endian fields and checks in byte arrays. */
final class Bytes {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);
  private static final byte[] BLANK = new byte[1024];

  static {
    Arrays.fill(BLANK, (byte) 0xFF);
  }

  private Bytes() {}

  private static VarHandle view(Class<?> type) {
    return MethodHandles.byteArrayViewVarHandle(type, ByteOrder.LITTLE_ENDIAN);
  }

  static int get16(byte[] bytes, int at) {
    return (short) SHORTS.get(bytes, at) & 0xFFFF;
  }

  /** How many bits of a word are zero. */
  static int zeros(int word) {
    return Short.SIZE - Integer.bitCount(word);
  }

  static int get32(byte[] bytes, int at) {
    return (int) INTS.get(bytes, at);
  }

  static long get64(byte[] bytes, int at) {
    return (long) LONGS.get(bytes, at);
  }

  static void put16(byte[] bytes, int at, int value) {
    SHORTS.set(bytes, at, (short) value);
  }

  static void put32(byte[] bytes, int at, int value) {
    INTS.set(bytes, at, value);
  }

  static void put64(byte[] bytes, int at, long value) {
    LONGS.set(bytes, at, value);
  }

  static int even(int length) {
    return (length + 1) & ~1;
  }

  static boolean isBlank(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at += BLANK.length) {
      int length = Math.min(BLANK.length, to - at);
      if (!Arrays.equals(bytes, at, at + length, BLANK, 0, length)) {
        return false;
      }
    }
    return true;
  }

  /** Puts the CRC-32C of a range in its last four bytes. */
  static void seal(byte[] bytes, int from, int to) {
    put32(bytes, to - 4, crc(bytes, from, to - 4));
  }

  static boolean isSealed(byte[] bytes, int from, int to) {
    return get32(bytes, to - 4) == crc(bytes, from, to - 4);
  }

  private static int crc(byte[] bytes, int from, int to) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, to - from);
    return (int) crc.getValue();
  }

  /** Looks for one bit of a range whose flipping makes {@code sound} true, and leaves it so. */
  static boolean repair(byte[] bytes, int from, int to, BooleanSupplier sound) {
    for (int at = from; at < to; at++) {
      byte original = bytes[at];
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        bytes[at] = (byte) (original ^ (1 << bit));
        if (sound.getAsBoolean()) {
          return true;
        }
      }
      bytes[at] = original;
    }
    return false;
  }
}
