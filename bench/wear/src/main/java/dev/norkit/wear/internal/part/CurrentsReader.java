package dev.norkit.wear.internal.part;

import dev.norkit.chip.Currents;
import dev.norkit.chip.FlashPart.Family;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code [currents]} table of a part file. */
final class CurrentsReader {
  private static final Pattern QUANTITY =
      Pattern.compile(
          "(?i)(\\d{1,9}(?:\\.\\d{1,9}|,(?:\\d{1,2}|\\d{4,9}))?|0,\\d{3})\\h*([munµμ]?)([av])");

  /** A microcontroller's datasheet counts reading and standby with the processor. */
  private static final Currents NONE = new Currents(1, 0, 1e9, 0, 0, 0, 0);

  private CurrentsReader() {}

  static Currents read(Section table, Family family, @Nullable Currents inherited) {
    table.allow("supply", "read", "read_clock", "program", "erase", "standby", "sleep");
    if (inherited == null) {
      Stream.of("supply", "program", "erase").forEach(table::get);
    }
    if ((inherited == null && family != Family.MCU)
        || (family == Family.MCU && table.find("read").isPresent())) {
      Stream.of("read", "read_clock").forEach(table::get);
    }
    if (inherited == null && family != Family.MCU) {
      table.get("standby");
    }
    Currents base = inherited == null ? NONE : inherited;
    double clocksPerRead = family == Family.SPI ? Byte.SIZE : 1;
    double standby = milliamps(table, "standby", base.standbyMilliamps());
    double volts =
        table
            .find("supply")
            .map(value -> thousandths(value, "V", "3.3V") / 1000)
            .orElse(base.volts());
    double read = milliamps(table, "read", base.readMilliamps());
    double rate =
        table
            .find("read_clock")
            .map(clock -> clock.as(Frequencies::parse) / clocksPerRead)
            .orElse(base.readsPerSecond());
    double program = milliamps(table, "program", base.programMilliamps());
    double erase = milliamps(table, "erase", base.eraseMilliamps());
    boolean sleeps = inherited != null && family == Family.SPI;
    double sleep = milliamps(table, "sleep", sleeps ? base.sleepMilliamps() : standby);
    try {
      return new Currents(volts, read, rate, program, erase, standby, sleep);
    } catch (InputException e) {
      throw table.error("currents: " + e.getMessage());
    }
  }

  private static double milliamps(Section table, String key, double otherwise) {
    return table
        .find(key)
        .map(value -> value.text().equals("0") ? 0 : thousandths(value, "A", "20mA or 1.5uA"))
        .orElse(otherwise);
  }

  /** A quantity in thousandths of its unit. */
  private static double thousandths(Value value, String unit, String example) {
    Matcher quantity = QUANTITY.matcher(Names.trim(value.text()));
    if (!quantity.matches() || !quantity.group(3).equalsIgnoreCase(unit)) {
      throw value.error(Names.quote(value.text()) + " cannot be read; write it like " + example);
    }
    String exponent =
        switch (quantity.group(2).toLowerCase(Locale.ROOT)) {
          case "" -> "e3";
          case "m" -> "";
          case "n" -> "e-6";
          default -> "e-3";
        };
    return Double.parseDouble(quantity.group(1).replace(',', '.') + exponent);
  }
}
