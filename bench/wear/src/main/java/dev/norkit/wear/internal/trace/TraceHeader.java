package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A trace's separator, and where its columns stand. Columns with other names are ignored. */
final class TraceHeader {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** A name, and perhaps a unit: {@code time_ms}, {@code Size (KiB)}, {@code # time [s]}. */
  private static final Pattern TITLE =
      Pattern.compile(
          "#?\\h*([a-z]+)(?:[\\h_]*[(\\[]([^)\\]]*)[)\\]]|[\\h_/-]+(?:in\\h)?(\\p{L}+))?[:*]?");

  private static final Pattern UNIT =
      Pattern.compile(
          "[nuµμm]?s(ecs?)?|(milli|micro|nano)?seconds|millis|micros|nanos|min|h|d|[km]i?b?|b|bytes|utc");

  enum Column {
    TIME("time timestamp t datetime uptime elapsed ts millis micros nanos ms us seconds"),
    ACTION("action op operation"),
    PATH("path file filename key"),
    OFFSET("offset address addr"),
    SIZE("size length len bytes"),
    PARTITION("partition"),
    /** The day, where it stands apart from the time of day. */
    DATE("date");

    private final String names;

    Column(String names) {
      this.names = names;
    }
  }

  private record Place(int index, String unit) {}

  private final char separator;
  private final List<String> titles;
  private final Map<Column, Place> places = new EnumMap<>(Column.class);

  private TraceHeader(char separator, List<String> titles) {
    this.separator = separator;
    this.titles = titles;
  }

  /** The header that this line is, if it names a time and an action. */
  static Optional<TraceHeader> parse(String line) {
    for (char separator : SEPARATORS) {
      TraceHeader header = new TraceHeader(separator, Csv.split(line, separator).orElse(List.of()));
      header.locate();
      if ((header.has(Column.TIME) || header.has(Column.DATE)) && header.has(Column.ACTION)) {
        return Optional.of(header);
      }
    }
    return Optional.empty();
  }

  /** What this line lacks, if it names some columns but is no header. */
  static Optional<String> lack(String line) {
    for (char separator : SEPARATORS) {
      TraceHeader header = new TraceHeader(separator, Csv.split(line, separator).orElse(List.of()));
      header.locate();
      if (header.places.size() > 1 || (header.has(Column.ACTION) && header.width() > 1)) {
        Column missing = header.has(Column.ACTION) ? Column.TIME : Column.ACTION;
        return Optional.of(
            "the header has no column for the %s; name one of its columns \"%1$s\""
                .formatted(missing.name().toLowerCase(Locale.ROOT)));
      }
    }
    return Optional.empty();
  }

  /** The standard columns, if this line is a row of a trace that has no header. */
  static Optional<TraceHeader> assume(String line) {
    for (char separator : SEPARATORS) {
      List<String> fields = Csv.split(line, separator).orElse(List.of());
      if (fields.size() > 1 && Names.match(fields.get(1), TraceRows.ACTIONS.keySet()).isPresent()) {
        return parse("time,action,path,offset,size".replace(',', separator));
      }
    }
    return Optional.empty();
  }

  /** A column's own name wins over its other names, as "size" does over "bytes". */
  private void locate() {
    for (Column column : Column.values()) {
      for (String name : column.names.split(" ", -1)) {
        if (!has(column)) {
          locate(column, name);
        }
      }
    }
  }

  private void locate(Column column, String name) {
    for (int index = 0; index < titles.size(); index++) {
      Matcher title = TITLE.matcher(words(titles.get(index)));
      if (!title.matches() || !title.group(1).equals(name)) {
        continue;
      }
      String suffix = title.group(3);
      if (suffix != null && !UNIT.matcher(suffix).matches()) {
        continue;
      }
      String unit = suffix != null ? suffix : title.group(2) != null ? title.group(2).strip() : "";
      unit = unit.isEmpty() && column == Column.TIME && UNIT.matcher(name).matches() ? name : unit;
      if (places.put(column, new Place(index, unit)) != null) {
        throw new InputException("two columns are named \"" + name + "\"; rename one");
      }
    }
  }

  /** In lower case, with {@code uptimeMs} as {@code uptime_ms}. */
  private static String words(String title) {
    return title
        .replaceFirst("(?<=[a-z])(?=(Ms|Us|Ns|Millis|Micros)$)", "_")
        .toLowerCase(Locale.ROOT);
  }

  char separator() {
    return separator;
  }

  int width() {
    return titles.size();
  }

  boolean has(Column column) {
    return places.containsKey(column);
  }

  /** The unit that the column's title gives, or an empty string. */
  String unit(Column column) {
    Place place = places.get(column);
    return place == null ? "" : place.unit();
  }

  /** A row's field; empty where the row or the trace has none. */
  String field(List<String> row, Column column) {
    Place place = places.get(column);
    return place == null || place.index() >= row.size() ? "" : row.get(place.index());
  }

  /** Takes the units from a row such as {@code ms,,,bytes,bytes}, and says whether it is one. */
  boolean takeUnits(List<String> row) {
    List<String> units =
        row.stream()
            .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[()\\[\\]-]", ""))
            .toList();
    if (!field(units, Column.ACTION).isEmpty()
        || !units.stream().allMatch(unit -> unit.matches("\\p{L}*"))) {
      return false;
    }
    places.replaceAll(
        (column, place) ->
            field(units, column).isEmpty()
                ? place
                : new Place(place.index(), field(units, column)));
    return true;
  }

  /** Whether a row is the header again, as in files that were joined. */
  boolean isRepeatedBy(List<String> row) {
    return row.equals(titles);
  }
}
