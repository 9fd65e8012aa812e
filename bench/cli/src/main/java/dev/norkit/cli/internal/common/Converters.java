package dev.norkit.cli.internal.common;

import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Timing;
import dev.norkit.chip.text.Names;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads whole numbers and keywords. Picocli's own messages for these name Java's types. */
public final class Converters {
  private Converters() {}

  /** Applies to the subcommands that have been added so far. */
  public static void register(CommandLine commandLine) {
    ITypeConverter<Long> longs = text -> whole(text, Long.SIZE);
    ITypeConverter<Integer> ints = text -> (int) whole(text, Integer.SIZE);
    commandLine
        .registerConverter(long.class, longs)
        .registerConverter(Long.class, longs)
        .registerConverter(int.class, ints)
        .registerConverter(Integer.class, ints)
        .registerConverter(FaultLevel.class, text -> keyword(text, FaultLevel.values()))
        .registerConverter(Timing.class, text -> keyword(text, Timing.values()));
  }

  private static long whole(String text, int bits) {
    if (!text.matches("[+-]?[0-9]+")) {
      throw new TypeConversionException(
          Names.quote(text) + " is not a whole number in plain digits, like 5 or 10000");
    }
    BigInteger number = new BigInteger(text);
    if (number.bitLength() >= bits) {
      throw new TypeConversionException(Names.quote(text) + " has too many digits");
    }
    return number.longValue();
  }

  private static <E extends Enum<E>> E keyword(String text, E[] values) {
    List<String> words =
        Arrays.stream(values).map(value -> value.name().toLowerCase(Locale.ROOT)).toList();
    String word =
        Names.match(text, words)
            .orElseThrow(() -> new TypeConversionException(Names.unknown("value", text, words)));
    return values[words.indexOf(word)];
  }
}
