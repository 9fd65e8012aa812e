package dev.norkit.wear.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Numbers as reports show them: to three digits, in a unit that suits them. */
public final class Figures {
  public static final double SECONDS_PER_DAY = 86_400;
  public static final double SECONDS_PER_YEAR = 365.25 * SECONDS_PER_DAY;

  public record Unit(double size, String name) {}

  private static final List<Unit> SPANS =
      List.of(
          new Unit(1, "second"),
          new Unit(60, "minute"),
          new Unit(3600, "hour"),
          new Unit(SECONDS_PER_DAY, "day"),
          new Unit(SECONDS_PER_YEAR, "year"));
  private static final List<Unit> TIMES =
      List.of(new Unit(1, "ns"), new Unit(1e3, "µs"), new Unit(1e6, "ms"), new Unit(1e9, "s"));
  private static final List<Unit> BYTES =
      List.of(
          new Unit(1, "B"),
          new Unit(0x1p10, "KiB"),
          new Unit(0x1p20, "MiB"),
          new Unit(0x1p30, "GiB"),
          new Unit(0x1p40, "TiB"));
  private static final List<Unit> MULTITUDES =
      List.of(new Unit(1e6, "million"), new Unit(1e9, "billion"), new Unit(1e12, "trillion"));

  private Figures() {}

  /** Three significant digits: {@code 0.00123}, {@code 1.5}, {@code 12,300}. */
  public static String number(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(value) < 999.5 ? rounded.toPlainString() : exact(rounded.longValue());
  }

  public static String exact(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Exact below a million, and then like {@code 4.52 billion}. */
  public static String count(long count) {
    return count < 1_000_000 ? exact(count) : scaled((double) count, MULTITUDES);
  }

  public static String count(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String operations(long count) {
    return count(count, "operation");
  }

  /** A stretch of a product's life: {@code 27.8 hours}, {@code 142 years}. */
  public static String span(double years) {
    String text = scaled(years * SECONDS_PER_YEAR, SPANS);
    return text.startsWith("1 ") ? text : text + "s";
  }

  /** As {@link #span}, for a time in seconds. */
  public static String time(double seconds) {
    return span(seconds / SECONDS_PER_YEAR);
  }

  /** Two times in seconds, rounded outwards: {@code 9.8 to 10.4 years}, {@code at least 3 days}. */
  public static String range(double low, double high) {
    String from = time(rounded(low, RoundingMode.FLOOR));
    if (high == Double.POSITIVE_INFINITY) {
      return "at least " + from;
    }
    String to = time(rounded(high, RoundingMode.CEILING));
    boolean oneUnit = unit(low, SPANS).equals(unit(high, SPANS));
    return from.equals(to)
        ? to
        : (oneUnit ? from.substring(0, from.indexOf(' ')) : from) + " to " + to;
  }

  private static double rounded(double seconds, RoundingMode mode) {
    double unit = unit(seconds, SPANS).size();
    return BigDecimal.valueOf(seconds / unit).round(new MathContext(3, mode)).doubleValue() * unit;
  }

  /** The unit in which {@link #span} would show this, with its size in seconds. */
  public static Unit spanUnit(double years) {
    return unit(years * SECONDS_PER_YEAR, SPANS);
  }

  /** The unit in which {@link #nanos} would show this, with its size in nanoseconds. */
  public static Unit timeUnit(double nanos) {
    return unit(nanos, TIMES);
  }

  public static String nanos(double nanos) {
    return scaled(nanos, TIMES);
  }

  public static String bytes(long bytes) {
    return bytes < 1024 ? bytes + " B" : scaled((double) bytes, BYTES);
  }

  public static String percent(double fraction) {
    return String.format(Locale.ROOT, fraction < 0.0995 ? "%.1f%%" : "%.0f%%", 100 * fraction);
  }

  /** Bytes for each byte of user data; a dash if there was none. */
  public static String ratio(long bytes, long userBytes) {
    return userBytes == 0 ? "-" : number((double) bytes / userBytes);
  }

  /** The message, with any advice run on from it. The indented lines of a stack stay lines. */
  public static String oneLine(Exception failure) {
    return String.valueOf(failure.getMessage()).replaceAll("\n(?! )", ". ");
  }

  private static String scaled(double value, List<Unit> units) {
    Unit unit = unit(value, units);
    return number(value / unit.size()) + " " + unit.name();
  }

  private static Unit unit(double value, List<Unit> units) {
    return units.stream().filter(unit -> unit.size() <= value).reduce(units.get(0), (a, b) -> b);
  }
}
