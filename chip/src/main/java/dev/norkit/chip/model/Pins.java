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

  Pins(Width width) {
    this(width, Level.HIGH, Level.HIGH, false, true);
  }

  private Pins(Width width, Level reset, Level wp, boolean identifying, boolean supplied) {
    this.width = width;
    this.reset = reset;
    this.wp = wp;
    this.identifying = identifying;
    this.supplied = supplied;
    this.held = reset == Level.LOW || !supplied;
  }

  Pins with(Part part, Pin pin, Level level) {
    boolean boosted = level == Level.HIGH_VOLTAGE;
    if (boosted && (pin == Pin.BYTE || pin == Pin.VCC)) {
      throw new InputException("the " + pin + " pin is low or high");
    } else if (pin == Pin.WP && boosted && !part.has(Feature.ACCELERATED_PROGRAM)) {
      throw new InputException(part + " has no VPP pin");
    } else if (pin == Pin.WP && level == Level.LOW && !part.has(Feature.WRITE_PROTECT)) {
      throw new InputException(part + " has no WP pin");
    }
    return switch (pin) {
      case RESET -> new Pins(width, level, wp, identifying, supplied);
      case WP -> new Pins(width, reset, level, identifying, supplied);
      case A9 -> new Pins(width, reset, wp, boosted, supplied);
      case BYTE ->
          new Pins(level == Level.LOW ? Width.X8 : Width.X16, reset, wp, identifying, supplied);
      case VCC -> new Pins(width, reset, wp, identifying, level == Level.HIGH);
    };
  }

  boolean accelerated() {
    return wp == Level.HIGH_VOLTAGE;
  }

  Time programTime(Part part) {
    return accelerated() ? part.acceleratedProgramTime() : part.programTime(width);
  }
}
