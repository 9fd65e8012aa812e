package dev.norkit.wear.internal.scenario;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.SplittableRandom;

/** Seeded random bytes, eight at a time. */
public final class Payloads {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private Payloads() {}

  public static byte[] fill(byte[] bytes, SplittableRandom random) {
    int at = 0;
    for (; at <= bytes.length - Long.BYTES; at += Long.BYTES) {
      LONGS.set(bytes, at, random.nextLong());
    }
    for (long rest = random.nextLong(); at < bytes.length; at++, rest >>>= Byte.SIZE) {
      bytes[at] = (byte) rest;
    }
    return bytes;
  }
}
