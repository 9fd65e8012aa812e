package dev.norkit.wear.internal.reader;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.firmware.Firmware;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.layout.CLayout;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import dev.norkit.wear.layout.Promise;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads a scenario's {@code [[layout]]} tables, which bring the user's own C. */
final class LayoutReader {
  private static final int MAX_LAYOUTS = 32;
  private static final List<String> PROMISES = List.of("atomic", "may-be-empty", "others-intact");

  private interface Build {
    Firmware run() throws IOException;
  }

  private final Path directory;

  private LayoutReader(Path directory) {
    this.directory = directory;
  }

  /** Nothing is compiled yet. Host paths are taken from {@code directory}. */
  static List<Layout> read(Section root, Path directory) {
    List<Layout> layouts = new ArrayList<>();
    for (Section section : root.sections("layout")) {
      if (layouts.size() == MAX_LAYOUTS) {
        throw section.error("the scenario has more than the limit of " + MAX_LAYOUTS + " layouts");
      }
      section.allow("name", "sources", "wasm", "include", "define", "params", "promise");
      String name = name(section.get("name"), layouts);
      layouts.add(
          new CLayout(
              name, new LayoutReader(directory).code(section), params(section), promise(section)));
    }
    return List.copyOf(layouts);
  }

  private static String name(Value value, List<Layout> earlier) {
    String name = Names.trim(value.text()).toLowerCase(Locale.ROOT);
    if (!name.matches("[a-z][a-z0-9_-]{0,39}")) {
      throw value.error(
          Names.quote(name) + " is no name; use up to 40 letters, digits, - and _, from a letter");
    }
    List<String> taken =
        Stream.of(
                Stream.of("reserved", "raw"),
                Layouts.names().stream(),
                earlier.stream().map(Layout::name))
            .flatMap(names -> names)
            .toList();
    if (Names.match(name, taken).isPresent()) {
      throw value.error("there is already a layout named " + Names.quote(name));
    }
    return name;
  }

  private Supplier<Firmware> code(Section section) {
    Optional<Value> wasm = section.find("wasm");
    if (wasm.isPresent()) {
      for (String key : List.of("sources", "include", "define")) {
        if (section.find(key).isPresent()) {
          throw section.get(key).error("does not go with \"wasm\", which is compiled already");
        }
      }
      Path file = path(wasm.get(), Files::isRegularFile, "file");
      return lazily(section, () -> Firmware.load(file));
    }
    if (section.find("sources").isEmpty()) {
      throw section.error(
          "a layout needs \"sources\", a list of C files, or \"wasm\", a built module");
    }
    List<Path> sources =
        list(section, "sources").map(v -> path(v, Files::isRegularFile, "file")).toList();
    List<Path> includes =
        list(section, "include").map(v -> path(v, Files::isDirectory, "directory")).toList();
    List<String> defines = list(section, "define").map(Value::text).toList();
    return lazily(section, () -> Firmware.compile(sources, includes, defines));
  }

  private static Supplier<Firmware> lazily(Section section, Build build) {
    return () -> {
      try {
        return build.run();
      } catch (InputException e) {
        throw section.error(String.valueOf(e.getMessage()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  /** A scenario that was written on Windows may have its separator. */
  private Path path(Value value, Predicate<Path> exists, String kind) {
    Path path = value.as(text -> directory.resolve(text.replace('\\', '/')));
    if (!exists.test(path)) {
      throw value.error(Names.printable(path.toString()) + ": no such " + kind);
    }
    return path;
  }

  private static Stream<Value> list(Section section, String key) {
    return section.find(key).map(Value::list).orElse(List.of()).stream();
  }

  private static Map<String, Integer> params(Section section) {
    Map<String, Integer> params = new LinkedHashMap<>();
    section
        .find("params")
        .map(Value::section)
        .ifPresent(table -> table.keys().forEach(key -> params.put(key, param(table.get(key)))));
    return params;
  }

  /** A whole number, true or false, or a size such as "4K". */
  private static int param(Value value) {
    String text = Names.trim(value.text());
    if (text.matches("(?i)true|false")) {
      return value.flag() ? 1 : 0;
    }
    return text.matches("(?i)[\\d.]+ ?[km]i?b?")
        ? value.size(Integer.MAX_VALUE)
        : (int) value.integer(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  private static Promise promise(Section section) {
    String choice = section.find("promise").map(value -> value.choice(PROMISES)).orElse("atomic");
    return Promise.valueOf(choice.toUpperCase(Locale.ROOT).replace('-', '_'));
  }
}
