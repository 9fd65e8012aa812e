package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.Lab;
import dev.norkit.wear.input.Durations;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What every run must achieve for {@code norkit wear} to exit 0. */
final class Requirements {
  @Option(
      names = "--require-years",
      paramLabel = "N",
      converter = Years.class,
      description = "Exit 1 unless the low end of each life's range is this long.")
  double years;

  @Option(
      names = "--require-latency",
      paramLabel = "D",
      converter = Nanos.class,
      description =
          "Exit 1 if an operation takes longer than this, such as 10ms, unless its activity has a max_latency.")
  @Nullable Long latencyNanos;

  static final class Years implements ITypeConverter<Double> {
    @Override
    public Double convert(String text) {
      if (!text.matches("[0-9]{1,12}(\\.[0-9]{1,12})?|\\.[0-9]{1,12}")) {
        throw new TypeConversionException(Names.quote(text) + " is not a number like 10 or 2.5");
      }
      return Double.parseDouble(text);
    }
  }

  static final class Nanos implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      try {
        return Durations.parse(text);
      } catch (InputException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }

  /** The same lab, which checks these. */
  Lab applyTo(Lab lab) {
    Lab forYears = lab.requireYears(years);
    return latencyNanos == null ? forYears : forYears.requireLatency(latencyNanos);
  }
}
