package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.text.Figures;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Bar charts. They are laid out by the style sheet, so their text stays whole at any width. */
final class Bars {
  private Bars() {}

  /**
   * A bar to the low end of each life, which goes on paler over its range.
   *
   * @param reach the longest life that matters; a longer bar runs off the end
   */
  static void lives(
      Html html, List<String> labels, List<Span> lives, double required, double reach) {
    double longest =
        lives.stream()
            .mapToDouble(life -> life.isKnown() ? life.estimate() : life.low())
            .filter(Double::isFinite)
            .reduce(required, Math::max);
    double scale = 1.15 * Math.max(Math.min(longest, Math.max(reach, required)), 1);
    for (int i = 0; i < lives.size(); i++) {
      Span life = lives.get(i);
      String colour = Html.series(i);
      String range =
          life.equals(Span.NEVER) ? "not written" : Figures.range(life.low(), life.high());
      double low = Math.min(life.low() / scale, 1);
      row(
          html,
          labels.get(i),
          range,
          () -> {
            html.stretch("bar " + colour, 0, low, range);
            html.stretch("bar range " + colour, low, Math.min(life.high() / scale, 1), range);
            if (required > 0) {
              html.stretch("required", required / scale, required / scale, "required");
            }
          });
    }
    html.element(
        "p",
        "caption",
        "A bar is solid as far as the life is certain, and pale over the rest of its range."
            + (required > 0 ? " The line marks the " + Figures.time(required) + " required." : "")
            + (longest > scale ? " The longest run off the end." : ""));
  }

  /** A bar for each part of one total. */
  static void shares(Html html, Breakdown parts) {
    double largest = Collections.max(parts.values());
    for (int i = 0; i < parts.names().size(); i++) {
      double length = largest == 0 ? 0 : parts.values().get(i) / largest;
      String text = parts.describe(i);
      String colour = "share" + i;
      row(html, parts.names().get(i), text, () -> html.stretch(colour, 0, length, text));
    }
  }

  /** A bar for each of several totals, divided into its parts. At least one must be present. */
  static void stacked(Html html, List<String> labels, List<Optional<Breakdown>> totals) {
    List<Breakdown> known = totals.stream().flatMap(Optional::stream).toList();
    double largest = known.stream().mapToDouble(Breakdown::total).max().orElseThrow();
    List<String> names = known.get(0).names();
    html.within(
        "p",
        "legend",
        () ->
            IntStream.range(0, names.size())
                .forEach(i -> html.element("span", "key share" + i, names.get(i))));
    for (int i = 0; i < totals.size(); i++) {
      Optional<Breakdown> total = totals.get(i);
      row(
          html,
          labels.get(i),
          total
              .map(parts -> Figures.number(parts.total()) + " " + parts.unit())
              .orElse("no estimate"),
          () -> total.filter(parts -> largest > 0).ifPresent(parts -> stack(html, parts, largest)));
    }
  }

  private static void stack(Html html, Breakdown parts, double scale) {
    double from = 0;
    for (int i = 0; i < parts.names().size(); i++) {
      double to = from + parts.values().get(i) / scale;
      html.stretch("share" + i, from, to, parts.names().get(i) + ": " + parts.describe(i));
      from = to;
    }
  }

  /** A label and a figure, with a track of the full width below them. */
  static void row(Html html, String label, String figure, Runnable track) {
    html.within(
        "div",
        "row",
        () -> {
          html.element("span", "", label);
          html.element("span", "figure", figure);
          html.within("div", "track", track);
        });
  }
}
