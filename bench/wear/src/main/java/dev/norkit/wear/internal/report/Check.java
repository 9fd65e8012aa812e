package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Durations;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A requirement, and how a run fared with it.
 *
 * @param requirement such as {@code lasts 10 years}
 * @param detail what was found, in words that can stand alone
 */
public record Check(String requirement, boolean passed, String detail) {
  /** The life first, and then each activity that has a limit. */
  public static List<Check> of(Measurement run) {
    List<Check> checks = new ArrayList<>();
    if (run.plan().requiredYears() > 0) {
      checks.add(life(run));
    }
    for (Measurement.Timed activity : run.activities()) {
      activity.limitNanos().ifPresent(limit -> checks.add(latency(activity, limit)));
    }
    return checks;
  }

  /** What makes a run fail: each requirement that it misses, and each finding. */
  public static List<String> findings(Measurement run) {
    return Stream.concat(
            Warning.of(run).stream().filter(Warning::isFinding).map(Warning::message),
            of(run).stream().filter(check -> !check.passed()).map(Check::detail))
        .toList();
  }

  /** Judged by the low end of the range, so that doubt never passes a design. */
  private static Check life(Measurement run) {
    Span life = run.life();
    double required = run.plan().requiredSeconds();
    String years =
        BigDecimal.valueOf(run.plan().requiredYears()).stripTrailingZeros().toPlainString();
    String range = Figures.range(life.low(), life.high());
    String detail;
    if (life.low() >= required) {
      detail = "lasts " + Figures.range(life.low(), Span.UNKNOWN);
    } else if (life.high() >= required) {
      detail = "lasts %s, so the %s years required are not certain".formatted(range, years);
    } else {
      double shown = life.isKnown() ? life.estimate() : life.high();
      BigDecimal found =
          BigDecimal.valueOf(shown / Figures.SECONDS_PER_YEAR)
              .round(new MathContext(3, RoundingMode.DOWN));
      Measurement.Partition first = run.limiting();
      detail =
          "lasts %s years, short of the %s required%s"
              .formatted(
                  found.toPlainString(),
                  years,
                  first.outlook().endsFull()
                      ? ": " + Names.quote(first.spec().name()) + " is full by then"
                      : "");
    }
    return new Check("a life of " + years + " years", life.low() >= required, detail);
  }

  private static Check latency(Measurement.Timed activity, long limit) {
    long worst = activity.latency().maxNanos();
    String name = Names.quote(activity.name());
    String requirement = name + " within " + Durations.format(limit);
    if (activity.operations() == 0) {
      return new Check(requirement, false, "the run ended before an operation of " + name);
    }
    String took = "an operation of " + name + " took ";
    return new Check(
        requirement,
        worst <= limit,
        worst <= limit
            ? took + "at most " + Durations.format(worst)
            : took + Durations.format(worst) + ", but the limit is " + Durations.format(limit));
  }
}
