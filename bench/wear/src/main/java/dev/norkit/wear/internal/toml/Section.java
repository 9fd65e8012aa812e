package dev.norkit.wear.internal.toml;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.TextReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * A table of a TOML file. Keys match in any letter case, with {@code -} or {@code _}. Every mistake
 * is an {@link InputException} that names the file and the line.
 */
public final class Section {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final int MAX_NESTING = 16;

  private final TextReader source;
  private final TomlTable table;
  private final int line;

  public Section(TextReader source, TomlTable table, int line) {
    this.source = source;
    this.table = table;
    this.line = line;
  }

  /** Reads a file of at most 1 MiB, nested at most 16 deep. */
  public static Section read(Path file) throws IOException {
    try (TextReader source = TextReader.open(file, MAX_FILE_BYTES)) {
      return parse(source);
    }
  }

  /** Reads and closes a stream. {@code name} stands in messages. */
  public static Section read(String name, InputStream in) throws IOException {
    try (TextReader source = new TextReader(name, in, MAX_FILE_BYTES)) {
      return parse(source);
    }
  }

  private static Section parse(TextReader source) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String line = source.readLine(); line != null; line = source.readLine()) {
      lines.add(unpaste(line));
    }
    TomlParseResult toml =
        Toml.parse(
            String.join("\n", lines) + "\n",
            TomlParseOptions.sourceless().withMaxNestingDepth(MAX_NESTING));
    if (toml.hasErrors()) {
      TomlParseError error = toml.errors().get(0);
      int line = Math.max(1, Math.min(error.position().line(), lines.size()));
      throw new InputException(source.name(), line, explain(error, lines.get(line - 1)));
    }
    return new Section(source, toml, 1);
  }

  /** Undoes what copying from a web page adds: code fences, and no-break spaces around values. */
  private static String unpaste(String line) {
    if (line.startsWith("```")) {
      return "";
    }
    char[] text = line.toCharArray();
    char quote = 0;
    for (int i = 0; i < text.length; i++) {
      if (quote == 0 && Character.isSpaceChar(text[i])) {
        text[i] = ' ';
      } else if (quote == '"' && text[i] == '\\') {
        i++;
      } else if (text[i] == quote) {
        quote = 0;
      } else if (quote == 0 && (text[i] == '"' || text[i] == '\'')) {
        quote = text[i];
      }
    }
    return new String(text);
  }

  private static String explain(TomlParseError error, String line) {
    if (line.matches("[^\"'#]*[“”„‘’].*")) {
      return "the line has curly quotes; use straight ones (\")";
    }
    if (line.matches("\\s*[\\w-]+\\s*=\\s*\"[^\"]*\\\\.*")) {
      return "a backslash in double quotes starts an escape; use / or single quotes";
    }
    String problem = Names.printable(String.valueOf(error.getMessage()));
    String shown = problem.length() > 160 ? problem.substring(0, 160) + "..." : problem;
    return line.matches("\\s*[\\w-]+\\s*=\\s*[\\w.][^\"']*") && problem.startsWith("Unexpected")
        ? shown + "; text, and numbers with a unit, go in quotes, like \"4K\""
        : shown;
  }

  /** Refuses any other key, suggesting the nearest of these. Returns this section. */
  public Section allow(String... keys) {
    return allow(List.of(keys));
  }

  /** Refuses any other key, suggesting the nearest of these. Returns this section. */
  public Section allow(Collection<String> keys) {
    for (String key : keys()) {
      if (Names.match(key, keys).isEmpty()) {
        throw new InputException(source.name(), lineOf(key), Names.unknown("key", key, keys));
      }
    }
    return this;
  }

  /** Refuses these keys of the file's top level, which TOML gives to the table above them. */
  public void refuseTopLevel(Collection<String> keys) {
    for (String key : keys()) {
      if (Names.match(key, keys).isPresent()) {
        throw new InputException(
            source.name(),
            lineOf(key),
            Names.quote(key) + " belongs at the top of the file, above the first [header]");
      }
    }
  }

  /** The keys as they were written, in file order. */
  public List<String> keys() {
    return table.keySet().stream().sorted(Comparator.comparingInt(this::lineOf)).toList();
  }

  /** The value of an optional key. */
  public Optional<Value> find(String key) {
    List<String> wanted = List.of(key);
    List<String> found = keys().stream().filter(k -> Names.match(k, wanted).isPresent()).toList();
    if (found.size() > 1) {
      throw new InputException(
          source.name(),
          lineOf(found.get(1)),
          Names.quote(found.get(1))
              + " repeats "
              + Names.quote(found.get(0))
              + " of line "
              + lineOf(found.get(0))
              + "; keep one, or spell them alike");
    }
    return found.stream()
        .findFirst()
        .flatMap(
            written ->
                Optional.ofNullable(table.get(List.of(written)))
                    .map(value -> new Value(source, key, value, lineOf(written))));
  }

  /** The value of a key that must be there. */
  public Value get(String key) {
    return find(key).orElseThrow(() -> error("the key \"" + key + "\" is missing"));
  }

  /** The {@code [[key]]} tables, if any. A lone {@code [key]} counts as one. */
  public List<Section> sections(String key) {
    return find(key).map(Value::list).orElse(List.of()).stream().map(Value::section).toList();
  }

  /** The line on which this table starts. */
  public int line() {
    return line;
  }

  /** An error to throw, which names the line on which this table starts. */
  public InputException error(String message) {
    return new InputException(source.name(), line, message);
  }

  private int lineOf(String key) {
    TomlPosition position = table.inputPositionOf(List.of(key));
    return position == null ? line : position.line();
  }
}
