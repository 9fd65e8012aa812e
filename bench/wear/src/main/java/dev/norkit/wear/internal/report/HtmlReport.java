package dev.norkit.wear.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;

/** Lays a report out as one page, which has no scripts and needs no other file. */
public final class HtmlReport {
  private HtmlReport() {}

  public static String of(Comparison comparison, String command) {
    List<Comparison.Entry> entries = comparison.entries();
    String names =
        entries.stream().map(e -> e.scenario().name()).distinct().collect(Collectors.joining(", "));
    Html html = new Html();
    html.markup(
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        """);
    html.element("title", "", "Flash wear: " + names);
    html.markup("<style>\n" + styleSheet() + "</style></head><body><main>\n");
    html.element("p", "eyebrow", "Flash wear report · " + names);
    if (entries.size() == 1 && entries.get(0).result().isPresent()) {
      new RunPage(html, entries.get(0).result().get()).write();
    } else {
      new ComparisonPage(html, comparison).write();
    }
    new Reproduction(html).write(entries, command);
    return html + "</main></body></html>\n";
  }

  private static String styleSheet() {
    try (InputStream style = HtmlReport.class.getResourceAsStream("report.css")) {
      return new String(Objects.requireNonNull(style).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
