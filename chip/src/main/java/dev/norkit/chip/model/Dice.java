package dev.norkit.chip.model;

/** Seeded choices (SplitMix64), spelled out so that they are the same on every JDK. */
final class Dice {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;

  private long state;

  Dice(long seed) {
    state = seed;
  }

  /** The value at a position of a seed's sequence, for choices that must need no state. */
  static long hash(long seed, long position) {
    long z = seed + (position + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  long next() {
    state += GOLDEN_GAMMA;
    return hash(state, 0);
  }

  int bits() {
    return (int) next();
  }

  boolean coin() {
    return next() < 0;
  }

  int below(int bound) {
    return (int) ((next() >>> 1) % bound);
  }

  /** A number below the bound, with each order of magnitude as likely as any other. */
  int anyScaleBelow(int bound) {
    int magnitudes = Integer.SIZE - Integer.numberOfLeadingZeros(bound);
    return below(Math.min(bound, 2 << below(magnitudes)));
  }

  /** One of the set bits, or zero if there is none. */
  int oneOf(int mask) {
    int rest = mask;
    for (int skip = mask == 0 ? 0 : below(Integer.bitCount(mask)); skip > 0; skip--) {
      rest &= rest - 1;
    }
    return Integer.lowestOneBit(rest);
  }

  /** At least one of the set bits, and half the time just one. */
  int someOf(int mask) {
    return oneOf(mask) | (coin() ? bits() & mask : 0);
  }
}
