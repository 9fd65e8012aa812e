package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The page of several runs. Each chart holds them all, and a run keeps its colour throughout. */
final class ComparisonPage {
  private final Html html;
  private final Comparison comparison;
  private final List<String> labels = new ArrayList<>();
  private final List<Measurement> runs = new ArrayList<>();

  ComparisonPage(Html html, Comparison comparison) {
    this.html = html;
    this.comparison = comparison;
    for (Comparison.Entry entry : comparison.entries()) {
      if (entry.result().isPresent()) {
        labels.add(entry.label());
        runs.add(entry.result().get());
      }
    }
  }

  void write() {
    html.element("h1", "", comparison.verdict());
    comparison.entries().forEach(this::outcomes);
    if (runs.isEmpty()) {
      return;
    }
    double required =
        runs.stream().mapToDouble(run -> run.plan().requiredSeconds()).max().orElse(0);
    html.section(
        "Life of each run",
        Comparison.LEGEND + " Joules a day are an estimate.",
        () -> {
          Bars.lives(
              html, labels, runs.stream().map(Measurement::life).toList(), required, Span.UNKNOWN);
          html.table(comparison.table());
        });
    html.within("div", "halves", this::charts);
    html.section(
        "Wear by block, in the partition that ends the life", BlockMap.CAPTION, this::blocks);
    for (int i = 0; i < runs.size(); i++) {
      details(labels.get(i), new Summary(runs.get(i)));
    }
  }

  private void outcomes(Comparison.Entry entry) {
    if (entry.result().isEmpty()) {
      RunPage.outcome(html, false, entry.label(), entry.failure());
      return;
    }
    Measurement run = entry.result().get();
    for (Check check : Check.of(run)) {
      RunPage.outcome(
          html, check.passed(), entry.label() + ", " + check.requirement(), check.detail());
    }
    Warning.of(run).forEach(warning -> RunPage.warning(html, entry.label() + ": ", warning));
  }

  private void charts() {
    List<WearChart.Line> lines = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      Measurement run = runs.get(i);
      lines.add(
          new WearChart.Line(
              labels.get(i), run.limiting().outlook(), run.product().chipSpec().endurance()));
    }
    WearChart.write(html, lines);
    html.section(
        "Latency of one operation",
        "In chip time. Each dot is a run's worst.",
        () -> {
          html.legend(labels);
          html.markup(LatencyChart.draw(runs.stream().map(Measurement::latencies).toList()));
        });
    html.section(
        "Bytes programmed for each operation",
        "Collection copies data to free a block, and levelling moves it to spread the wear.",
        () ->
            Bars.stacked(
                html, labels, runs.stream().map(Breakdown::bytes).map(Optional::of).toList()));
    List<Optional<Breakdown>> energies = runs.stream().map(Breakdown::energy).toList();
    if (energies.stream().anyMatch(Optional::isPresent)) {
      html.section(
          "Energy a day", Breakdown.ENERGY_CAPTION, () -> Bars.stacked(html, labels, energies));
    }
  }

  private void blocks() {
    for (int i = 0; i < runs.size(); i++) {
      Measurement run = runs.get(i);
      boolean several = run.product().dataPartitions().length > 1;
      String title = labels.get(i) + (several ? ": " + run.limiting().spec().name() : "");
      BlockMap.partition(html, title, i, run.product(), run.limiting());
    }
  }

  private void details(String label, Summary summary) {
    html.within(
        "details",
        "",
        () -> {
          html.element("summary", "", label + ": " + summary.verdict());
          html.element("p", "basis", summary.basis());
          html.table(summary.details().partitionTable());
          html.table(summary.details().activityTable());
          summary
              .facts()
              .forEach((name, fact) -> html.element("p", "caption", name + ": " + fact + "."));
          summary.details().measuredRam().forEach(line -> html.element("p", "caption", line));
        });
  }
}
