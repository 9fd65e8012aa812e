package dev.norkit.cli.internal.lab;

import dev.norkit.cli.internal.common.Json;
import dev.norkit.wear.Result;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run as {@code norkit wear --json} prints it. */
final class WearJson {
  private static final double NANOS_PER_MS = 1e6;

  private WearJson() {}

  static Map<String, @Nullable Object> run(Result result) {
    Result.Latency latency = result.latency();
    return Json.object(
        "scenario", result.scenario().name(),
        "part", result.scenario().part().name(),
        "seed", result.scenario().seed(),
        "operations", result.operations(),
        "userBytes", result.userBytes(),
        "programmedBytes", result.programmedBytes(),
        "erasedBytes", result.erasedBytes(),
        "life", life(result.life()),
        "latencyMs",
            Json.object(
                "mean", latency.meanNanos() / NANOS_PER_MS,
                "p99", latency.p99Nanos() / NANOS_PER_MS,
                "max", latency.maxNanos() / NANOS_PER_MS),
        "partitions", result.partitions().stream().map(WearJson::partition).toList(),
        "joulesPerDay", result.joulesPerDay().stream().boxed().findFirst().orElse(null),
        "pastRating", result.end().map(WearJson::end).orElse(null),
        "interrupted", result.interrupted(),
        "hostSeconds", result.hostSeconds());
  }

  private static Map<String, @Nullable Object> life(Optional<Result.Life> life) {
    return Json.object(
        "operations", life.map(Result.Life::operations).orElse(null),
        "years", life.map(Result.Life::years).orElse(null),
        "measured", life.map(Result.Life::measured).orElse(false),
        "settled", life.map(Result.Life::settled).orElse(false),
        "uncertainty", life.map(Result.Life::uncertainty).orElse(null));
  }

  private static Map<String, @Nullable Object> partition(Result.Partition partition) {
    return Json.object(
        "name", partition.name(),
        "layout", partition.layout(),
        "eraseCounts", partition.eraseCounts(),
        "mountMs", partition.mountNanos() / NANOS_PER_MS,
        "ramBytes", partition.ramBytes());
  }

  private static Map<String, @Nullable Object> end(Result.End end) {
    return Json.object(
        "operations", end.operations(),
        "years", end.years(),
        "cause", end.cause(),
        "loss", end.loss().orElse(null));
  }
}
