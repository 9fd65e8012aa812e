package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.internal.cells.Setup;

/** What never changes in a parallel chip's life. */
final class Settings extends Setup {
  final Part part;
  final Quirks quirks;
  final CfiTable cfi;
  final int commandAddressMask;
  final int cycleNanos;
  final long suspendNanos;

  Settings(ChipBuilder chosen) {
    super(chosen.options);
    part = chosen.part;
    quirks = Quirks.of(part.dialect());
    cfi = new CfiTable(part);
    commandAddressMask = (2 << part.decodedAddressBits()) - 1;
    cycleNanos = chosen.cycleNanos;
    suspendNanos = nanos(part.suspendLatency());
  }
}
