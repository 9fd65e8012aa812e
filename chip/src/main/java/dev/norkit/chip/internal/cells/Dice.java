package dev.norkit.chip.internal.cells;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Seeded choices (SplitMix64), spelled out so that they are the same on every JDK. */
public final class Dice {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  private long state;

  public Dice(long seed) {
    state = seed;
  }

  /** The value at a position of a seed's sequence, for choices that must need no state. */
  public static long hash(long seed, long position) {
    long z = seed + (position + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  public long next() {
    state += GOLDEN_GAMMA;
    return hash(state, 0);
  }

  public int bits() {
    return (int) next();
  }

  public boolean coin() {
    return next() < 0;
  }

  public int below(int bound) {
    return (int) ((next() >>> 1) % bound);
  }

  /** A number below the bound, with each order of magnitude as likely as any other. */
  public int anyScaleBelow(int bound) {
    int magnitudes = Integer.SIZE - Integer.numberOfLeadingZeros(bound);
    return below(Math.min(bound, 2 << below(magnitudes)));
  }

  /** One of the set bits, or zero if there is none. */
  public int oneOf(int mask) {
    int rest = mask;
    for (int skip = mask == 0 ? 0 : below(Integer.bitCount(mask)); skip > 0; skip--) {
      rest &= rest - 1;
    }
    return Integer.lowestOneBit(rest);
  }

  /** Random bytes in which a quarter, half or three quarters of the bits are 1. */
  public byte[] noise(int length) {
    int density = below(3);
    ByteBuffer noise = ByteBuffer.allocate(length + Long.BYTES);
    while (noise.position() < length) {
      long bits = next();
      noise.putLong(density == 0 ? bits : density == 1 ? bits & next() : bits | next());
    }
    return Arrays.copyOf(noise.array(), length);
  }

  /** At least one of the set bits, and half the time just one. */
  public int someOf(int mask) {
    return oneOf(mask) | (coin() ? bits() & mask : 0);
  }
}
