package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.text.Figures;
import java.util.Locale;

/** Draws a {@link Timeline} as three tracks over one stretch of time. */
final class TimelineChart {
  private TimelineChart() {}

  static void write(Html html, Timeline timeline) {
    boolean suspended = timeline.suspensions() > 0;
    String length = "over " + Figures.nanos((double) timeline.endNanos());
    html.section(
        suspended ? "An erase, suspended by writes" : "An erase that nothing suspends",
        "The first erase, recorded on the bus with operations back to back. "
            + (suspended
                ? "Writes go ahead while it is suspended (pale), and so need not wait for its end."
                : "No write goes ahead until it has finished."),
        () -> {
          Bars.row(
              html, "Operations", length, () -> track(html, timeline, Timeline.Kind.OPERATION));
          Bars.row(html, "Programming", "", () -> track(html, timeline, Timeline.Kind.PROGRAMMING));
          Bars.row(
              html,
              "Erasing",
              "",
              () -> {
                track(html, timeline, Timeline.Kind.ERASING);
                track(html, timeline, Timeline.Kind.SUSPENDED);
              });
        });
  }

  private static void track(Html html, Timeline timeline, Timeline.Kind kind) {
    double end = (double) timeline.endNanos();
    String name = kind.name().toLowerCase(Locale.ROOT);
    for (Timeline.Span span : timeline.spans()) {
      if (span.kind() == kind && span.startNanos() < end) {
        String tip = name + ": " + Figures.nanos((double) (span.endNanos() - span.startNanos()));
        html.stretch(name, span.startNanos() / end, Math.min(span.endNanos() / end, 1), tip);
      }
    }
  }
}
