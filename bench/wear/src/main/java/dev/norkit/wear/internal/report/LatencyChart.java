package dev.norkit.wear.internal.report;

import dev.norkit.wear.internal.run.Latencies;
import dev.norkit.wear.internal.text.Figures;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Latency by percentile, with one step of the axis for each further nine. */
final class LatencyChart {
  private static final int STEPS = 200;

  private LatencyChart() {}

  static String draw(List<Latencies> runs) {
    int nines = runs.stream().mapToInt(LatencyChart::nines).max().orElseThrow();
    List<Axis.Tick> ticks = new ArrayList<>();
    for (int nine = 0; nine < nines; nine += 1 + nines / 5) {
      BigDecimal share =
          BigDecimal.valueOf(100).subtract(BigDecimal.ONE.scaleByPowerOfTen(2 - nine));
      ticks.add(new Axis.Tick(nine, share.toPlainString() + "%"));
    }
    double worst =
        (double) runs.stream().mapToLong(run -> run.summary().maxNanos()).reduce(1, Math::max);
    double best =
        (double) Math.max(runs.stream().mapToLong(run -> run.percentile(0)).min().orElseThrow(), 1);
    Figures.Unit unit = Figures.timeUnit(worst);
    boolean wide = worst > 100 * best;
    double scale = wide ? 1 : unit.size();
    Plot plot =
        new Plot(
            "Latency by percentile",
            new Axis("share of operations that are at least this fast", 0, nines, false, ticks),
            wide
                ? Axis.logarithmic("latency", best, 3 * worst, Figures::nanos)
                : Axis.linear("latency in " + unit.name(), 1.15 * worst / scale));
    for (int i = 0; i < runs.size(); i++) {
      Latencies run = runs.get(i);
      List<Plot.Point> curve = new ArrayList<>();
      for (int step = 0; step <= STEPS; step++) {
        double nine = (double) nines(run) * step / STEPS;
        curve.add(plot.at(nine, run.percentile(100 - Math.pow(10, 2 - nine)) / scale));
      }
      double max = (double) run.summary().maxNanos();
      Plot.Point last = plot.at(nines(run), max / scale);
      curve.add(last);
      String colour = runs.size() == 1 ? "ink" : Html.series(i);
      plot.path("curve " + colour, curve);
      plot.dot(colour, last, "worst: " + Figures.nanos(max));
    }
    return plot.svg();
  }

  private static int nines(Latencies run) {
    return Math.max((int) Math.ceil(Math.log10((double) run.count())), 1);
  }
}
