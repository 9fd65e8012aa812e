package dev.norkit.fs.life;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.powercut.TinyPart;
import java.util.SplittableRandom;

/** Small chips of every family, at fault level harsh. */
public final class Chips {
  /** The kinds of flash that behave differently under a cut. */
  public enum Kind {
    PARALLEL_X16(2048),
    PARALLEL_X8(2048),
    SPI(2048),
    STM32F407(2048),
    STM32L476(2048),
    STM32H743(8192),
    NRF52840(2048);

    /** A block size at which a volume is of some use. */
    public final int blockBytes;

    Kind(int blockBytes) {
      this.blockBytes = blockBytes;
    }
  }

  private static final Part.Time ERASE = new Part.Time(5_000_000, 50_000_000);

  private Chips() {}

  public static FlashChip of(Kind kind, int blocks) {
    return of(kind, Geometry.uniform(blocks, kind.blockBytes), 1);
  }

  public static FlashChip of(Kind kind, Geometry geometry, long seed) {
    var builder =
        switch (kind) {
          case PARALLEL_X16 -> Chip.builder(TinyPart.of(geometry));
          case PARALLEL_X8 -> Chip.builder(TinyPart.of(geometry)).width(Width.X8);
          default -> FlashChip.builder(part(kind, geometry));
        };
    return builder.faults(FaultLevel.HARSH).suspendStarvation(true).seed(seed).build();
  }

  private static FlashPart part(Kind kind, Geometry geometry) {
    return kind == Kind.SPI
        ? Parts.spi("W25Q32JV").toBuilder()
            .geometry(geometry)
            .pageBytes(64)
            .eraseTime(ERASE)
            .build()
        : Parts.mcu(kind.name()).toBuilder().geometry(geometry).eraseTime(ERASE).build();
  }

  /** Two to nine blocks. Half of the maps are uneven, with sizes that are no powers of two. */
  static Geometry randomMap(Kind kind, SplittableRandom random) {
    int[] sizes = new int[2 + random.nextInt(random.nextBoolean() ? 3 : 8)];
    int least = kind.blockBytes << (random.nextInt(5) == 0 ? 2 : random.nextInt(2));
    boolean even = random.nextBoolean();
    for (int block = 0; block < sizes.length; block++) {
      sizes[block] = even ? least : least + 64 * random.nextInt(least / 64);
    }
    return Geometry.of(sizes);
  }
}
