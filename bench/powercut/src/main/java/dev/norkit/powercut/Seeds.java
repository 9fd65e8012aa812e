package dev.norkit.powercut;

/** Derives seeds, so that a case depends only on the way to it, and not on what ran before. */
final class Seeds {
  private Seeds() {}

  /** The SplitMix64 finaliser over both numbers. */
  static long mix(long seed, long salt) {
    long z = seed * 0xD1342543DE82EF95L + (salt + 1) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }

  /** A number from 0 up to, and not including, {@code bound}. */
  static long below(long bound, long seed, long salt) {
    return Math.floorMod(mix(seed, salt), bound);
  }
}
