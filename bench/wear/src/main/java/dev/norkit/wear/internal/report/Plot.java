package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import java.util.List;
import java.util.Locale;

/**
 * An SVG drawing with two axes. Shapes are placed in pixels, which {@link #x} and {@link #y} give.
 */
final class Plot {
  /** About the width of a character of a label. */
  static final double CHAR_PIXELS = 6.6;

  /** The drawing's size, and the margins around the area between the axes. */
  record Frame(int width, int height, int left, int top, int right, int bottom) {}

  record Point(double x, double y) {}

  private final Frame frame;
  private final Axis across;
  private final Axis up;
  private final StringBuilder svg = new StringBuilder();

  Plot(String description, Frame frame, Axis across, Axis up) {
    this.frame = frame;
    this.across = across;
    this.up = up;
    add(
        "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">",
        frame.width(), frame.height(), escape(description));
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

  /** Text as it may stand in HTML or SVG, inside an element or a quoted attribute. */
  static String escape(String text) {
    return Names.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  static String shorten(String label, int chars) {
    return label.codePointCount(0, label.length()) <= chars
        ? label
        : label.substring(0, label.offsetByCodePoints(0, chars - 1)) + "…";
  }

  double left() {
    return frame.left();
  }

  double right() {
    return frame.width() - frame.right();
  }

  double top() {
    return frame.top();
  }

  double bottom() {
    return frame.height() - frame.bottom();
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

  /** A rectangle that is never too thin to see, with a tip that shows under the pointer. */
  void box(String style, Point topLeft, Point bottomRight, String tip) {
    add(
        "<rect class=\"%s\" x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\"><title>%s</title></rect>",
        style,
        topLeft.x(),
        topLeft.y(),
        Math.max(bottomRight.x() - topLeft.x(), 0.75),
        Math.max(bottomRight.y() - topLeft.y(), 0.75),
        escape(tip));
  }

  void dot(String style, Point centre) {
    add("<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\"/>", style, centre.x(), centre.y());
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
