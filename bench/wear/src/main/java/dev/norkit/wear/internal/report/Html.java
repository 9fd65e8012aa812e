package dev.norkit.wear.internal.report;

import dev.norkit.chip.text.Names;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A page as it is written. Every method but {@link #markup} escapes the text that it is given. */
final class Html {
  /** The style sheet has a colour for each. */
  private static final int SERIES = 8;

  private final StringBuilder page = new StringBuilder();

  /** Text as it may stand in HTML or SVG, inside an element or a quoted attribute. */
  static String escape(String text) {
    return Names.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** The style that gives a line, a bar or a key its colour. */
  static String series(int index) {
    return "series" + index % SERIES;
  }

  void markup(String markup) {
    page.append(markup);
  }

  void element(String tag, String style, String text) {
    within(tag, style, () -> page.append(escape(text)));
  }

  void within(String tag, String style, Runnable contents) {
    page.append("<" + tag + (style.isEmpty() ? "" : " class=\"" + style + "\"") + ">");
    contents.run();
    page.append("</" + tag + ">\n");
  }

  void section(String title, String caption, Runnable contents) {
    within(
        "section",
        "",
        () -> {
          element("h2", "", title);
          contents.run();
          element("p", "caption", caption);
        });
  }

  /** A stretch of a track, between two fractions of its width, with a tip under the pointer. */
  void stretch(String style, double from, double to, String tip) {
    page.append(
        String.format(
            Locale.ROOT,
            "<i class=\"%s\" style=\"left:%.3f%%;width:%.3f%%\" title=\"%s\"></i>",
            style,
            100 * from,
            100 * (to - from),
            escape(tip)));
  }

  /** A key for each name, in the colour of its place in the list. */
  void legend(List<String> names) {
    within(
        "p",
        "legend",
        () -> {
          for (int i = 0; i < names.size(); i++) {
            element("span", "key " + series(i), names.get(i));
          }
        });
  }

  /** The first row is the header. On a narrow screen each other row becomes a labelled list. */
  void table(List<List<String>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    List<String> header = rows.get(0);
    page.append(header.size() > 4 ? "<table class=\"wide\"><tr>" : "<table><tr>");
    header.forEach(title -> element("th", "", title));
    for (List<String> row : rows.subList(1, rows.size())) {
      page.append("</tr><tr>");
      for (int column = 0; column < header.size(); column++) {
        page.append("<td data-title=\"" + escape(header.get(column)) + "\">");
        page.append(column < row.size() ? escape(row.get(column)) : "").append("</td>");
      }
    }
    page.append("</tr></table>\n");
  }

  void code(String text) {
    page.append(
        text.replace("\t", "    ")
            .lines()
            .map(Html::escape)
            .collect(Collectors.joining("\n", "<pre>", "</pre>\n")));
  }

  @Override
  public String toString() {
    return page.toString();
  }
}
