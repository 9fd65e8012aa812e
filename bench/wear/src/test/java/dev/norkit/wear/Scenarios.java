package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.changes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Workload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Small scenarios for tests. */
final class Scenarios {
  /** Six lines: one partition of the two 8 KiB blocks. */
  static final String SMALL =
      """
      part = "M29W800AB"
      [[partition]]
      name = "data"
      offset = "16K"
      size = "16K"
      layout = "first-block"
      """;

  static final String COUNTER = activity("rewrite", "1s", "path = 'n'", "size = 4");

  private Scenarios() {}

  static String activity(String action, String every, String... keys) {
    return "[[activity]]\naction = '%s'\nevery = '%s'\n%s\n"
        .formatted(action, every, String.join("\n", keys));
  }

  static String partition(String name, String size, String layout) {
    return "[[partition]]\nname = '%s'\nsize = '%s'\nlayout = '%s'\n".formatted(name, size, layout);
  }

  /** A result's figures, but for the one that depends on the host. */
  static JsonNode json(Result result) {
    ObjectNode figures = new ObjectMapper().valueToTree(result.figures());
    figures.remove("hostSeconds");
    return figures;
  }

  static Scenario small(String... sections) throws IOException {
    return Scenario.parse("test", SMALL + String.join("", sections));
  }

  /** The first changes in words, each after its time in milliseconds. */
  static List<String> changes(Scenario scenario, int count) {
    List<String> changes = new ArrayList<>();
    try (Workload workload = new Workload(scenario.product())) {
      for (long nanos = 0; changes.size() < count; ) {
        Change change = workload.next();
        nanos += change.gapNanos();
        changes.add(nanos / 1_000_000 + " " + change);
      }
    }
    return changes;
  }
}
