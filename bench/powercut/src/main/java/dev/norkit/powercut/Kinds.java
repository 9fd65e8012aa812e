package dev.norkit.powercut;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts failures by kind, and keeps for each the earliest case that needs the fewest cuts. */
final class Kinds {
  private static final int MAX_KINDS = 50;
  private static final String OTHERS = "other kinds";

  private record Count(long failures, Violation example) {
    Count plus(Count later) {
      Violation plainer = later.example.cuts() < example.cuts() ? later.example : example;
      return new Count(failures + later.failures, plainer);
    }
  }

  private final Map<String, Count> counts = new LinkedHashMap<>();

  void add(Violation violation) {
    add(violation.kind(), new Count(1, violation));
  }

  void add(Kinds later) {
    later.counts.forEach(this::add);
  }

  private void add(String kind, Count count) {
    boolean room = counts.size() < MAX_KINDS || counts.containsKey(kind);
    counts.merge(room ? kind : OTHERS, count, Count::plus);
  }

  /** The most frequent first. */
  List<Report.Kind> tell() {
    return counts.entrySet().stream()
        .map(e -> new Report.Kind(e.getKey(), e.getValue().failures, e.getValue().example.tell()))
        .sorted(Comparator.comparingLong(Report.Kind::count).reversed())
        .toList();
  }
}
