package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.text.Figures.SECONDS_PER_DAY;
import static dev.norkit.wear.internal.text.Figures.SECONDS_PER_YEAR;

import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Wear over time. Both axes are logarithmic, as what was run is often a hundredth of a life. */
final class WearChart {
  /** A partition, and the erases that its blocks are rated for. */
  record Line(String label, Outlook outlook, double endurance) {
    List<Curve.Point> points() {
      return outlook.curve().points().stream()
          .filter(p -> p.peak() >= 1 && p.seconds() > 0)
          .toList();
    }

    /** Where the life ends, by wear or by filling up. Empty if that is not known. */
    Optional<Curve.Point> end() {
      double life = outlook.life().estimate();
      Curve.Point last = outlook.curve().last();
      if (points().isEmpty() || !outlook.life().isKnown()) {
        return Optional.empty();
      } else if (!outlook.endsFull()) {
        return Optional.of(new Curve.Point(life, endurance, 0));
      }
      double atThisRate = last.peak() * Math.max(life / last.seconds(), 1);
      return Optional.of(new Curve.Point(life, Math.min(atThisRate, endurance), 0));
    }
  }

  private static final String TITLE = "Wear over time";

  private WearChart() {}

  static void write(Html html, List<Line> lines) {
    if (lines.stream().allMatch(line -> line.points().isEmpty())) {
      html.section(TITLE, "No block was erased yet.", () -> {});
      return;
    }
    html.section(
        TITLE,
        "Solid lines were run, and dashed ones are projected. A dot ends a life; one below the rating is a full partition.",
        () -> {
          html.legend(lines.stream().map(Line::label).toList());
          html.markup(draw(lines));
        });
  }

  private static String draw(List<Line> lines) {
    List<Curve.Point> all =
        lines.stream()
            .flatMap(line -> Stream.concat(line.points().stream(), line.end().stream()))
            .toList();
    DoubleSummaryStatistics times =
        all.stream().mapToDouble(Curve.Point::seconds).filter(time -> time > 0).summaryStatistics();
    List<Double> ratings = lines.stream().map(Line::endurance).distinct().toList();
    double ceiling =
        all.stream().mapToDouble(Curve.Point::peak).reduce(Collections.max(ratings), Math::max);
    Plot plot =
        new Plot(
            TITLE,
            timeInUse(times.getMin(), 3 * times.getMax()),
            Axis.logarithmic("erases of the most worn block", 1, 3 * ceiling, Figures::number));
    for (double rating : ratings) {
      plot.line("limit", plot.left(), plot.y(rating), plot.right(), plot.y(rating));
      plot.text(
          "limit", plot.left() + 4, plot.y(rating) - 6, "rated: " + Figures.exact((long) rating));
    }
    for (int i = 0; i < lines.size(); i++) {
      Line line = lines.get(i);
      String colour = Html.series(i);
      plot.path(
          "curve " + colour,
          line.points().stream().map(p -> plot.at(p.seconds(), p.peak())).toList());
      if (line.end().isPresent()) {
        Curve.Point last = line.outlook().curve().last();
        Curve.Point end = line.end().get();
        Plot.Point dot = plot.at(end.seconds(), end.peak());
        if (end.seconds() > last.seconds()) {
          plot.path(
              "curve projected " + colour, List.of(plot.at(last.seconds(), last.peak()), dot));
        }
        plot.dot(colour, dot, line.label() + ": " + Figures.time(end.seconds()));
      }
    }
    return plot.svg();
  }

  private static Axis timeInUse(double start, double end) {
    Axis bare = new Axis("time in use", start, end, true, List.of());
    List<Axis.Tick> ticks = new ArrayList<>();
    DoubleStream.concat(
            DoubleStream.of(0.01, 0.1, 1, 10, 60, 600, 3600, SECONDS_PER_DAY, 30 * SECONDS_PER_DAY),
            DoubleStream.iterate(
                SECONDS_PER_YEAR, seconds -> seconds <= end, seconds -> seconds * 10))
        .filter(seconds -> seconds >= start && seconds <= end)
        .forEach(
            seconds -> {
              if (ticks.isEmpty()
                  || bare.fraction(seconds) - bare.fraction(ticks.get(ticks.size() - 1).value())
                      > 0.26) {
                ticks.add(new Axis.Tick(seconds, Figures.time(seconds)));
              }
            });
    return new Axis(bare.title(), start, end, true, ticks);
  }
}
