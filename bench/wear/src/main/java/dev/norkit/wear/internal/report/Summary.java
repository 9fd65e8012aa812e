package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.text.Figures.bytes;
import static dev.norkit.wear.internal.text.Figures.count;
import static dev.norkit.wear.internal.text.Figures.exact;
import static dev.norkit.wear.internal.text.Figures.nanos;
import static dev.norkit.wear.internal.text.Figures.number;
import static dev.norkit.wear.internal.text.Figures.operations;
import static dev.norkit.wear.internal.text.Figures.percent;
import static dev.norkit.wear.internal.text.Figures.ratio;
import static dev.norkit.wear.internal.text.Figures.span;

import dev.norkit.wear.internal.text.Figures;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.ChipSpec;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.run.Plan;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.History;
import dev.norkit.wear.internal.run.Confidence;
import dev.norkit.wear.internal.run.Energy;
import dev.norkit.wear.Result;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** A result in words, which the text and the page share. */
final class Summary {
  /** A partition that was erased less often than this gets its life marked as rough. */
  private static final int ROUGH_ERASES = 30;

  private final Measurement result;
  private final Product scenario;
  private final Optional<Result.Life> life;

  Summary(Measurement result) {
    this.result = result;
    this.scenario = result.scenario();
    this.life = result.life();
  }

  /** The life alone: {@code 7.1 years}, or {@code roughly 7.1 years} if it has not settled. */
  String life() {
    return life.map(l -> (l.settled() ? "" : "roughly ") + span(l.years())).orElse("not known yet");
  }

  /** The answer, as a sentence without its capital and its full stop. */
  String verdict() {
    if (life.isEmpty()) {
      return "no block was erased yet, so the life is not known";
    }
    return "the flash lasts "
        + life()
        + firstToWear().map(name -> "; partition " + name + " wears out first").orElse("");
  }

  /** The quoted name of the partition that ends the life, where there is more than one. */
  Optional<String> firstToWear() {
    boolean several = result.partitions().stream().filter(Measurement.Partition::holdsData).count() > 1;
    return life.filter(known -> several).map(known -> Names.quote(result.mostWorn().name()));
  }

  /** What the answer rests on, and how sure it is. */
  String basis() {
    String run =
        "%s (%s of use)"
            .formatted(operations(result.operations()), span(scenario.years(result.operations())));
    String start = result.interrupted() ? "Interrupted. " : "";
    if (life.isEmpty()) {
      return start + "Ran " + run + "." + ceiling() + " Run more with --ops.";
    } else if (life.get().measured()) {
      return "%sMeasured: a block reached its %s cycles after %s operations."
          .formatted(start, exact(scenario.chipSpec().endurance()), exact(life.get().operations()));
    }
    String sureness =
        life.get().settled()
            ? "; steady within " + percent(life.get().uncertainty()) + "."
            : ". Not settled: " + doubt() + " Run more with --ops.";
    return start + "Projected from " + run + sureness;
  }

  private String doubt() {
    Confidence confidence = result.confidence();
    History.Sample last = result.course().last();
    if (!confidence.warm()) {
      return "a slow log or trace has not shown its full effect yet.";
    } else if (confidence.levelled()) {
      return "it still moves by " + percent(confidence.drift()) + ".";
    }
    String erases = "no block has had more than " + count(last.peak(), "erase");
    return erases + ", too few for wear levelling to show." + ceiling();
  }

  private String ceiling() {
    double mean = result.course().last().mean();
    return mean == 0
        ? ""
        : " Perfect levelling would give about " + span(scenario.years(result.project(mean))) + ".";
  }

  /** What else the reader must know. */
  List<String> notes() {
    List<String> notes = new ArrayList<>();
    result.end().ifPresent(end -> notes.add(describe(end)));
    if (result.course().plan().goal() == Plan.Goal.PAST_RATING
        && result.end().isEmpty()
        && !result.interrupted()) {
      notes.add("No write had failed at ten times the rating, where the run stops.");
    }
    double scheduledNanos = result.operations() / scenario.operationsPerSecond() * 1e9;
    double load = result.traffic().busyNanos() / scheduledNanos;
    if (load > 1) {
      notes.add(
          "The chip cannot keep up: the operations took %s times as long as the schedule allows."
              .formatted(number(load)));
    }
    for (int i = 0; i < scenario.partitions().size(); i++) {
      Optional<FileSpec> endless = scenario.endlessFile(i);
      if (endless.isPresent()) {
        notes.add(
            "Partition %s will be full within %s: %s"
                .formatted(
                    Names.quote(scenario.partitions().get(i).name()),
                    span(scenario.yearsUntilFull(i)),
                    endless.get().endlessAdvice()));
      }
    }
    return notes;
  }

  private static String describe(Result.End end) {
    return ("Past the rating, writing ended after %s (%s): %s. %s"
            + " The model assumes that each block fails at one to two times its rating.")
        .formatted(
            span(end.years()),
            operations(end.operations()),
            end.cause().replaceFirst("\\.$", ""),
            end.loss()
                .map(loss -> "Data was lost: " + loss + ".")
                .orElse("All data was still readable."));
  }

  /** Labelled facts, in the order in which to show them. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Chip", chip());
    life.ifPresent(l -> facts.put("Life", operations(l.operations()) + ", at " + rate()));
    facts.put(
        "Written",
        "%s of user data, %s programmed, %s erased"
            .formatted(
                bytes(result.userBytes()),
                bytes(result.programmedBytes()),
                bytes(result.erasedBytes())));
    facts.put(
        "Amplification",
        "%s bytes programmed and %s erased for each byte written"
            .formatted(amplification(), ratio(result.erasedBytes(), result.userBytes())));
    Result.Latency latency = result.latency();
    facts.put(
        "Latency",
        "worst %s, 99%% within %s, mean %s%s"
            .formatted(
                nanos((double) latency.maxNanos()),
                nanos((double) latency.p99Nanos()),
                nanos(latency.meanNanos()),
                result.course().plan().backToBack() ? ", back to back" : ""));
    facts.put("Energy", result.energy().map(Summary::describe).orElse("no estimate for this part"));
    boolean lost = result.end().flatMap(Result.End::loss).isPresent();
    facts.put(
        "Contents",
        "%s after a remount; %s in the run; seed %d"
            .formatted(
                lost ? "wrong" : "verified",
                count(result.traffic().reboots(), "reboot"),
                scenario.seed()));
    return facts;
  }

  String chip() {
    ChipSpec chip = scenario.chipSpec();
    return "%s, %s, %s timing, rated for %s cycles"
        .formatted(
            chip.part().name(),
            chip.width().name().toLowerCase(Locale.ROOT),
            chip.timing().name().toLowerCase(Locale.ROOT),
            exact(chip.endurance()));
  }

  String amplification() {
    return ratio(result.programmedBytes(), result.userBytes());
  }

  private String rate() {
    double perSecond = scenario.operationsPerSecond();
    return perSecond >= 1
        ? number(perSecond) + " a second"
        : number(perSecond * Figures.SECONDS_PER_DAY) + " a day";
  }

  private static String describe(Energy energy) {
    return "%s J a day, %s of it in standby (an estimate)"
        .formatted(number(energy.total()), percent(energy.standby() / energy.total()));
  }

  /** A header, and a row for each partition. */
  List<List<String>> partitionTable() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Partition", "Layout", "Size", "Life", "Erases", "Mount", "RAM"));
    for (int i = 0; i < result.partitions().size(); i++) {
      Measurement.Partition partition = result.partitions().get(i);
      boolean used = partition.holdsData();
      rows.add(
          List.of(
              partition.name(),
              partition.layout(),
              Sizes.format(scenario.partitions().get(i).sizeBytes()),
              used ? life(partition) : "",
              used ? erases(partition) : "",
              used ? nanos((double) partition.mountNanos()) : "",
              partition.ramBytes() > 0 ? bytes(partition.ramBytes()) : ""));
    }
    return rows;
  }

  private String life(Measurement.Partition partition) {
    if (partition.highest() == 0) {
      return "no erase yet";
    } else if (partition.highest() == result.mostWorn().highest()) {
      return life();
    }
    // A slow partition has had only a small share of the erases that settled its neighbour.
    boolean rough =
        partition.highest() < ROUGH_ERASES
            || (partition.highest() < Confidence.LEVELLED_ERASES
                && partition.highest() > 1.1 * partition.lowest());
    return (rough ? "roughly " : "")
        + span(scenario.years(result.project((double) partition.highest())));
  }

  private static String erases(Measurement.Partition partition) {
    return partition.lowest() == partition.highest()
        ? exact(partition.highest())
        : exact(partition.lowest()) + " to " + exact(partition.highest());
  }
}
