package dev.norkit.powercut;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;

/** Parts so small that a few operations fill them, and a sweep reaches collection at once. */
public final class TinyPart {
  private static final Part.Time ERASE_TIME = new Part.Time(5_000_000, 50_000_000);

  private static final int SPI_PAGE_BYTES = 64;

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

  /** A W25Q32JV with these blocks, each of which erases in 5 ms, and pages of 64 bytes. */
  public static SpiPart spi(Geometry blocks) {
    return Parts.spi("W25Q32JV").toBuilder()
        .name("tiny-spi")
        .geometry(blocks)
        .pageBytes(SPI_PAGE_BYTES)
        .noLargeErases()
        .eraseTime(ERASE_TIME)
        .build();
  }

  /** An STM32L476 with these blocks, each of which erases in 5 ms. Its 8-byte units have ECC. */
  public static McuPart mcu(Geometry blocks) {
    return Parts.mcu("STM32L476").toBuilder()
        .name("tiny-mcu")
        .geometry(blocks)
        .eraseTime(ERASE_TIME)
        .build();
  }
}
