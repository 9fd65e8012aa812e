package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time, in nanoseconds. */
public final class Durations {
  private record Unit(long nanos, List<String> spellings) {
    Unit(long nanos, String... spellings) {
      this(nanos, List.of(spellings));
    }
  }

  private static final long DAY_NANOS = 86_400_000_000_000L;
  private static final long YEAR_NANOS = DAY_NANOS * 1461 / 4;

  private static final List<Unit> UNITS =
      List.of(
          new Unit(1, "ns"),
          new Unit(1_000, "us", "µs", "μs", "usec"),
          new Unit(1_000_000, "ms", "msec"),
          new Unit(1_000_000_000, "s", "sec", "secs", "second", "seconds"),
          new Unit(60_000_000_000L, "min", "mins", "minute", "minutes"),
          new Unit(3_600_000_000_000L, "h", "hr", "hrs", "hour", "hours"),
          new Unit(DAY_NANOS, "d", "day", "days"),
          new Unit(7 * DAY_NANOS, "w", "wk", "wks", "week", "weeks"),
          new Unit(YEAR_NANOS / 12, "mo", "mon", "month", "months"),
          new Unit(YEAR_NANOS, "y", "yr", "yrs", "year", "years"));

  private static final Map<String, String> WORDS =
      Map.of("hourly", "1h", "daily", "1d", "weekly", "1w", "monthly", "1mo", "yearly", "1y");
  private static final Pattern DURATION =
      Pattern.compile("([0-9]{1,20}(?:[.,][0-9]{1,12})?|\\.[0-9]{1,12})\\h*(\\p{L}+)\\h*");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");

  private Durations() {}

  /**
   * Reads {@code 70ns}, {@code 500us}, {@code 10ms}, {@code 1.5s}, {@code 5min}, {@code 2h}, {@code
   * 30d}, {@code 1 week}, {@code 1month} or {@code 1y}, and sums such as {@code 1h30min}, in any
   * letter case. A year is 365.25 days, and a month a twelfth of that.
   *
   * @throws InputException unless the text is a whole number of nanoseconds with a unit
   */
  public static long parse(String text) {
    String typed = Names.trim(text).toLowerCase(Locale.ROOT);
    // Alone, "m" could be minutes or months. Beside hours or seconds it is minutes.
    String terms =
        WORDS
            .getOrDefault(typed, typed)
            .replaceFirst("(h\\h?[0-9]{1,2})m\\b|([0-9])m(?=\\h?[0-9]{1,2}s)", "$1$2min");
    Matcher term = DURATION.matcher(terms);
    BigDecimal nanos = BigDecimal.ZERO;
    long unitBefore = Long.MAX_VALUE;
    int at = 0;
    do {
      long unit = term.region(at, terms.length()).lookingAt() ? unitNanos(term.group(2)) : 0;
      if (unit == 0 || unit >= unitBefore) {
        throw refuse(
            text, "is not a duration; write it like 500us, 10ms, 1.5s, 1h30min, 30d, 1month or 1y");
      } else if (THOUSANDS.matcher(term.group(1)).matches()) {
        throw refuse(text, "is ambiguous; use a decimal point and no thousands separator");
      }
      BigDecimal count = new BigDecimal(term.group(1).replace(',', '.'));
      nanos = nanos.add(count.multiply(BigDecimal.valueOf(unit)));
      unitBefore = unit;
      at = term.end();
    } while (at < terms.length());
    if (nanos.stripTrailingZeros().scale() > 0) {
      throw refuse(text, "is not a whole number of nanoseconds");
    }
    if (nanos.toBigInteger().bitLength() >= Long.SIZE) {
      throw refuse(text, "is above the limit of 292 years");
    }
    return nanos.longValue();
  }

  /** 0 for a word that is no unit. */
  private static long unitNanos(String spelling) {
    return UNITS.stream()
        .filter(unit -> unit.spellings().contains(spelling))
        .mapToLong(Unit::nanos)
        .sum();
  }

  /**
   * The time to four digits in a unit that suits it: {@code 1.5 s}, {@code 200 s}, {@code 5 min}.
   */
  public static String format(long nanos) {
    Unit unit = UNITS.get(0);
    for (Unit larger : UNITS) {
      boolean readsWell = nanos % larger.nanos() == 0 || nanos / unit.nanos() >= 1000;
      unit = nanos >= larger.nanos() && larger.nanos() <= DAY_NANOS && readsWell ? larger : unit;
    }
    BigDecimal count =
        BigDecimal.valueOf(nanos).divide(BigDecimal.valueOf(unit.nanos()), new MathContext(4));
    return count.stripTrailingZeros().toPlainString() + " " + unit.spellings().get(0);
  }

  private static InputException refuse(String text, String problem) {
    return new InputException(Names.quote(text) + " " + problem);
  }
}
