package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.internal.lab.CutPage.count;
import static dev.norkit.cli.internal.lab.CutPage.number;

import dev.norkit.powercut.Report.Count;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** First cuts by step or by block, as bars that fit a page of any width. */
final class CutBars {
  private static final int MAX_BARS = 72;

  private final String unit;
  private final int first;
  private final int last;
  private final int perBar;
  private final long[] cuts;
  private final long[] failed;

  /** The counts are in order, and there is at least one. */
  CutBars(String unit, List<Count> counts) {
    this.unit = unit;
    this.first = counts.get(0).index();
    this.last = counts.get(counts.size() - 1).index();
    this.perBar = (last - first) / MAX_BARS + 1;
    this.cuts = new long[(last - first) / perBar + 1];
    this.failed = new long[cuts.length];
    for (Count count : counts) {
      cuts[(count.index() - first) / perBar] += count.cuts();
      failed[(count.index() - first) / perBar] += count.failed();
    }
  }

  String html() {
    long most = Arrays.stream(cuts).max().orElseThrow();
    StringBuilder html =
        new StringBuilder("<p class=\"scale\">The tallest bar is " + count(most, "first cut"));
    html.append(perBar == 1 ? "" : " in " + count(perBar, unit))
        .append("</p><div class=\"bars\">\n");
    for (int bar = 0; bar < cuts.length; bar++) {
      int from = first + bar * perBar;
      int to = Math.min(last, from + perBar - 1);
      String range = from == to ? unit + " " + from : unit + "s " + from + " to " + to;
      html.append(
          "<div title=\"%s: %s, %s failed\">"
              .formatted(range, count(cuts[bar], "cut"), number(failed[bar])));
      html.append(piece("ok", cuts[bar] - failed[bar], most))
          .append(piece("bad", failed[bar], most));
      html.append("</div>\n");
    }
    html.append("</div><p class=\"ends\"><span>%s %s</span>".formatted(unit, number(first)));
    return html.append(last == first ? "" : "<span>%s %s</span>".formatted(unit, number(last)))
        .append("</p>\n")
        .toString();
  }

  private static String piece(String style, long count, long most) {
    return count == 0
        ? ""
        : String.format(
            Locale.ROOT,
            "<i class=\"%s\" style=\"height:%.1f%%\"></i>",
            style,
            100.0 * count / most);
  }
}
