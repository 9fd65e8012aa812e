package dev.norkit.wear.internal.trace;

import dev.norkit.chip.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Splits one line at a time, so that each candidate for the header can try each separator. */
final class Csv {
  private Csv() {}

  /** The trimmed fields, or empty while a quote is open and the row goes on in the next line. */
  static Optional<List<String>> split(String line, char separator) {
    List<String> fields = new ArrayList<>();
    for (int at = 0; at <= line.length(); ) {
      while (at < line.length() && line.charAt(at) == ' ') {
        at++;
      }
      String quoted = "";
      if (line.startsWith("\"", at)) {
        int close = closingQuote(line, at + 1);
        if (close < 0) {
          return Optional.empty();
        }
        quoted = line.substring(at + 1, close).replace("\"\"", "\"");
        at = close + 1;
      }
      int end = line.indexOf(separator, at);
      end = end < 0 ? line.length() : end;
      fields.add(Names.trim(quoted.concat(line.substring(at, end))));
      at = end + 1;
    }
    return Optional.of(fields);
  }

  private static int closingQuote(String line, int from) {
    int quote = line.indexOf('"', from);
    while (quote >= 0 && line.startsWith("\"\"", quote)) {
      quote = line.indexOf('"', quote + 2);
    }
    return quote;
  }
}
