package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Lays a report out for a terminal of 80 columns. */
public final class TextReport {
  private static final int COLUMNS = 80;
  private static final int MAX_BARS = 64;
  private static final String BARS = "▁▂▃▄▅▆▇█";

  private final StringBuilder text = new StringBuilder();

  private TextReport() {}

  public static String of(Comparison comparison) {
    TextReport report = new TextReport();
    List<Comparison.Entry> entries = comparison.entries();
    if (entries.size() == 1 && entries.get(0).result().isPresent()) {
      report.single(entries.get(0).result().get());
    } else {
      report.several(comparison);
    }
    return report.text.toString();
  }

  private void single(Measurement result) {
    Summary summary = new Summary(result);
    paragraph(result.product().name() + ": " + summary.verdict() + ".", "");
    paragraph(summary.basis(), "");
    summary.notes().forEach(note -> paragraph(note, ""));
    summary.checks().forEach(check -> paragraph(check, ""));
    table(summary.facts().entrySet().stream().map(f -> List.of(f.getKey(), f.getValue())).toList());
    table(summary.details().partitionTable());
    summary.details().measuredRam().forEach(line -> paragraph(line, ""));
    table(summary.details().activityTable());
    long highest = result.highestErases();
    if (highest > 0) {
      List<List<String>> rows = new ArrayList<>();
      rows.add(
          List.of(
              "Wear", "by block, from none (·) to " + Figures.count(highest, "erase") + " (█)"));
      result.partitions().stream()
          .filter(p -> p.spec().holdsData())
          .forEach(p -> rows.add(List.of(p.spec().name(), bars(p.eraseCounts(), highest))));
      table(rows);
    }
  }

  private void several(Comparison comparison) {
    paragraph(comparison.verdict() + ".", "");
    table(comparison.table());
    paragraph(Comparison.LEGEND, "");
    text.append('\n');
    for (Comparison.Entry entry : comparison.entries()) {
      List<String> sentences = new ArrayList<>();
      if (entry.result().isPresent()) {
        Summary summary = new Summary(entry.result().get());
        sentences.add(summary.basis());
        summary.ending().ifPresent(ending -> sentences.add("Partition " + ending + "."));
        sentences.addAll(summary.notes());
        sentences.addAll(summary.checks());
        sentences.addAll(summary.details().measuredRam());
      } else {
        sentences.add(entry.failure());
      }
      paragraph(entry.label() + ": " + String.join(" ", sentences), "  ");
    }
  }

  /** A bar for each block, or for the most worn of each few where there are too many. */
  private static String bars(List<Long> counts, long highest) {
    int perBar = (counts.size() + MAX_BARS - 1) / MAX_BARS;
    StringBuilder bars = new StringBuilder();
    for (int first = 0; first < counts.size(); first += perBar) {
      long count = Collections.max(counts.subList(first, Math.min(first + perBar, counts.size())));
      bars.append(count == 0 ? '·' : BARS.charAt((int) ((count * BARS.length() - 1) / highest)));
    }
    return bars.toString();
  }

  /** Wraps the first line. Any others are a stack, and stay as they are. */
  private void paragraph(String lines, String indent) {
    wrap(lines.lines().findFirst().orElse(""), indent);
    lines.lines().skip(1).forEach(line -> text.append(Names.printable(line)).append('\n'));
  }

  private void wrap(String words, String indent) {
    String line = "";
    for (String word : Names.printable(words).split(" ", -1)) {
      if (line.isEmpty()) {
        line = word;
      } else if (line.length() + 1 + word.length() > COLUMNS) {
        text.append(line).append('\n');
        line = indent + word;
      } else {
        line += " " + word;
      }
    }
    text.append(line).append('\n');
  }

  /** Aligns the columns, after a blank line. */
  private void table(List<List<String>> cells) {
    if (cells.isEmpty()) {
      return;
    }
    List<List<String>> rows =
        cells.stream().map(row -> row.stream().map(Names::printable).toList()).toList();
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    text.append('\n');
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        line.append(row.get(column))
            .append(" ".repeat(widths[column] + 2 - row.get(column).length()));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
  }
}
