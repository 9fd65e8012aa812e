package dev.norkit.jmh;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import java.util.SplittableRandom;

/** The flash of the standard scenarios: sixteen blocks of 64 KiB on an M29W320DB. */
final class StandardVolume {
  private StandardVolume() {}

  static Flash blank() {
    Chip chip = Chip.builder(Parts.named("M29W320DB")).suspendStarvation(true).build();
    return chip.flash().partition(64 << 10, 1 << 20);
  }

  static byte[] randomBytes(int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(1).nextBytes(bytes);
    return bytes;
  }
}
