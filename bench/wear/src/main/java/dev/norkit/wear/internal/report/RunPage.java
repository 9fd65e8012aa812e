package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.util.List;

/** The page of one run: the answer first, and then what it rests on. */
final class RunPage {
  /** Keeps the second run, which records the timeline, short. */
  private static final long MAX_TIMELINE_OPERATIONS = 200_000;

  /** So that a partition that lasts for ages does not make a hairline of the one that counts. */
  private static final double LIVES_SHOWN = 4;

  private final Html html;
  private final Measurement run;
  private final Summary summary;
  private final List<Measurement.Partition> written;

  RunPage(Html html, Measurement run) {
    this.html = html;
    this.run = run;
    this.summary = new Summary(run);
    this.written =
        run.partitions().stream()
            .filter(p -> p.equals(run.limiting()) || !p.outlook().life().equals(Span.NEVER))
            .toList();
  }

  void write() {
    String verdict = summary.verdict();
    html.element("h1", "", Character.toUpperCase(verdict.charAt(0)) + verdict.substring(1));
    html.element("p", "basis", summary.basis());
    Check.of(run)
        .forEach(check -> outcome(html, check.passed(), check.requirement(), check.detail()));
    Warning.of(run).forEach(warning -> warning(html, "", warning));
    html.within("div", "tiles", this::tiles);
    partitions();
    html.section("Wear by block", BlockMap.CAPTION, this::blocks);
    html.within("div", "halves", this::charts);
    if (run.traffic().erasedBytes() > 0 && !run.course().interrupted()) {
      long operations = Math.min(2 * run.traffic().operations(), MAX_TIMELINE_OPERATIONS);
      Timeline.record(run.product(), operations).ifPresent(t -> TimelineChart.write(html, t));
    }
    html.element("p", "caption", "Contents " + summary.facts().get("Contents") + ".");
  }

  /** A line that says in a word whether something passed. */
  static void outcome(Html html, boolean passed, String subject, String detail) {
    html.within(
        "p",
        passed ? "check passed" : "check failed",
        () -> {
          html.element("b", "", passed ? "Passed" : "Failed");
          html.element("span", "", subject + ": " + detail + (detail.endsWith(".") ? "" : "."));
        });
  }

  static void warning(Html html, String prefix, Warning warning) {
    html.element("p", warning.isFinding() ? "note finding" : "note", prefix + warning.message());
  }

  private void tiles() {
    tile(summary.life(), "life; " + summary.range());
    tile(summary.amplification() + " ×", "write amplification");
    tile(Figures.nanos((double) run.latencies().summary().maxNanos()), "worst latency");
    run.pace()
        .wake()
        .ifPresent(w -> tile(Figures.nanos(w.nanos()), "a wake" + summary.joulesOf(w)));
    run.pace().energy().ifPresent(e -> tile(Figures.number(e.total()) + " J", "a day, estimated"));
  }

  private void tile(String figure, String meaning) {
    html.within(
        "div",
        "",
        () -> {
          html.element("b", "", figure);
          html.element("span", "", meaning);
        });
  }

  private void partitions() {
    html.section(
        "Partitions",
        String.join(" ", summary.chip() + ".", String.join(" ", summary.details().measuredRam())),
        () -> {
          if (written.size() > 1 || run.plan().requiredYears() > 0) {
            Bars.lives(
                html,
                written.stream().map(p -> p.spec().name()).toList(),
                written.stream().map(p -> p.outlook().life()).toList(),
                run.plan().requiredSeconds(),
                LIVES_SHOWN * run.life().estimate());
          }
          html.table(summary.details().partitionTable());
        });
  }

  private void blocks() {
    BlockMap.chip(html, run.product(), written.stream().map(Measurement.Partition::spec).toList());
    for (int i = 0; i < written.size(); i++) {
      BlockMap.partition(html, written.get(i).spec().name(), i, run.product(), written.get(i));
    }
  }

  private void charts() {
    double endurance = run.product().chipSpec().endurance();
    WearChart.write(
        html,
        written.stream()
            .map(p -> new WearChart.Line(p.spec().name(), p.outlook(), endurance))
            .toList());
    html.section(
        "Latency of one operation",
        "In chip time: " + summary.facts().get("Latency") + ".",
        () -> {
          html.markup(LatencyChart.draw(List.of(run.latencies())));
          html.table(summary.details().activityTable());
        });
    html.section(
        "Bytes programmed for each operation",
        summary.facts().get("Written") + ".",
        () -> Bars.shares(html, Breakdown.bytes(run)));
    Breakdown.energy(run)
        .ifPresent(
            energy ->
                html.section(
                    "Energy a day", Breakdown.ENERGY_CAPTION, () -> Bars.shares(html, energy)));
  }
}
