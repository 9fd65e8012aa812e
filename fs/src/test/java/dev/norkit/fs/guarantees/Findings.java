package dev.norkit.fs.guarantees;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The failed trials of a sweep, with a count and the first story for each place that threw. */
final class Findings {
  private final Map<String, List<String>> byKind = new TreeMap<>();
  private int trials;

  void attempt(String trial, Runnable work) {
    trials++;
    try {
      work.run();
    } catch (RuntimeException | AssertionError e) {
      List<String> frames =
          Arrays.stream(e.getStackTrace())
              .filter(frame -> frame.getClassName().startsWith("dev.norkit"))
              .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
              .limit(12)
              .toList();
      byKind
          .computeIfAbsent(frames.toString(), none -> new ArrayList<>())
          .add(trial + ": " + e.toString().replaceAll("\\n\\tat .*", "").replace('\n', ' '));
    }
  }

  void requireNone(String sweep) {
    Rigs.report(sweep + ", trials", trials);
    StringBuilder text = new StringBuilder();
    byKind.forEach(
        (where, stories) -> {
          text.append('\n').append(stories.size()).append(" at ").append(where);
          stories.stream().limit(3).forEach(story -> text.append("\n  ").append(story));
        });
    if (!byKind.isEmpty()) {
      throw new AssertionError("of " + trials + " trials, these failed:" + text);
    }
  }
}
