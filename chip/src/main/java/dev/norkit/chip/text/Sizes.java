package dev.norkit.chip.text;

import dev.norkit.chip.InputException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sizes and addresses in bytes. K, kB and KiB all mean 1024, as they do in datasheets. */
public final class Sizes {
  private static final Pattern SIZE =
      Pattern.compile(
          "(?:0x([0-9a-f][0-9a-f_]{0,23})|([0-9][0-9_]{0,23})(?:([.,])([0-9]{1,12}))?)"
              + "\\h*(?:([kmg])(?:i?b(?:ytes?)?|i)?|b(?:ytes?)?)?");
  private static final String[] UNITS = {"B", "KiB", "MiB", "GiB"};

  private Sizes() {}

  /**
   * Reads {@code 4096}, {@code 0x1000}, {@code 4K}, {@code 4 KiB}, {@code 4kB} or {@code 1.5M}, in
   * any letter case.
   *
   * @throws InputException unless the text is a whole number of bytes, zero or more
   */
  public static long parse(String text) {
    Matcher size = SIZE.matcher(Names.trim(text).toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw refuse(text, "is not a size; write it like 4096, 0x1000, 4K or 1M");
    }
    int shift = size.group(5) == null ? 0 : 10 * ("kmg".indexOf(size.group(5)) + 1);
    BigDecimal number;
    if (size.group(1) != null) {
      number = new BigDecimal(new BigInteger(size.group(1).replace("_", ""), 16));
    } else {
      String fraction = size.group(4) == null ? "" : size.group(4);
      if (fraction.length() == 3 && (shift == 0 || size.group(3).equals(","))) {
        throw refuse(text, "is ambiguous; leave out the thousands separator");
      }
      number = new BigDecimal(size.group(2).replace("_", "") + "." + fraction);
    }
    BigDecimal bytes = number.multiply(BigDecimal.valueOf(1L << shift));
    if (bytes.stripTrailingZeros().scale() > 0) {
      throw refuse(text, "is not a whole number of bytes");
    }
    if (bytes.toBigInteger().bitLength() >= Long.SIZE) {
      throw refuse(text, "is too large");
    }
    return bytes.longValue();
  }

  /** As {@link #parse(String)}, and refuses a size above {@code maxBytes}. */
  public static int parse(String text, int maxBytes) {
    long bytes = parse(text);
    if (bytes > maxBytes) {
      throw refuse(text, "is above the limit of " + format(maxBytes));
    }
    return (int) bytes;
  }

  /** The exact size in the largest unit that divides it: {@code 64 KiB}, {@code 1025 B}. */
  public static String format(long bytes) {
    int unit = bytes == 0 ? 0 : Math.min(Long.numberOfTrailingZeros(bytes) / 10, UNITS.length - 1);
    return (bytes >> (10 * unit)) + " " + UNITS[unit];
  }

  /** The size to one decimal, for reports: {@code 1.4 MiB}, {@code 64 KiB}, {@code 300 B}. */
  public static String approximate(long bytes) {
    int unit = Math.min((63 - Long.numberOfLeadingZeros(bytes | 1)) / 10, UNITS.length - 1);
    long unitBytes = 1L << (10 * unit);
    return bytes % unitBytes == 0
        ? bytes / unitBytes + " " + UNITS[unit]
        : String.format(Locale.ROOT, "%.1f %s", (double) bytes / unitBytes, UNITS[unit]);
  }

  private static InputException refuse(String text, String problem) {
    return new InputException(Names.quote(text) + " " + problem);
  }
}
