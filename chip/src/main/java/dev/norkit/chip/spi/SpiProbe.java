package dev.norkit.chip.spi;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPartBuilder;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds out which part is on a bus. */
final class SpiProbe {
  private static final int WINBOND = 0xEF;

  /** Winbond sells each part under a second ID too, with this in its middle byte. */
  private static final int WINBOND_IM = 0x70;

  private static final int HIGH_PERFORMANCE = 0x02;

  private SpiProbe() {}

  static SpiPart identify(SpiBus bus) {
    new Link(bus, cautious().build()).recover();
    int id = ByteBuffer.wrap(bus.transfer(new byte[] {(byte) 0x9F}, 4)).getInt() >>> 8;
    Optional<SpiPart> known =
        builtIn(bus, id >> 8 == (WINBOND << 8 | WINBOND_IM) ? id ^ 0x3000 : id);
    Optional<SpiPart> described =
        new SfdpReader(bus).complete(cautious().name(String.format("SFDP %06X", id)).jedecId(id));
    // The ID of a known part with other blocks means a relative of it, so believe the table.
    if (described.isPresent()
        && !known.map(SpiPart::geometry).equals(described.map(SpiPart::geometry))) {
      return described.get();
    }
    String unknown =
        String.format(
            "no known part has the ID %06X, and the chip has no SFDP table;"
                + " describe it as an SpiPart and use SpiDriver.open",
            id);
    return known.orElseThrow(() -> new IllegalStateException(unknown));
  }

  /** Figures that suit any chip, for what an SFDP table leaves out. */
  private static SpiPartBuilder cautious() {
    return Parts.spi("W25Q32JV").toBuilder()
        .currents(null)
        .noLargeErases()
        .chipEraseTime(null)
        .byteTimes(new Time(30_000, 1_000_000), new Time(0, 0))
        .pageTime(new Time(700_000, 20_000_000))
        .delay(Delay.SLEEP, 100_000)
        .delay(Delay.WAKE, 100_000);
  }

  private static Optional<SpiPart> builtIn(SpiBus bus, int id) {
    List<SpiPart> parts = new ArrayList<>();
    for (FlashPart part : Parts.every()) {
      if (part instanceof SpiPart spi && spi.jedecId() == id) {
        parts.add(spi);
      }
    }
    boolean fast =
        parts.size() > 1 && (bus.transfer(new byte[] {0x15}, 2)[1] & HIGH_PERFORMANCE) != 0;
    return parts.stream().filter(part -> part.highPerformance() == fast).findFirst();
  }
}
