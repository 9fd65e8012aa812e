package dev.norkit.chip.text;

import dev.norkit.chip.InputException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Clock rates in hertz. */
public final class Frequencies {
  private static final Pattern FREQUENCY =
      Pattern.compile("([0-9][0-9_]{0,14})(?:([.,])([0-9]{1,9}))?\\h*(?:([kmg])(?:hz)?|(hz))?");
  private static final long MAX_HERTZ = 10_000_000_000L;

  /** A bare number below this is more likely megahertz with the unit left out. */
  private static final long MIN_BARE_HERTZ = 1000;

  private Frequencies() {}

  /**
   * Reads {@code 40MHz}, {@code 26.6 MHz}, {@code 400k} or {@code 8000000}, in any letter case.
   *
   * @throws InputException unless the text is a whole number of hertz, from 1 Hz to 10 GHz
   */
  public static long parse(String text) {
    Matcher parts = FREQUENCY.matcher(Names.trim(text).toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw refuse(text, "is not a frequency; write it like 40MHz or 400kHz");
    }
    String fraction = parts.group(3) == null ? "" : parts.group(3);
    if (fraction.length() == 3 && parts.group(2).equals(",")) {
      throw refuse(text, "is ambiguous; write it with a decimal point, or with no separator");
    }
    int zeros = parts.group(4) == null ? 0 : 3 * ("kmg".indexOf(parts.group(4)) + 1);
    BigDecimal hertz =
        new BigDecimal(parts.group(1).replace("_", "") + "." + fraction).movePointRight(zeros);
    if (zeros == 0 && parts.group(5) == null && hertz.doubleValue() < MIN_BARE_HERTZ) {
      throw refuse(text, "needs a unit, as in 40MHz");
    } else if (hertz.stripTrailingZeros().scale() > 0
        || hertz.signum() == 0
        || hertz.doubleValue() > MAX_HERTZ) {
      throw refuse(text, "is not a whole number of hertz from 1 Hz to 10 GHz");
    }
    return hertz.longValue();
  }

  /** The exact frequency in a fitting unit: {@code 40 MHz}, {@code 32.768 kHz}. */
  public static String format(long hertz) {
    int zeros = hertz >= 1_000_000 ? 6 : hertz >= 1000 ? 3 : 0;
    return BigDecimal.valueOf(hertz, zeros).stripTrailingZeros().toPlainString()
        + (zeros == 6 ? " MHz" : zeros == 3 ? " kHz" : " Hz");
  }

  private static InputException refuse(String text, String problem) {
    return new InputException(Names.quote(text) + " " + problem);
  }
}
