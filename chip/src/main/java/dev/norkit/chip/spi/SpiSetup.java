package dev.norkit.chip.spi;

import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Dialect;
import dev.norkit.chip.internal.cells.Options;
import dev.norkit.chip.internal.cells.Setup;

/** What never changes in an SPI chip's life. */
final class SpiSetup extends Setup {
  private static final long USUAL_HERTZ = 40_000_000;

  final SpiPart part;
  final Dialect dialect;
  final Command[] commands;
  final byte[] sfdp;
  final long hertz;

  /** Whether the chip is too large for three address bytes. */
  final boolean large;

  private final long picosPerByte;

  SpiSetup(Options<?> chosen, SpiPart part) {
    super(chosen);
    this.part = part;
    dialect = part.dialect();
    commands = Command.table(part);
    sfdp = part.makersSfdp().orElseGet(() -> SfdpTable.of(part));
    hertz = chosen.spiHertz() > 0 ? chosen.spiHertz() : Math.min(USUAL_HERTZ, part.maxClockHertz());
    large = sizeBytes > Command.SHORT_REACH;
    picosPerByte = 8_000_000_000_000L / hertz;
  }

  /** How long some bytes take on the wire, rounded up to a nanosecond. */
  long wireNanos(int bytes) {
    return (bytes * picosPerByte + 999) / 1000;
  }
}
