package dev.norkit.wear;

import dev.norkit.wear.internal.report.Comparison;
import dev.norkit.wear.internal.report.HtmlReport;
import dev.norkit.wear.internal.report.TextReport;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Presents one run, or compares several. */
public final class Report {
  private final List<Comparison.Entry> runs = new ArrayList<>();

  public Report() {}

  /** Adds a run, and returns this report. */
  public Report add(Result result) {
    Scenario scenario = result.scenario();
    runs.add(
        new Comparison.Entry(
            scenario.name(), scenario.product(), Optional.of(result.measurement()), ""));
    return this;
  }

  /** Adds a run that failed, with its result if it has one, and returns this report. */
  public Report add(Scenario scenario, RunException failure) {
    if (failure.result().isPresent()) {
      return add(failure.result().get());
    }
    runs.add(
        new Comparison.Entry(
            scenario.name(), scenario.product(), Optional.empty(), Figures.oneLine(failure)));
    return this;
  }

  /** For each run in turn, the name under which the report shows it. */
  public List<String> labels() {
    return new Comparison(runs).entries().stream().map(Comparison.Entry::label).toList();
  }

  /** A screen of text, the answer first. */
  public String text() {
    return TextReport.of(new Comparison(runs));
  }

  /**
   * One page with plots, which needs no other file and no network. For its timeline, this runs each
   * scenario again as far as its first erase.
   *
   * @param command what reproduces the runs, to show at the end
   */
  public String html(String command) {
    return HtmlReport.of(new Comparison(runs), command);
  }
}
