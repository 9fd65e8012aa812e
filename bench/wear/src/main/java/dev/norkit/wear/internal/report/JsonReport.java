package dev.norkit.wear.internal.report;

import dev.norkit.firmware.Ram;
import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Energy;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Traffic;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run as plain maps, lists, strings and numbers, with the keys of {@code norkit wear --json}. */
public final class JsonReport {
  private static final double NANOS_PER_MS = 1e6;

  private JsonReport() {}

  public static Map<String, @Nullable Object> of(Measurement run) {
    Product product = run.product();
    Traffic traffic = run.traffic();
    return object(
        "scenario", product.name(),
        "changes", product.source().changes(),
        "part", product.part().name(),
        "seed", product.seed(),
        "operations", traffic.operations(),
        "userBytes", traffic.userBytes(),
        "programmedBytes", traffic.programmedBytes(),
        "erasedBytes", traffic.erasedBytes(),
        "life", life(run),
        "latencyMs", latency(run.latencies().summary()),
        "activities", run.activities().stream().map(JsonReport::activity).toList(),
        "partitions", run.partitions().stream().map(JsonReport::partition).toList(),
        "joulesPerDay", run.pace().energy().map(Energy::total).orElse(null),
        "wake", run.pace().wake().map(JsonReport::wake).orElse(null),
        "pastRating", run.course().end().map(JsonReport::end).orElse(null),
        "requirements", Check.of(run).stream().map(JsonReport::check).toList(),
        "warnings", Warning.of(run).stream().map(JsonReport::warning).toList(),
        "interrupted", run.course().interrupted(),
        "hostSeconds", run.course().hostSeconds());
  }

  private static Map<String, @Nullable Object> life(Measurement run) {
    Optional<Result.Life> life = run.summary();
    Measurement.Partition first = run.limiting();
    return object(
        "operations", life.map(Result.Life::operations).orElse(null),
        "years", life.map(Result.Life::years).orElse(null),
        "lowYears", years(run.life().low()),
        "highYears", years(run.life().high()),
        "endedBy", first.outlook().endsFull() ? "full" : "wear",
        "partition", first.spec().name(),
        "measured", life.map(Result.Life::measured).orElse(false),
        "settled", life.map(Result.Life::settled).orElse(false),
        "uncertainty", life.map(Result.Life::uncertainty).orElse(null));
  }

  private static @Nullable Double years(double seconds) {
    return seconds == Span.UNKNOWN ? null : seconds / Figures.SECONDS_PER_YEAR;
  }

  private static Map<String, @Nullable Object> latency(Result.Latency latency) {
    return object(
        "mean", latency.meanNanos() / NANOS_PER_MS,
        "p99", latency.p99Nanos() / NANOS_PER_MS,
        "max", latency.maxNanos() / NANOS_PER_MS);
  }

  private static Map<String, @Nullable Object> activity(Measurement.Timed activity) {
    return object("name", activity.name(), "latencyMs", latency(activity.latency()));
  }

  private static Map<String, @Nullable Object> partition(Measurement.Partition partition) {
    Outlook outlook = partition.outlook();
    return object(
        "name", partition.spec().name(),
        "layout", partition.spec().layoutName(),
        "sizeBytes", partition.spec().sizeBytes(),
        "years", years(outlook.life().estimate()),
        "lowYears", years(outlook.life().low()),
        "highYears", years(outlook.life().high()),
        "fullYears", outlook.fullSeen() ? years(outlook.full().estimate()) : null,
        "eraseCounts", partition.eraseCounts(),
        "mountMs", partition.tally().mountNanos() / NANOS_PER_MS,
        "ramBytes", partition.tally().ramBytes(),
        "measuredRam", partition.tally().measuredRam().map(JsonReport::ram).orElse(null));
  }

  private static Map<String, @Nullable Object> ram(Ram ram) {
    return object(
        "staticBytes",
        ram.staticBytes(),
        "heapBytes",
        ram.heapBytes(),
        "stackBytes",
        ram.stackBytes());
  }

  private static Map<String, @Nullable Object> wake(Measurement.Wake wake) {
    return object(
        "ms",
        wake.nanos() / NANOS_PER_MS,
        "joules",
        wake.joules().stream().boxed().findFirst().orElse(null));
  }

  private static Map<String, @Nullable Object> end(Result.End end) {
    return object(
        "operations", end.operations(),
        "years", end.years(),
        "cause", end.cause(),
        "loss", end.loss().orElse(null));
  }

  private static Map<String, @Nullable Object> check(Check check) {
    return object(
        "requirement", check.requirement(), "passed", check.passed(), "detail", check.detail());
  }

  private static Map<String, @Nullable Object> warning(Warning warning) {
    return object("kind", warning.kind(), "message", warning.message());
  }

  private static Map<String, @Nullable Object> object(@Nullable Object... keysAndValues) {
    Map<String, @Nullable Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put(String.valueOf(keysAndValues[i]), keysAndValues[i + 1]);
    }
    return object;
  }
}
