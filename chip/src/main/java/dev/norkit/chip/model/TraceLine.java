package dev.norkit.chip.model;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import java.util.Locale;

/** Words one line of the trace: the time, the cycle, and what the chip made of it. */
final class TraceLine {
  private TraceLine() {}

  static String read(Machine machine, int address, int value) {
    Source source = machine.source(machine.settings.wrap(address));
    return cycle(machine, "read ", address, value, source.words);
  }

  static String write(Machine machine, int address, int value, Effect effect) {
    return cycle(machine, "write", address, value & machine.pins.width.ones(), effect.words);
  }

  static String pin(Machine machine, Pin pin, Level level) {
    return String.format(Locale.ROOT, "%12d ns  pin   %s %s", machine.now, pin, level);
  }

  private static String cycle(Machine machine, String verb, int address, int value, String words) {
    String format = "%12d ns  %s 0x%06X %0" + 2 * machine.pins.width.bytes() + "X  %s";
    return String.format(Locale.ROOT, format, machine.now, verb, address, value, words);
  }
}
