package dev.norkit.powercut;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Counts first cuts, and those of them that failed, by step or by block. */
final class Spread {
  private final Map<Integer, Report.Count> counts = new TreeMap<>();

  void count(int index, boolean failed) {
    add(new Report.Count(index, 1, failed ? 1 : 0));
  }

  void add(Spread other) {
    other.counts.values().forEach(this::add);
  }

  private void add(Report.Count count) {
    counts.merge(
        count.index(),
        count,
        (a, b) -> new Report.Count(a.index(), a.cuts() + b.cuts(), a.failed() + b.failed()));
  }

  List<Report.Count> tell() {
    return List.copyOf(counts.values());
  }
}
