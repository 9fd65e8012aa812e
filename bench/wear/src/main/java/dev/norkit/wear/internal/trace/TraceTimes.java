package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Durations;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a trace's column of times in order: numbers, durations, times of day or dates. */
final class TraceTimes {
  private static final long SECOND = 1_000_000_000;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?([0-9]{1,20}([.,][0-9]{0,24})?|[.,][0-9]{1,24})([eE][+-]?[0-9]{1,2})?");
  private static final Pattern GROUPED = Pattern.compile("[1-9][0-9]{0,2},[0-9]{3}");
  private static final Pattern DURATION = Pattern.compile("([0-9.,]+\\h*\\p{L}+\\h*){1,8}");

  /** Digits in groups, where a decimal mark or a second separator leaves no doubt of that. */
  private static final Pattern SURELY_GROUPED =
      Pattern.compile(
          "[1-9]\\d{0,2}(?=['\\h]|[.,]\\d{3}[.,])([.,'\\h])\\d{3}(?:\\1\\d{3}){0,5}"
              + "(?:(?!\\1)[.,]\\d{1,24})?");

  /** The years 2015 to 2040, as a spreadsheet saves a date that has lost its format. */
  private static final int FIRST_DAY = 42_005;

  private static final int LAST_DAY = 51_136;

  private final String unit;
  private final boolean commaIsDecimal;
  private final Timestamps timestamps;
  private long unitNanos;
  private long first;
  private long last;
  private @Nullable String lastText;
  private boolean lastWasDate;
  private boolean mayBeDays;
  private boolean sawPoint;
  private boolean sawComma;
  private boolean sawDecimalComma;
  private String grouped = "";
  private @Nullable String groupSeparator;

  /** {@code unit} is that of bare numbers, or empty for seconds. */
  TraceTimes(String unit, boolean commaIsDecimal, boolean dayFirst) {
    this.unit = unit;
    this.commaIsDecimal = commaIsDecimal;
    this.timestamps = new Timestamps(dayFirst);
  }

  /** The next row's time in nanoseconds. {@code date} is empty unless it has its own column. */
  long next(String date, String time) {
    boolean joined = !date.isEmpty() && (time.isEmpty() || Timestamps.isTimeOfDay(time));
    String text = joined ? (date + " " + time).strip() : time;
    if (text.equals(lastText)) {
      return last;
    }
    long nanos;
    try {
      nanos = parse(ungrouped(text));
      first = lastText == null ? nanos : first;
      if (Math.subtractExact(nanos, first) < last - first && lastText != null) {
        throw refuse(
            text,
            "is before the row above, %s; sort the rows oldest first, with dates if they span midnight"
                .formatted(Names.quote(lastText)));
      }
    } catch (ArithmeticException e) {
      throw refuse(
          text, "is out of range; if it is not in seconds, give the column's unit, as in time_ms");
    } catch (DateTimeException e) {
      throw refuse(text, "is not a time; write seconds, like 12.5, or 2026-03-04 15:30:00");
    }
    lastText = text;
    last = nanos;
    return nanos;
  }

  /** Takes thousands separators out, once a row has shown which mark they are. */
  private String ungrouped(String text) {
    if (groupSeparator == null
        && text.indexOf(',') < 0
        && isDigits(text, 0, Math.min(4, text.length()))) {
      return text;
    }
    Matcher groups = SURELY_GROUPED.matcher(text);
    if (groups.matches()) {
      groupSeparator = groups.group(1);
      return text.replace(groupSeparator, "");
    }
    if (groupSeparator == null && sawPoint && !commaIsDecimal && GROUPED.matcher(text).matches()) {
      groupSeparator = ",";
    }
    return groupSeparator != null && GROUPED.matcher(text.replace(groupSeparator, ",")).matches()
        ? text.replace(groupSeparator, "")
        : text;
  }

  private long parse(String text) {
    int point = text.indexOf('.');
    boolean plain =
        text.length() <= 20
            && (point < 0
                ? isDigits(text, 0, text.length())
                : isDigits(text, 0, point) && isDigits(text, point + 1, text.length()));
    boolean number = plain || NUMBER.matcher(text).matches();
    boolean date = !number && !DURATION.matcher(text).matches();
    long nanos = number ? number(text) : date ? timestamps.parse(text) : Durations.parse(text);
    if (lastText != null && date != lastWasDate) {
      throw refuse(text, "is not written like the row above; use seconds or dates throughout");
    }
    lastWasDate = date;
    return nanos;
  }

  private long number(String text) {
    sawPoint |= text.indexOf('.') >= 0;
    if (text.indexOf(',') >= 0) {
      sawComma = true;
      if (commaIsDecimal || !GROUPED.matcher(text).matches()) {
        sawDecimalComma = true;
      } else if (grouped.isEmpty()) {
        grouped = text;
      }
    }
    if (sawPoint && sawComma) {
      throw refuse(text, "is ambiguous, as the times have both points and commas; use one kind");
    }
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    if (lastText == null) {
      mayBeDays =
          unit.isEmpty() && number.longValue() >= FIRST_DAY && number.longValue() < LAST_DAY;
    }
    if (mayBeDays && number.scale() > 3) {
      throw refuse(
          text, "could be seconds or a spreadsheet's days; name the column time_s or time_d");
    }
    return number
        .multiply(BigDecimal.valueOf(unitNanos()))
        .setScale(0, RoundingMode.HALF_EVEN)
        .longValueExact();
  }

  private long unitNanos() {
    if (unitNanos == 0) {
      unitNanos =
          switch (unit) {
            case "", "utc" -> SECOND;
            case "milliseconds", "millis" -> 1_000_000;
            case "microseconds", "micros" -> 1_000;
            case "nanoseconds", "nanos" -> 1;
            default -> Durations.parse("1 " + unit);
          };
    }
    return unitNanos;
  }

  /** What the whole column leaves ambiguous, once it has been read. */
  Optional<String> doubt() {
    return sawDecimalComma || grouped.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "the time %s is ambiguous; use a decimal point and no thousands separator"
                .formatted(Names.quote(grouped)));
  }

  boolean dateOrderInDoubt() {
    return timestamps.orderInDoubt();
  }

  /**
   * Whether the range is one or more ASCII digits. Nearly every field is, so this skips a regex.
   */
  static boolean isDigits(String text, int start, int end) {
    for (int i = start; i < end; i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return start < end;
  }

  private static InputException refuse(String text, String problem) {
    return new InputException("the time " + Names.quote(text) + " " + problem);
  }
}
