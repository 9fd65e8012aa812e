package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.text.Figures.SECONDS_PER_DAY;
import static dev.norkit.wear.internal.text.Figures.SECONDS_PER_YEAR;

import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.report.Plot.Frame;
import dev.norkit.wear.internal.report.Plot.Point;
import dev.norkit.wear.internal.run.Latencies;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.text.Figures;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The plots of a page, other than the {@link BlockMap}. */
final class Charts {
  /** The style sheet has a colour for each. */
  static final int SERIES = 6;

  private static final int FULL = 920;
  private static final int HALF = 440;
  private static final int ROW = 28;

  /** A row of a bar chart: its name, its length and the text at its end. */
  record Bar(String label, double value, String note, int series) {}

  private Charts() {}

  /** Both axes are logarithmic, as the part that was really run is often a hundredth of a life. */
  static String wearOverTime(Measurement result) {
    double endurance = result.product().chipSpec().endurance();
    List<Integer> worn = wornPartitions(result);
    List<Outlook> outlooks = worn.stream().map(i -> result.partitions().get(i).outlook()).toList();
    List<Curve.Point> points =
        outlooks.stream()
            .flatMap(o -> o.curve().points().stream())
            .filter(p -> p.peak() >= 1)
            .toList();
    DoubleSummaryStatistics times =
        points.stream().mapToDouble(Curve.Point::seconds).summaryStatistics();
    double lifeSeconds = result.life().isKnown() ? result.life().estimate() : result.life().low();
    double end = 4 * Math.max(lifeSeconds, times.getMax());
    double start = Math.min(times.getMin(), Math.max(lifeSeconds, times.getMin() / 10));
    double ceiling =
        3 * points.stream().mapToDouble(Curve.Point::peak).reduce(endurance, Math::max);
    Plot plot =
        new Plot(
            "Wear over time",
            new Frame(HALF, 270, 72, 10, 24, 42),
            timeInUse(start, end),
            Axis.logarithmic("erases of the most worn block", 1, ceiling, Figures::number));
    plot.line("limit", plot.left(), plot.y(endurance), plot.right(), plot.y(endurance));
    plot.text(
        "limit",
        plot.left() + 4,
        plot.y(endurance) - 6,
        "rated: " + Figures.exact((long) endurance));
    for (int i = 0; i < outlooks.size(); i++) {
      Outlook outlook = outlooks.get(i);
      String series = " series" + i % SERIES;
      plot.path(
          "curve" + series,
          outlook.curve().points().stream()
              .filter(point -> point.peak() >= 1)
              .map(point -> plot.at(point.seconds(), point.peak()))
              .toList());
      Curve.Point last = outlook.curve().last();
      double wornOut = outlook.wear().estimate();
      double until = Math.min(outlook.life().estimate(), end);
      if (until > last.seconds() && outlook.wear().isKnown()) {
        double erases =
            last.peak()
                + (endurance - last.peak()) * (until - last.seconds()) / (wornOut - last.seconds());
        plot.path(
            "curve projected" + series,
            List.of(plot.at(last.seconds(), last.peak()), plot.at(until, erases)));
      }
    }
    Point death = plot.at(Math.max(lifeSeconds, start), endurance);
    plot.dot("ink", death);
    plot.text(
        "label strong middle",
        death.x() - 8,
        death.y() - 9,
        Figures.span(lifeSeconds / SECONDS_PER_YEAR));
    return plot.svg();
  }

  /** The partitions that {@link #wearOverTime} draws, in the order of their colours. */
  static List<Integer> wornPartitions(Measurement result) {
    List<Measurement.Partition> partitions = result.partitions();
    return IntStream.range(0, partitions.size())
        .filter(i -> partitions.get(i).outlook().curve().last().peak() >= 1)
        .boxed()
        .toList();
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
                      > 0.17) {
                ticks.add(new Axis.Tick(seconds, Figures.span(seconds / SECONDS_PER_YEAR)));
              }
            });
    return new Axis(bare.title(), start, end, true, ticks);
  }

  /** By percentile, with one step of the axis for each further nine. */
  static String latency(Measurement result) {
    Latencies latencies = result.latencies();
    int nines = Math.max((int) Math.ceil(Math.log10((double) latencies.count())), 1);
    List<Axis.Tick> ticks = new ArrayList<>();
    for (int nine = 0; nine < nines; nine += 1 + nines / 6) {
      BigDecimal share =
          BigDecimal.valueOf(100).subtract(BigDecimal.ONE.scaleByPowerOfTen(2 - nine));
      ticks.add(new Axis.Tick(nine, share.toPlainString() + "%"));
    }
    double worst = (double) Math.max(latencies.summary().maxNanos(), 1);
    double best = (double) Math.max(latencies.percentile(0), 1);
    Figures.Unit unit = Figures.timeUnit(worst);
    boolean wide = worst > 100 * best;
    double scale = wide ? 1 : unit.size();
    Plot plot =
        new Plot(
            "Latency by percentile",
            new Frame(HALF, 270, 64, 10, 24, 42),
            new Axis("share of operations that are at least this fast", 0, nines, false, ticks),
            wide
                ? Axis.logarithmic("latency", best, 3 * worst, Figures::nanos)
                : Axis.linear("latency in " + unit.name(), 1.15 * worst / scale));
    List<Point> curve = new ArrayList<>();
    for (int step = 0; step <= 200; step++) {
      double nine = nines * step / 200.0;
      curve.add(plot.at(nine, latencies.percentile(100 - Math.pow(10, 2 - nine)) / scale));
    }
    Point last = plot.at(nines, worst / scale);
    curve.add(last);
    plot.path("curve series0", curve);
    plot.dot("ink", last);
    plot.text("label strong end", last.x() + 4, last.y() - 9, "worst: " + Figures.nanos(worst));
    return plot.svg();
  }

  static String bars(String description, String unit, List<Bar> bars, boolean fullWidth) {
    int chars = fullWidth ? 36 : 16;
    int longest =
        bars.stream().mapToInt(bar -> Math.min(bar.label().length(), chars)).max().orElse(0);
    int left = (int) (longest * Plot.CHAR_PIXELS) + 16;
    Plot plot =
        new Plot(
            description,
            new Frame(
                fullWidth ? FULL : HALF, bars.size() * ROW + 46, left, 4, fullWidth ? 130 : 90, 42),
            Axis.linear(unit, bars.stream().mapToDouble(Bar::value).max().orElse(0)),
            Axis.rows(bars.size()));
    for (int row = 0; row < bars.size(); row++) {
      Bar bar = bars.get(row);
      double baseline = plot.y(row + 0.5) + 4;
      plot.text("label end", plot.left() - 8, baseline, Plot.shorten(bar.label(), chars));
      plot.box(
          "bar series" + bar.series() % SERIES,
          plot.at(0, row + 0.16),
          plot.at(bar.value(), row + 0.84),
          bar.label() + ": " + bar.note());
      plot.text("label", plot.x(bar.value()) + 7, baseline, bar.note());
    }
    return plot.svg();
  }

  static String timeline(Timeline timeline) {
    List<String> lanes = List.of("Operations", "Programming", "Erase");
    double end = (double) timeline.endNanos();
    Figures.Unit unit = Figures.timeUnit(end);
    Plot plot =
        new Plot(
            "Timeline of an erase",
            new Frame(FULL, lanes.size() * ROW + 46, 96, 4, 32, 42),
            Axis.linear("chip time since the erase began, in " + unit.name(), end / unit.size())
                .upTo(end / unit.size()),
            Axis.rows(lanes.size()));
    for (int lane = 0; lane < lanes.size(); lane++) {
      plot.text("label end", plot.left() - 8, plot.y(lane + 0.5) + 4, lanes.get(lane));
    }
    for (Timeline.Span span : timeline.spans()) {
      Look look = look(span.kind());
      if (span.startNanos() < end) {
        plot.box(
            look.style(),
            plot.at(span.startNanos() / unit.size(), look.lane() + 0.16),
            plot.at(span.endNanos() / unit.size(), look.lane() + 0.84),
            look.name() + ": " + Figures.nanos((double) (span.endNanos() - span.startNanos())));
      }
    }
    return plot.svg();
  }

  private record Look(int lane, String style, String name) {}

  private static Look look(Timeline.Kind kind) {
    return switch (kind) {
      case OPERATION -> new Look(0, "operation", "One operation");
      case PROGRAMMING -> new Look(1, "bar series0", "Programming");
      case ERASING -> new Look(2, "bar series1", "Erasing");
      case SUSPENDED -> new Look(2, "suspended", "Suspended");
    };
  }
}
