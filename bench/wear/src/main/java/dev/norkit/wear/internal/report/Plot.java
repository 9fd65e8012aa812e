package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.report.Html.escape;

import java.util.List;
import java.util.Locale;

/**
 * An SVG drawing with two axes. Shapes are placed in pixels, which {@link #x} and {@link #y} give.
 */
final class Plot {
  /** So small a drawing keeps its text readable when a phone shrinks it. */
  private static final int WIDTH = 380;

  private static final int HEIGHT = 250;
  private static final int LEFT = 75;
  private static final int TOP = 10;
  private static final int RIGHT = 22;
  private static final int BOTTOM = 42;

  record Point(double x, double y) {}

  private final Axis across;
  private final Axis up;
  private final StringBuilder svg = new StringBuilder();

  Plot(String description, Axis across, Axis up) {
    this.across = across;
    this.up = up;
    add(
        "<svg class=\"plot\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        WIDTH, HEIGHT, escape(description));
    for (Axis.Tick tick : up.ticks()) {
      line("grid", left(), y(tick.value()), right(), y(tick.value()));
      text("tick end", left() - 7, y(tick.value()) + 4, tick.label());
    }
    for (Axis.Tick tick : across.ticks()) {
      line("axis", x(tick.value()), bottom(), x(tick.value()), bottom() + 4);
      text("tick middle", x(tick.value()), bottom() + 17, tick.label());
    }
    line("axis", left(), bottom(), right(), bottom());
    text("tick middle", (left() + right()) / 2, bottom() + 35, across.title());
    add(
        "<text class=\"tick middle\" transform=\"translate(11 %.1f) rotate(-90)\">%s</text>",
        (top() + bottom()) / 2, escape(up.title()));
  }

  double left() {
    return LEFT;
  }

  double right() {
    return WIDTH - RIGHT;
  }

  double top() {
    return TOP;
  }

  double bottom() {
    return HEIGHT - BOTTOM;
  }

  double x(double value) {
    return left() + across.fraction(value) * (right() - left());
  }

  double y(double value) {
    return bottom() - up.fraction(value) * (bottom() - top());
  }

  Point at(double acrossValue, double upValue) {
    return new Point(x(acrossValue), y(upValue));
  }

  void line(String style, double x1, double y1, double x2, double y2) {
    path(style, List.of(new Point(x1, y1), new Point(x2, y2)));
  }

  void path(String style, List<Point> points) {
    add("<polyline class=\"%s\" points=\"", style);
    points.forEach(point -> add("%.1f,%.1f ", point.x(), point.y()));
    add("\"/>");
  }

  /** A dot with a tip that shows under the pointer. */
  void dot(String style, Point centre, String tip) {
    add(
        "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"><title>%s</title></circle>",
        style, centre.x(), centre.y(), escape(tip));
  }

  void text(String style, double x, double y, String text) {
    add("<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>", style, x, y, escape(text));
  }

  String svg() {
    return svg + "</svg>";
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values));
  }
}
