package dev.norkit.cli.internal.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.powercut.Report;
import dev.norkit.powercut.Report.Kind;
import dev.norkit.powercut.Report.Place;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A sweep as one page, with no script and nothing to fetch. */
final class CutPage {
  private final CutResult result;
  private final Report report;
  private final StringBuilder html = new StringBuilder();

  private CutPage(CutResult result) {
    this.result = result;
    this.report = result.report();
  }

  static String of(CutResult result, String command) throws IOException {
    CutPage page = new CutPage(result);
    page.head();
    page.summary();
    page.places();
    page.failures();
    page.add("<h2>To run this again</h2>\n<pre>%s</pre>\n", command);
    page.add(
        "<p class=\"caption\">What a cut leaves comes from a model of flash, not from measurements of this part.</p>\n");
    return page.html.append("</main></body></html>\n").toString();
  }

  private void head() throws IOException {
    add("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n");
    add("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
    add(
        "<title>Power cuts: %s</title>\n<style>\n",
        result.target().describe().lines().findFirst().orElse(""));
    try (InputStream css = Objects.requireNonNull(CutPage.class.getResourceAsStream("cuts.css"))) {
      html.append(new String(css.readAllBytes(), UTF_8));
    }
    add("</style></head><body><main>\n");
  }

  private void summary() {
    boolean passed = report.failures() == 0;
    String verdict =
        report.failedUncut()
            ? CutResult.FAILS_UNCUT
            : passed
                ? "No failure in %s".formatted(count(report.cuts(), "cut"))
                : "%s of %s failed"
                    .formatted(number(report.failures()), count(report.cuts(), "cut"));
    add(
        "<p class=\"eyebrow\">norkit powercut</p>\n<h1 class=\"%s\">%s</h1>\n",
        passed ? "passed" : "failed", verdict);
    add("<p class=\"basis\">%s</p>\n", result.target().describe());
    if (!report.failedUncut()) {
      add(
          "<p class=\"basis\">%s</p>\n<div class=\"tiles\">\n",
          Objects.requireNonNullElse(result.extent(), "This is the replay of one case."));
      tile(
          SweepOptions.percent(report),
          "of " + number(report.possibleFirstCuts()) + " possible first cuts tried");
      tile(number(report.cuts(Place.PROGRAM)), "cuts in programs");
      tile(
          number(
              report.cuts(Place.ERASE_ZEROING)
                  + report.cuts(Place.ERASE_ERASING)
                  + report.cuts(Place.ERASE_VERIFYING)),
          "cuts in erases");
      tile(number(report.cuts(Place.BETWEEN_OPERATIONS)), "cuts between steps");
      tile(number(report.cuts(Place.RECOVERY)), "of all these, in a recovery");
      add("</div>\n");
    }
    result.notes().forEach(note -> add("<p class=\"note\">Note: %s</p>\n", note));
  }

  private void tile(String figure, String label) {
    add("<div><b>%s</b><span>%s</span></div>\n", figure, label);
  }

  private void places() {
    if (!report.byStep().isEmpty()) {
      add("<h2>Where the cuts fell</h2>\n");
      chart(
          "Along the workload",
          "step",
          report.byStep(),
          "Step 0 is the first mount. The others are numbered as in the stories.");
    }
    if (!report.byBlock().isEmpty()) {
      chart(
          "On the chip",
          "block",
          report.byBlock(),
          "The block that was being programmed or erased.");
    }
  }

  private void chart(String title, String unit, List<Report.Count> counts, String caption) {
    add(
        "<section><h3>%s</h3><span class=\"key ok\">recovered</span><span class=\"key bad\">failed</span>\n",
        title);
    html.append(new CutBars(unit, counts).html());
    add("<p class=\"caption\">%s</p></section>\n", caption);
  }

  private void failures() {
    List<Kind> kinds = result.target().kinds(report);
    if (!kinds.isEmpty()) {
      add("<h2>%s of failure</h2>\n", count(kinds.size(), "kind"));
    }
    for (Kind kind : kinds) {
      add(
          "<section><h3>%s</h3>\n",
          kind.name().substring(0, 1).toUpperCase(Locale.ROOT) + kind.name().substring(1));
      add(
          "<p class=\"basis\">%s</p>\n<ol class=\"story\">\n",
          kind.count() == 1
              ? "It happened once:"
              : "It happened "
                  + number(kind.count())
                  + " times. This is the earliest case with the fewest cuts:");
      story(kind.example().story());
      add("</ol>\n<pre>%s</pre></section>\n", result.replayCommand(kind.example()));
    }
  }

  /** After its headline, a story has a line for each event, and lines further in for details. */
  private void story(String story) {
    String events = story.substring(story.indexOf("\n\n") + 2).stripIndent();
    for (String event : events.split("\n(?! |or  |found  )", -1)) {
      boolean verdict = event.startsWith("expected  ");
      String[] parts = event.split("\n", 2);
      String style =
          event.startsWith("POWER CUT") ? "cut" : verdict || parts.length > 1 ? "outcome" : "step";
      add("<li class=\"%s\">%s", style, verdict ? "" : parts[0]);
      if (verdict || parts.length > 1) {
        add("<code>%s</code>", verdict ? event : parts[1].stripIndent());
      }
      add("</li>\n");
    }
  }

  /** Appends markup, in which each of the texts is escaped. */
  private void add(String markup, String... texts) {
    String[] pieces = markup.split("%s", -1);
    html.append(pieces[0]);
    for (int i = 0; i < texts.length; i++) {
      html.append(
          texts[i]
              .replace("&", "&amp;")
              .replace("<", "&lt;")
              .replace(">", "&gt;")
              .replace("\"", "&quot;"));
      html.append(pieces[i + 1]);
    }
  }

  static String count(long count, String noun) {
    return number(count) + " " + noun + (count == 1 ? "" : "s");
  }

  static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
