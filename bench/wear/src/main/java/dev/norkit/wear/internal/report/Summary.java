package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.text.Figures.bytes;
import static dev.norkit.wear.internal.text.Figures.count;
import static dev.norkit.wear.internal.text.Figures.exact;
import static dev.norkit.wear.internal.text.Figures.nanos;
import static dev.norkit.wear.internal.text.Figures.number;
import static dev.norkit.wear.internal.text.Figures.operations;
import static dev.norkit.wear.internal.text.Figures.percent;
import static dev.norkit.wear.internal.text.Figures.ratio;

import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Energy;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Traffic;
import dev.norkit.wear.internal.scenario.ChipSpec;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A result in words, which the text and the page share. */
final class Summary {
  private final Measurement run;
  private final Product product;
  private final Span life;

  Summary(Measurement run) {
    this.run = run;
    this.product = run.product();
    this.life = run.life();
  }

  /** The life alone: {@code 7.1 years}, or {@code roughly 7.1 years} if it has not settled. */
  String life() {
    return words(life);
  }

  static String words(Span span) {
    if (!span.isKnown()) {
      return Figures.range(span.low(), Span.UNKNOWN);
    }
    return (span.isSettled() ? "" : "roughly ") + Figures.time(span.estimate());
  }

  String range() {
    return Figures.range(life.low(), life.high());
  }

  /** The answer, as a sentence without its capital and its full stop. */
  String verdict() {
    if (!life.isKnown()) {
      return "no block was erased yet, so the life is not known";
    }
    return "the flash lasts " + life() + ending().map(end -> "; partition " + end).orElse("");
  }

  /** Which partition ends the life and how, unless that goes without saying. */
  Optional<String> ending() {
    Measurement.Partition first = run.limiting();
    String name = Names.quote(first.spec().name());
    if (first.outlook().endsFull()) {
      return Optional.of(name + " is full by then");
    }
    return Optional.of(name + " wears out first")
        .filter(s -> life.isKnown() && product.dataPartitions().length > 1);
  }

  Details details() {
    return new Details(run);
  }

  /** What the answer rests on, and how sure it is. */
  String basis() {
    return Basis.of(run);
  }

  /** What else the reader must know. */
  List<String> notes() {
    return Warning.of(run).stream().map(Warning::message).toList();
  }

  /** A sentence for each requirement. */
  List<String> checks() {
    return Check.of(run).stream()
        .map(
            check ->
                (check.passed() ? "Passed: " + check.requirement() : "FAILED: " + check.detail())
                    + ".")
        .toList();
  }

  /** Labelled facts, in the order in which to show them. */
  Map<String, String> facts() {
    Traffic traffic = run.traffic();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Chip", chip());
    if (life.isKnown()) {
      facts.put("Life", operations(run.operationsIn(life.estimate())) + ", at " + rate());
    }
    facts.put(
        "Written",
        "%s of user data, %s programmed, %s erased"
            .formatted(
                bytes(traffic.userBytes()),
                bytes(traffic.programmedBytes()),
                bytes(traffic.erasedBytes())));
    facts.put(
        "Amplification",
        "%s bytes programmed and %s erased for each byte written"
            .formatted(amplification(), ratio(traffic.erasedBytes(), traffic.userBytes())));
    Result.Latency latency = run.latencies().summary();
    facts.put(
        "Latency",
        "worst %s, 99%% within %s, mean %s%s"
            .formatted(
                nanos((double) latency.maxNanos()),
                nanos((double) latency.p99Nanos()),
                nanos(latency.meanNanos()),
                run.plan().backToBack() ? ", back to back" : ""));
    run.pace().wake().ifPresent(wake -> facts.put("Wake", describe(wake)));
    facts.put(
        "Energy", run.pace().energy().map(Summary::describe).orElse("no estimate for this part"));
    String contents =
        run.course().loss().isPresent()
            ? "wrong after a remount"
            : run.course().verified() ? "verified after a remount" : "not verified";
    facts.put(
        "Contents",
        "%s; %s in the run; seed %d"
            .formatted(contents, count(traffic.reboots(), "reboot"), product.seed()));
    return facts;
  }

  String chip() {
    ChipSpec chip = product.chipSpec();
    String wiring =
        switch (chip.part().family()) {
          case PARALLEL -> chip.width().name().toLowerCase(Locale.ROOT);
          case SPI -> chip.clockHertz() == 0 ? "SPI" : Frequencies.format(chip.clockHertz());
          case MCU -> "internal";
        };
    return "%s, %s, %s timing, rated for %s cycles"
        .formatted(
            chip.part().name(),
            wiring,
            chip.timing().name().toLowerCase(Locale.ROOT),
            exact(chip.endurance()));
  }

  String amplification() {
    return ratio(run.traffic().programmedBytes(), run.traffic().userBytes());
  }

  private String rate() {
    double perSecond = product.operationsPerSecond();
    return perSecond >= 1
        ? number(perSecond) + " a second"
        : number(perSecond * Figures.SECONDS_PER_DAY) + " a day";
  }

  private String describe(Measurement.Wake wake) {

    boolean mounts = product.power().between() == Power.Between.OFF;
    return nanos(wake.nanos()) + " on average" + (mounts ? " with its mount" : "") + joulesOf(wake);
  }

  String joulesOf(Measurement.Wake wake) {
    return wake.joules().isPresent()
        ? ", using " + number(1000 * wake.joules().getAsDouble()) + " mJ"
        : "";
  }

  private static String describe(Energy energy) {
    boolean asleep = energy.sleeping() > energy.standby();
    double resting = asleep ? energy.sleeping() : energy.standby();
    return "%s J a day, %s of it %s (an estimate)"
        .formatted(
            number(energy.total()),
            percent(resting == 0 ? 0 : resting / energy.total()),
            asleep ? "asleep" : "in standby");
  }
}
