package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.Result;
import dev.norkit.wear.input.Durations;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** What every run must achieve for {@code norkit wear} to exit 0. */
final class Requirements {
  @Option(
      names = "--require-years",
      paramLabel = "N",
      converter = Years.class,
      description = "Exit 1 if a life is shorter.")
  double years;

  @Option(
      names = "--require-latency",
      paramLabel = "D",
      converter = Nanos.class,
      description = "Exit 1 if any operation takes longer than this, such as 10ms.")
  long latencyNanos = Long.MAX_VALUE;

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

  /** A line for each requirement that the run misses. */
  List<String> missedBy(Result result) {
    List<String> missed = new ArrayList<>();
    Optional<Result.Life> life = result.life();
    String required = BigDecimal.valueOf(years).stripTrailingZeros().toPlainString();
    if (years > 0 && life.isEmpty()) {
      missed.add("no block was erased, so " + required + " years are not shown; run more --ops");
    } else if (life.isPresent() && life.get().years() < years) {
      BigDecimal found =
          BigDecimal.valueOf(life.get().years()).round(new MathContext(3, RoundingMode.DOWN));
      missed.add(
          "lasts %s years, short of the %s required".formatted(found.toPlainString(), required));
    }
    if (result.yearsUntilFull().orElse(years) < years) {
      missed.add("a file grows without end, and fills its partition before " + required + " years");
    }
    long worst = result.latency().maxNanos();
    if (worst > latencyNanos) {
      missed.add(
          "an operation took %s, but the limit is %s"
              .formatted(Durations.format(worst), Durations.format(latencyNanos)));
    }
    result.end().flatMap(Result.End::loss).ifPresent(loss -> missed.add("data was lost: " + loss));
    return missed;
  }
}
