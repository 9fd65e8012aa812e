package dev.norkit.wear.internal.toml;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.chip.text.TextReader;
import dev.norkit.wear.input.Durations;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/** A value in a {@link Section}. Asking for what it is not gives an error with its line. */
public final class Value {
  /** Digits in groups of three, or a number and a multiplier; "cycles" may follow. */
  private static final Pattern COUNT =
      Pattern.compile(
          "(?i)(?:(?<grouped>[1-9]\\d{0,2}([,_'\\h])\\d{3}(?:\\2\\d{3}){0,4}|\\d{1,18})"
              + "|(?<scaled>\\d{1,9}(?:\\.\\d{1,6})?)\\h*(?<times>[km]))(?:\\h*cycles)?");

  private final TextReader source;
  private final String key;
  private final Object value;
  private final int line;

  public Value(TextReader source, String key, Object value, int line) {
    this.source = source;
    this.key = key;
    this.value = value;
    this.line = line;
  }

  /** The value as text. A bare whole number or boolean counts as text too. */
  public String text() {
    if (value instanceof Double) {
      // TOML has already made 4.000 into 4, and 1.10 into 1.1.
      throw error(
          "a bare decimal is ambiguous here; put it in quotes, with its unit if it has one");
    }
    return scalar();
  }

  private String scalar() {
    if (!(value instanceof String || value instanceof Number || value instanceof Boolean)) {
      throw error("expected one value, such as a number or text in quotes");
    }
    String text = value.toString();
    if (source.isGarbled(text)) {
      throw error("the text is in an unknown code page; save the file as UTF-8");
    }
    return text;
  }

  /** Hands the text to a parser, and adds the place to its {@link IllegalArgumentException}. */
  public <T> T as(Function<String, T> parser) {
    return parse(text(), parser);
  }

  /** As {@link #as}, for a table whose keys are themselves data. */
  public <T> T keyAs(Function<String, T> parser) {
    return parse(key, parser);
  }

  private <T> T parse(String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  /** A size in bytes, from zero to {@code maxBytes}. */
  public int size(int maxBytes) {
    return as(text -> Sizes.parse(text, maxBytes));
  }

  /** A duration in nanoseconds. */
  public long nanos() {
    return as(Durations::parse);
  }

  /** The time between two repeats of something, in nanoseconds. */
  public long period() {
    long nanos = nanos();
    if (nanos == 0) {
      throw error("must be above zero; --back-to-back runs with no idle time");
    }
    return nanos;
  }

  /** A whole number from {@code min} to {@code max}, both included. */
  public long integer(long min, long max) {
    String text = Names.trim(scalar());
    long number;
    if (value instanceof Long whole) {
      number = whole;
    } else if (value instanceof Double real
        && real == Math.rint(real)
        && real >= 1e3
        && real < 1e15) {
      // 1e5 is a count. A small 100.000 is more likely a thousands separator, so it is refused.
      number = real.longValue();
    } else if (text.matches("[+-]?[0-9]{1,18}")) {
      number = Long.parseLong(text);
    } else if (COUNT.matcher(text).matches()) {
      number = count(text);
    } else if (text.matches("0[xX]\\p{XDigit}{1,15}")) {
      number = Long.parseLong(text.substring(2), 16);
    } else {
      throw error(Names.quote(text) + " is not a whole number");
    }
    if (number < min || number > max) {
      throw error(
          number
              + " is out of range; use "
              + min
              + (max == Long.MAX_VALUE ? " or more" : " to " + max));
    }
    return number;
  }

  /** In a count, unlike a size, k is a thousand. */
  private long count(String text) {
    Matcher count = COUNT.matcher(text);
    if (count.matches() && count.group("grouped") != null) {
      return Long.parseLong(count.group("grouped").replaceAll("\\D", ""));
    }
    int digits = count.group("times").equalsIgnoreCase("k") ? 3 : 6;
    BigDecimal number = new BigDecimal(count.group("scaled")).movePointRight(digits);
    if (number.stripTrailingZeros().scale() > 0) {
      throw error(Names.quote(text) + " is not a whole number");
    }
    return number.longValue();
  }

  /** A number from {@code min} to {@code max}, both included. */
  public double number(double min, double max) {
    String text = Names.trim(scalar());
    if (!(value instanceof Number) && !text.matches("[+-]?[0-9]+(\\.[0-9]+|,[0-9]{1,2})?")) {
      throw error(Names.quote(text) + " is not a number; write it like 1.5");
    }
    double number = Double.parseDouble(text.replace(',', '.'));
    if (!(number >= min && number <= max)) {
      throw error(text + " is out of range; use " + min + " to " + max);
    }
    return number;
  }

  /** True or false. */
  public boolean flag() {
    return choice(List.of("true", "false")).equals("true");
  }

  /** One of the choices, as it is spelled among them. */
  public String choice(Collection<String> choices) {
    String text = text();
    return Names.match(text, choices)
        .orElseThrow(() -> error(Names.unknown("value", text, choices)));
  }

  /** The elements of an array. Any other value counts as an array of one. */
  public List<Value> list() {
    if (!(value instanceof TomlArray array)) {
      return List.of(this);
    }
    return IntStream.range(0, array.size())
        .mapToObj(i -> new Value(source, key, array.get(i), array.inputPositionOf(i).line()))
        .toList();
  }

  public boolean isQuoted() {
    return value instanceof String;
  }

  public boolean isSection() {
    return value instanceof TomlTable;
  }

  /** The value as a table. */
  public Section section() {
    if (!(value instanceof TomlTable table)) {
      throw error("expected a table of keys and values");
    }
    return new Section(source, table, line);
  }

  public int line() {
    return line;
  }

  /** An error to throw, which names the file, the line and the key. */
  public InputException error(String message) {
    return new InputException(source.name(), line, key + ": " + message);
  }
}
