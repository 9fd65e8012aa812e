package dev.norkit.wear.internal.trace;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads dates and times of day as loggers and spreadsheets write them. No zone means UTC. */
final class Timestamps {
  private static final String CLOCK =
      "(?<hour>\\d{1,4}):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d|60)(?:[.,](?<fraction>\\d{1,12}))?)?"
          + "\\h*(?:(?<half>[AP])\\.?M\\.?)?\\h*(?:Z|UTC|GMT)?(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?";
  private static final Pattern TIME_OF_DAY = Pattern.compile(CLOCK, Pattern.CASE_INSENSITIVE);
  private static final Pattern STAMP =
      Pattern.compile(
          "(?:(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,?\\h+)?"
              + "(?<a>\\d{1,4}|[A-Z]{3,9})(?<mark>[-/.\\h])\\h?(?<b>\\d{1,2}|[A-Z]{3,9})[-/.,\\h]{1,2}"
              + "(?<c>\\d{1,4})(?:$|T|,?\\h+))?(?:"
              + CLOCK
              + ")?");

  private final boolean dayFirst;
  private boolean orderInDoubt;

  /** {@code dayFirst} says how to read 03/04/2026. */
  Timestamps(boolean dayFirst) {
    this.dayFirst = dayFirst;
  }

  static boolean isTimeOfDay(String text) {
    return TIME_OF_DAY.matcher(text).matches();
  }

  /** Whether {@code dayFirst} has decided any date so far. */
  boolean orderInDoubt() {
    return orderInDoubt;
  }

  /**
   * Nanoseconds since 1970, or since midnight where there is no date.
   *
   * @throws DateTimeException if the text is neither
   */
  long parse(String text) {
    Matcher stamp = STAMP.matcher(text.toUpperCase(Locale.ROOT));
    if (text.isEmpty() || !stamp.matches()) {
      throw new DateTimeException(text);
    }
    long seconds = stamp.group("a") == null ? 0 : TimeUnit.DAYS.toSeconds(day(stamp).toEpochDay());
    if (stamp.group("hour") != null) {
      seconds += secondOfDay(stamp);
    }
    String fraction = stamp.group("fraction") == null ? "" : stamp.group("fraction");
    long nanos = Long.parseLong((fraction + "000000000").substring(0, 9));
    return Math.addExact(Math.multiplyExact(seconds, 1_000_000_000L), nanos);
  }

  private static long secondOfDay(Matcher stamp) {
    long hour = Long.parseLong(stamp.group("hour"));
    String half = stamp.group("half");
    boolean dated = stamp.group("a") != null;
    // Alone, 05:30 may be minutes and seconds as well as hours and minutes.
    if (hour > (half != null ? 12 : dated ? 24 : 9999)
        || (!dated && half == null && stamp.group("second") == null)) {
      throw new DateTimeException(stamp.group());
    }
    if (half != null) {
      hour = hour % 12 + (half.equals("P") ? 12 : 0);
    }
    return (hour * 60 + Long.parseLong(stamp.group("minute"))) * 60
        + (stamp.group("second") == null ? 0 : Long.parseLong(stamp.group("second")))
        - (stamp.group("zone") == null ? 0 : ZoneOffset.of(stamp.group("zone")).getTotalSeconds());
  }

  private LocalDate day(Matcher stamp) {
    String a = stamp.group("a");
    String b = stamp.group("b");
    String c = stamp.group("c");
    if (isName(a)) {
      return date(c, a, b);
    } else if (a.length() == 4) {
      return date(a, b, c);
    } else if (isName(b) || stamp.group("mark").equals(".")) {
      return date(c, b, a);
    } else if (c.length() != 4 && stamp.group("mark").equals("-")) {
      // 26-03-04 could start with its year, too.
      throw new DateTimeException(stamp.group());
    }
    orderInDoubt = true;
    return dayFirst ? date(c, b, a) : date(c, a, b);
  }

  private static LocalDate date(String year, String month, String day) {
    if (isName(day)) {
      throw new DateTimeException(day);
    }
    int century = year.length() == 2 ? 2000 : 0;
    return LocalDate.of(century + Integer.parseInt(year), month(month), Integer.parseInt(day));
  }

  private static Month month(String text) {
    if (!isName(text)) {
      return Month.of(Integer.parseInt(text));
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text)) {
        return month;
      }
    }
    throw new DateTimeException(text);
  }

  private static boolean isName(String text) {
    return Character.isLetter(text.charAt(0));
  }
}
