package dev.norkit.powercut;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;

/** Parts so small that a few operations fill them, and a sweep reaches collection at once. */
public final class TinyPart {
  private static final Part.Time ERASE_TIME = new Part.Time(5_000_000, 50_000_000);

  private TinyPart() {}

  /** An M29W320DB with these blocks, each of which erases in 5 ms. It has no CFI table. */
  public static Part of(Geometry blocks) {
    return Parts.named("M29W320DB").toBuilder()
        .name("tiny")
        .feature(Part.Feature.CFI, false)
        .geometry(blocks)
        .eraseTime(ERASE_TIME)
        .build();
  }
}
