package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time, in nanoseconds. */
public final class Durations {
  private record Unit(long nanos, List<String> spellings) {
    Unit(long nanos, String... spellings) {
      this(nanos, List.of(spellings));
    }
  }

  private static final List<Unit> UNITS =
      List.of(
          new Unit(1, "ns"),
          new Unit(1_000, "us", "µs", "μs", "usec"),
          new Unit(1_000_000, "ms", "msec"),
          new Unit(1_000_000_000, "s", "sec", "secs", "second", "seconds"),
          new Unit(60_000_000_000L, "min", "mins", "minute", "minutes"),
          new Unit(3_600_000_000_000L, "h", "hr", "hrs", "hour", "hours"),
          new Unit(86_400_000_000_000L, "d", "day", "days"));
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,20}(?:[.,][0-9]{1,12})?|\\.[0-9]{1,12})\\h*(\\p{L}+)");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");

  private Durations() {}

  /**
   * Reads {@code 70ns}, {@code 500us}, {@code 10ms}, {@code 1.5s}, {@code 5min}, {@code 2h} or
   * {@code 30d}, in any letter case.
   *
   * @throws InputException unless the text is a whole number of nanoseconds with a unit
   */
  public static long parse(String text) {
    Matcher duration = DURATION.matcher(Names.trim(text).toLowerCase(Locale.ROOT));
    String spelling = duration.matches() ? duration.group(2) : "";
    Unit unit =
        UNITS.stream()
            .filter(candidate -> candidate.spellings().contains(spelling))
            .findFirst()
            .orElseThrow(
                () ->
                    refuse(
                        text,
                        "is not a duration; write it like 500us, 10ms, 1.5s, 5min, 2h or 30d"));
    if (THOUSANDS.matcher(duration.group(1)).matches()) {
      throw refuse(text, "is ambiguous; use a decimal point and no thousands separator");
    }
    BigDecimal nanos =
        new BigDecimal(duration.group(1).replace(',', '.'))
            .multiply(BigDecimal.valueOf(unit.nanos()));
    if (nanos.stripTrailingZeros().scale() > 0) {
      throw refuse(text, "is not a whole number of nanoseconds");
    }
    if (nanos.toBigInteger().bitLength() >= Long.SIZE) {
      throw refuse(text, "is above the limit of 292 years");
    }
    return nanos.longValue();
  }

  /**
   * The time to four digits in a unit that suits it: {@code 1.5 s}, {@code 200 s}, {@code 5 min}.
   */
  public static String format(long nanos) {
    Unit unit = UNITS.get(0);
    for (Unit larger : UNITS) {
      boolean readsWell = nanos % larger.nanos() == 0 || nanos / unit.nanos() >= 1000;
      unit = nanos >= larger.nanos() && readsWell ? larger : unit;
    }
    BigDecimal count =
        BigDecimal.valueOf(nanos).divide(BigDecimal.valueOf(unit.nanos()), new MathContext(4));
    return count.stripTrailingZeros().toPlainString() + " " + unit.spellings().get(0);
  }

  private static InputException refuse(String text, String problem) {
    return new InputException(Names.quote(text) + " " + problem);
  }
}
