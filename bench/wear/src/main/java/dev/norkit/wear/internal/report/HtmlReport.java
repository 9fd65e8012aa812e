package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.report.Plot.escape;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.wear.internal.report.Charts.Bar;
import dev.norkit.wear.internal.run.Energy;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Traffic;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Lays a report out as one page with no scripts. All text goes through {@link Plot#escape}. */
public final class HtmlReport {
  private final StringBuilder page = new StringBuilder();

  private HtmlReport() {}

  public static String of(Comparison comparison, String command) {
    List<Comparison.Entry> entries = comparison.entries();
    String names =
        entries.stream().map(e -> e.scenario().name()).distinct().collect(Collectors.joining(", "));
    HtmlReport report = new HtmlReport();
    report.head(names);
    report.element("p", "eyebrow", "Flash wear report · " + names);
    if (entries.size() == 1 && entries.get(0).result().isPresent()) {
      report.run("h1", "", entries.get(0).result().get());
    } else {
      report.compare(comparison);
    }
    report.reproduction(entries, command);
    return report.page + "</main></body></html>\n";
  }

  private void head(String names) {
    page.append(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        """);
    element("title", "", "Flash wear: " + names);
    try (InputStream style = HtmlReport.class.getResourceAsStream("report.css")) {
      page.append("<style>\n")
          .append(new String(Objects.requireNonNull(style).readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    page.append("</style></head><body><main>\n");
  }

  private void compare(Comparison comparison) {
    element("h1", "", comparison.verdict());
    double longest =
        comparison.entries().stream().mapToDouble(Comparison.Entry::years).max().orElse(0);
    Figures.Unit unit = Figures.spanUnit(longest);
    List<Bar> bars = new ArrayList<>();
    for (Comparison.Entry entry : comparison.entries()) {
      String life = entry.result().map(result -> new Summary(result).life()).orElse("failed");
      bars.add(
          new Bar(entry.label(), entry.years() * Figures.SECONDS_PER_YEAR / unit.size(), life, 0));
    }
    open("Comparison");
    page.append(Charts.bars("Life of each run", "life in " + unit.name() + "s", bars, true));
    table(comparison.table());
    close(Comparison.LEGEND + " Joules a day are an estimate.");
    for (Comparison.Entry entry : comparison.entries()) {
      if (entry.result().isPresent()) {
        run("h2", entry.label() + ": ", entry.result().get());
      } else {
        element("h2", "", entry.label() + ": the run failed");
        element("p", "note", entry.failure());
      }
    }
  }

  private void run(String heading, String prefix, Measurement result) {
    Summary summary = new Summary(result);
    String verdict = summary.verdict();
    element(
        heading,
        "",
        prefix.isEmpty()
            ? Character.toUpperCase(verdict.charAt(0)) + verdict.substring(1)
            : prefix + verdict);
    element("p", "basis", summary.basis());
    summary.notes().forEach(note -> element("p", "note", note));
    summary.checks().forEach(check -> element("p", "note", check));
    page.append("<div class=\"tiles\">");
    tile(summary.life(), "life; " + summary.range());
    result
        .pace()
        .wake()
        .ifPresent(wake -> tile(Figures.nanos(wake.nanos()), "a wake" + summary.joulesOf(wake)));
    tile(summary.amplification() + " ×", "write amplification");
    tile(Figures.nanos((double) result.latencies().summary().maxNanos()), "worst latency");
    result
        .pace()
        .energy()
        .ifPresent(e -> tile(Figures.number(e.total()) + " J", "a day, estimated"));
    page.append("</div>\n");
    open("Wear by block");
    page.append(BlockMap.draw(result));
    table(summary.partitionTable());
    summary.measuredRam().forEach(line -> element("p", "caption", line));
    close(summary.chip() + ". Blocks are to scale; higher and darker is more worn.");
    page.append("<div class=\"halves\">");
    wearOverTime(result);
    open("Latency of one operation");
    page.append(Charts.latency(result));
    if (!summary.activityTable().isEmpty()) {
      table(summary.activityTable());
    }
    close("In chip time: " + summary.facts().get("Latency") + ".");
    programmedBytes(result, summary);
    result.pace().energy().ifPresent(this::energy);
    page.append("</div>\n");
    if (result.traffic().erasedBytes() > 0 && !result.course().interrupted()) {
      Timeline.record(result.product(), 2 * result.traffic().operations())
          .ifPresent(this::timeline);
    }
    element("p", "caption", "Contents " + summary.facts().get("Contents") + ".");
  }

  private void wearOverTime(Measurement result) {
    open("Wear over time");
    if (Charts.wornPartitions(result).isEmpty()) {
      close("No block was erased yet.");
      return;
    }
    List<Integer> worn = Charts.wornPartitions(result);
    for (int partition : worn) {
      element(
          "span",
          "key series" + worn.indexOf(partition) % Charts.SERIES,
          result.partitions().get(partition).spec().name());
    }
    page.append(Charts.wearOverTime(result));
    close("Solid lines were run; dashed ones are projected. Log scales.");
  }

  private void programmedBytes(Measurement result, Summary summary) {
    Traffic traffic = result.traffic();
    List<String> names = List.of("User data", "Headers, other", "Collection", "Levelling");
    List<Long> bytes =
        List.of(
            traffic.userBytes(),
            traffic.overheadBytes(),
            traffic.collectionBytes(),
            traffic.levellingBytes());
    double operations = (double) Math.max(result.traffic().operations(), 1);
    open("Where the programmed bytes went");
    shares(
        "Programmed bytes by purpose",
        "bytes for each operation",
        names,
        bytes.stream().map(b -> b / operations).toList(),
        "B");
    close(summary.facts().get("Written") + ".");
  }

  private void energy(Energy energy) {
    open("Energy, estimated");
    shares(
        "Energy by activity",
        "joules a day",
        List.of("Programming", "Erasing", "Reading", "Standby", "Asleep"),
        List.of(
            energy.programming(),
            energy.erasing(),
            energy.reading(),
            energy.standby(),
            energy.sleeping()),
        "J");
    close("The chip alone, at its datasheet's supply currents.");
  }

  private void shares(
      String description, String axis, List<String> names, List<Double> values, String unit) {
    double total = values.stream().mapToDouble(Double::doubleValue).sum();
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      double value = values.get(i);
      String note =
          value == 0
              ? "none"
              : "%s %s, %s".formatted(Figures.number(value), unit, Figures.percent(value / total));
      bars.add(new Bar(names.get(i), value, note, i));
    }
    page.append(Charts.bars(description, axis, bars, false));
  }

  private void timeline(Timeline timeline) {
    boolean suspended = timeline.suspensions() > 0;
    open(suspended ? "An erase, suspended by writes" : "An erase that nothing suspends");
    element("span", "key series1", "erasing");
    if (suspended) {
      element("span", "key suspended", "suspended");
    }
    page.append(Charts.timeline(timeline));
    close(
        "The first erase, recorded on the bus with operations back to back. "
            + (suspended
                ? "Writes go ahead while it is suspended, and so need not wait for its end."
                : "No write goes ahead until it has finished."));
  }

  private void reproduction(List<Comparison.Entry> entries, String command) {
    element("h2", "", "To reproduce this");
    code(command);
    List<List<String>> shown = new ArrayList<>();
    for (Comparison.Entry entry : entries) {
      Product scenario = entry.scenario();
      List<String> source =
          List.of("Product " + scenario.name() + ", seed " + scenario.seed(), scenario.text());
      if (!shown.contains(source)) {
        shown.add(source);
        element("h3", "", source.get(0));
        code(source.get(1));
      }
    }
  }

  private void code(String text) {
    page.append(
        text.replace("\t", "    ")
            .lines()
            .map(Plot::escape)
            .collect(Collectors.joining("\n", "<pre>", "</pre>\n")));
  }

  private void tile(String figure, String meaning) {
    page.append("<div>");
    element("b", "", figure);
    element("span", "", meaning);
    page.append("</div>");
  }

  private void open(String title) {
    page.append("<section>");
    element("h3", "", title);
  }

  private void close(String caption) {
    element("p", "caption", caption);
    page.append("</section>\n");
  }

  private void table(List<List<String>> rows) {
    page.append("<div class=\"scroll\"><table>");
    for (int row = 0; row < rows.size(); row++) {
      page.append("<tr>");
      for (int column = 0; column < rows.get(0).size(); column++) {
        element(
            row == 0 ? "th" : "td",
            "",
            column < rows.get(row).size() ? rows.get(row).get(column) : "");
      }
      page.append("</tr>");
    }
    page.append("</table></div>\n");
  }

  private void element(String tag, String style, String text) {
    String attribute = style.isEmpty() ? "" : " class=\"" + style + "\"";
    page.append("<" + tag + attribute + ">" + escape(text) + "</" + tag + ">\n");
  }
}
