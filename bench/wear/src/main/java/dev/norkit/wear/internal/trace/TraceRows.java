package dev.norkit.wear.internal.trace;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.chip.text.TextReader;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.trace.TraceHeader.Column;
import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a trace, each checked. Every mistake names its line. */
final class TraceRows implements Closeable {
  static final Map<String, Change.Kind> ACTIONS = new LinkedHashMap<>();

  private static final long MAX_FILE_BYTES = 64L << 30;
  private static final int MAX_TITLE_LINES = 100;
  private static final int MAX_DIGITS = 8;

  /** Bytes are whole, so 1,024 and 1.024 can only be grouped. That does not hold for 4.000. */
  private static final Pattern GROUPED =
      Pattern.compile("(?!\\d+[.,]000$)[1-9]\\d{0,2}([.,'\\h])\\d{3}(\\1\\d{3}){0,2}");

  private static final Pattern SCIENTIFIC = Pattern.compile("\\d([.,]\\d{1,20})?[eE]\\+?\\d{1,2}");

  static {
    for (Change.Kind kind : Change.Kind.values()) {
      if (kind != Change.Kind.DROP) {
        ACTIONS.put(kind.name().toLowerCase(Locale.ROOT), kind);
      }
    }
  }

  /**
   * The time is from whatever origin the trace has; the path is normalized. A reboot has partition
   * -1.
   */
  record Row(long nanos, Change.Kind kind, int partition, String path, long offset, int size) {}

  private final TextReader text;
  private final Routes routes;
  private final Map<List<Object>, Integer> routed = new HashMap<>();
  private final TraceHeader header;
  private final TraceTimes times;
  private final Map<String, String> normalized = new HashMap<>();
  private @Nullable String pending;

  TraceRows(Path file, boolean dayFirst, Routes routes) throws IOException {
    this.routes = routes;
    text = TextReader.open(file, MAX_FILE_BYTES);
    try {
      header = findHeader();
      pending = pending != null ? pending : text.readLine();
      if (pending != null
          && Csv.split(pending, header.separator()).filter(header::takeUnits).isPresent()) {
        pending = null;
      }
    } catch (IOException | InputException e) {
      text.close();
      throw e;
    }
    times = new TraceTimes(header.unit(Column.TIME), header.separator() == ';', dayFirst);
  }

  private TraceHeader findHeader() throws IOException {
    long firstText = 0;
    InputException lack = null;
    for (String line; (line = text.readLine()) != null && text.lineNumber() <= MAX_TITLE_LINES; ) {
      Optional<TraceHeader> found;
      try {
        found = TraceHeader.parse(line);
        lack = lack != null ? lack : TraceHeader.lack(line).map(this::error).orElse(null);
      } catch (InputException e) {
        throw error(String.valueOf(e.getMessage()));
      }
      if (found.isPresent()) {
        return found.get();
      }
      // With no header, nothing tells a title from a first row that is wrong.
      found = isComment(line) || firstText > 0 ? Optional.empty() : TraceHeader.assume(line);
      if (found.isPresent()) {
        pending = line;
        return found.get();
      }
      if (firstText == 0 && !isComment(line) && line.chars().anyMatch(Character::isLetter)) {
        firstText = text.lineNumber();
      }
    }
    if (lack != null) {
      throw lack;
    }
    throw new InputException(
        text.name(),
        Math.max(firstText, 1),
        "found no header that names the columns; it should be time,action,path,offset,size");
  }

  private static boolean isComment(String line) {
    return line.startsWith("#");
  }

  /** The next row, or null after the last. */
  @Nullable Row next() throws IOException {
    for (List<String> fields = fields(); fields != null; fields = fields()) {
      if (filled(fields) > 0 && !header.isRepeatedBy(fields)) {
        try {
          return parse(fields);
        } catch (InputException e) {
          throw error(String.valueOf(e.getMessage()));
        }
      }
    }
    Optional<String> doubt = times.doubt();
    if (doubt.isPresent()) {
      throw new InputException(text.name() + ": " + doubt.get());
    }
    return null;
  }

  /** The number of fields up to the last that is not empty. */
  private static int filled(List<String> fields) {
    int count = fields.size();
    while (count > 0 && fields.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  private @Nullable List<String> fields() throws IOException {
    String line = pending != null ? pending : text.readLine();
    pending = null;
    if (line == null) {
      return null;
    }
    // A spreadsheet's #N/A or ##### in the first column is a broken row, not a comment.
    if ((isComment(line) && TraceHeader.assume(line).isEmpty()) || line.startsWith("# ")) {
      return List.of();
    }
    long start = text.lineNumber();
    Optional<List<String>> fields = Csv.split(line, header.separator());
    while (fields.isEmpty()) {
      String more = text.readLine();
      if (more == null || text.lineNumber() - start > MAX_TITLE_LINES) {
        throw new InputException(text.name(), start, "a quote is opened and never closed");
      }
      line = line + "\n" + more;
      fields = Csv.split(line, header.separator());
    }
    return fields.get();
  }

  private Row parse(List<String> fields) {
    if (filled(fields) > header.width()) {
      throw new InputException(
          "the row has %d fields and the header %d; put quotes around a value that holds \"%c\""
              .formatted(filled(fields), header.width(), header.separator()));
    }
    Change.Kind kind = kind(fields);
    long nanos = times.next(header.field(fields, Column.DATE), header.field(fields, Column.TIME));
    if (kind == Change.Kind.REBOOT) {
      return new Row(nanos, kind, -1, "", 0, 0);
    }
    String named = header.field(fields, Column.PARTITION);
    int partition = routed.computeIfAbsent(List.of(named, kind), key -> routes.route(named, kind));
    if (kind.isRaw()) {
      boolean oneBlock = kind == Change.Kind.ERASE && header.field(fields, Column.SIZE).isEmpty();
      long address = Sizes.parse(needed(fields, Column.OFFSET));
      return new Row(
          nanos, kind, partition, "", address, oneBlock ? 0 : bytes(fields, Column.SIZE));
    }
    String path = path(needed(fields, Column.PATH));
    if (kind == Change.Kind.DELETE) {
      return new Row(nanos, kind, partition, path, 0, 0);
    }
    int size = bytes(fields, Column.SIZE);
    if (kind == Change.Kind.OVERWRITE) {
      // As in POSIX, writing nothing does not extend a file.
      return new Row(
          nanos, kind, partition, path, size == 0 ? 0 : bytes(fields, Column.OFFSET), size);
    }
    boolean hasOffset = header.field(fields, Column.OFFSET).chars().anyMatch(Character::isDigit);
    if (kind != Change.Kind.APPEND && hasOffset && bytes(fields, Column.OFFSET) != 0) {
      throw new InputException("this action writes a whole file; at an offset, use \"overwrite\"");
    }
    return new Row(nanos, kind, partition, path, 0, size);
  }

  private Change.Kind kind(List<String> fields) {
    String action = header.field(fields, Column.ACTION);
    if (action.isEmpty()) {
      throw new InputException("the row has no action; fill it in, or remove the row");
    }
    Change.Kind kind = ACTIONS.get(action.toLowerCase(Locale.ROOT));
    if (kind == null) {
      throw new InputException(
          "unknown action %s; use one of %s"
              .formatted(Names.quote(action), String.join(", ", ACTIONS.keySet())));
    }
    return kind;
  }

  private String path(String typed) {
    if (normalized.size() > FilePlan.MAX_FILES) {
      normalized.clear();
    }
    if (text.isGarbled(typed)) {
      throw new InputException("the path is in an unknown code page; save the file as UTF-8");
    }
    return normalized.computeIfAbsent(typed, FilePlan::normalize);
  }

  private String needed(List<String> fields, Column column) {
    String field = header.field(fields, column);
    if (field.isEmpty()) {
      String name = column.name().toLowerCase(Locale.ROOT);
      throw new InputException(
          header.has(column)
              ? "the " + name + " is empty, and this action needs one"
              : "this action needs a column named \"" + name + "\", and the header has none");
    }
    return field;
  }

  private int bytes(List<String> fields, Column column) {
    String field = needed(fields, column);
    String unit = header.unit(column);
    boolean bare = TraceTimes.isDigits(field, 0, field.length());
    if (bare && unit.isEmpty() && field.length() <= MAX_DIGITS) {
      return Integer.parseInt(field);
    }
    if (GROUPED.matcher(field).matches() && (unit.isEmpty() || unit.startsWith("b"))) {
      field = field.replaceAll("\\D", "");
    } else if (SCIENTIFIC.matcher(field).matches()) {
      field = new BigDecimal(field.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    boolean hasUnit = Character.isLetter(field.charAt(field.length() - 1));
    return Sizes.parse(
        hasUnit || unit.isEmpty() ? field : field + " " + unit, Geometry.MAX_SIZE_BYTES);
  }

  /** Whether a date so far could have had either its day or its month first. */
  boolean dateOrderInDoubt() {
    return times.dateOrderInDoubt();
  }

  InputException error(String message) {
    return text.error(message);
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
