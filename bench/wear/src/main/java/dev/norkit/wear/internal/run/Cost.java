package dev.norkit.wear.internal.run;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.model.Counters;
import dev.norkit.chip.model.FlashChip;

/**
 * What the host pays for the things that a run does, in rough nanoseconds. The figures were fitted
 * to the built-in layouts. Each includes the layout's own computing around it.
 */
record Cost(long read, double readByte, long program, double programmedByte) {
  private static final long CHANGE = 1_200;
  private static final long ERASE = 5_000;
  private static final long SUSPENSION = 1_000;
  private static final long REBOOT = 20_000;

  static Cost of(FlashPart part) {
    return switch (part.family()) {
      case PARALLEL -> new Cost(300, 1, 400, 1.5);
      case SPI -> new Cost(350, 1, 800, 1.5);
      case MCU -> new Cost(300, 1, 600, 12);
    };
  }

  /** The work of all that has been done on a chip, its set-up included. */
  long work(FlashChip chip, CountingFlash calls, long changes, long reboots) {
    Counters counters = chip.counters();
    return CHANGE * changes
        + read * calls.reads
        + (long) (readByte * calls.readBytes)
        + program * calls.programs
        + (long) (programmedByte * chip.programmedBytes())
        + ERASE * counters.erases()
        + SUSPENSION * counters.suspensions()
        + REBOOT * reboots;
  }
}
