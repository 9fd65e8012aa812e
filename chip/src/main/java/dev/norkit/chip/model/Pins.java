package dev.norkit.chip.model;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Width;

/** The levels on the control pins. Immutable. */
final class Pins {
  final Width width;
  final Level reset;
  final Level wp;
  final boolean identifying;
  final boolean supplied;

  /** Whether the chip is shut off from the bus, by RESET or by a low supply. */
  final boolean held;

  /** What follows from the levels, worked out once for the hot path. */
  final int wordShift;

  final int ones;
  final int unlock1;
  final int unlock2;
  final long programNanos;

  /** The block that WP protects, or -1. */
  final int guardedBlock;

  private final Settings settings;

  Pins(Settings settings, Width width) {
    this(settings, width, Level.HIGH, Level.HIGH, false, true);
  }

  private Pins(
      Settings settings,
      Width width,
      Level reset,
      Level wp,
      boolean identifying,
      boolean supplied) {
    Part part = settings.part;
    this.settings = settings;
    this.width = width;
    this.reset = reset;
    this.wp = wp;
    this.identifying = identifying;
    this.supplied = supplied;
    held = reset == Level.LOW || !supplied;
    wordShift = width.bytes() - 1;
    ones = width.ones();
    unlock1 = width.unlockAddress(part.unlock1());
    unlock2 = width.unlockAddress(part.unlock2());
    programNanos = settings.nanos(programTime());
    guardedBlock = wp != Level.LOW ? -1 : part.topBoot() ? part.geometry().blockCount() - 1 : 0;
  }

  Pins with(Pin pin, Level level) {
    Part part = settings.part;
    boolean boosted = level == Level.HIGH_VOLTAGE;
    if (boosted && (pin == Pin.BYTE || pin == Pin.VCC)) {
      throw new InputException("the " + pin + " pin is low or high");
    } else if (pin == Pin.WP && boosted && !part.has(Feature.ACCELERATED_PROGRAM)) {
      throw new InputException(part + " has no VPP pin");
    } else if (pin == Pin.WP && level == Level.LOW && !part.has(Feature.WRITE_PROTECT)) {
      throw new InputException(part + " has no WP pin");
    }
    return switch (pin) {
      case RESET -> new Pins(settings, width, level, wp, identifying, supplied);
      case WP -> new Pins(settings, width, reset, level, identifying, supplied);
      case A9 -> new Pins(settings, width, reset, wp, boosted, supplied);
      case BYTE ->
          new Pins(
              settings,
              level == Level.LOW ? Width.X8 : Width.X16,
              reset,
              wp,
              identifying,
              supplied);
      case VCC -> new Pins(settings, width, reset, wp, identifying, level == Level.HIGH);
    };
  }

  boolean accelerated() {
    return wp == Level.HIGH_VOLTAGE;
  }

  Time programTime() {
    Part part = settings.part;
    return accelerated() ? part.acceleratedProgramTime() : part.programTime(width);
  }
}
