package dev.norkit.wear.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.TextReader;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The end of a page: all that someone else needs to get the same figures. */
final class Reproduction {
  /** A larger table, or one that is not text, is named like the other files. */
  private static final int MAX_SHOWN_BYTES = 32 << 10;

  private final Html html;
  private final Set<Path> named = new HashSet<>();

  Reproduction(Html html) {
    this.html = html;
  }

  void write(List<Comparison.Entry> entries, String command) {
    String version = Reproduction.class.getPackage().getImplementationVersion();
    html.element("h2", "closing", "To reproduce this");
    html.element(
        "p",
        "basis",
        "The same command and files give the same figures on any machine"
            + (version == null ? "." : ", with norkit " + version + "."));
    if (entries.stream()
        .flatMap(entry -> entry.result().stream())
        .anyMatch(run -> run.course().interrupted() || run.course().outOfTime())) {
      html.element(
          "p", "note", "A run here was cut short, so its figures will not repeat exactly.");
    }
    html.code(command);
    Set<List<String>> shown = new HashSet<>();
    for (Comparison.Entry entry : entries) {
      Product product = entry.scenario();
      String title = "Scenario " + product.name() + ", seed " + product.seed();
      if (shown.add(List.of(title, product.text()))) {
        html.element("h3", "", title);
        html.code(product.text());
        files(product.source());
      }
      for (String change : product.source().changes()) {
        if (change.startsWith("part=")) {
          part(Path.of(""), change.substring("part=".length()));
        }
      }
    }
  }

  /**
   * Part files and tables are shown whole. Code and data may be private, so they are only named.
   */
  private void files(Product.Source source) {
    Path directory = source.directory();
    try {
      Section root =
          Section.read(source.name(), new ByteArrayInputStream(source.text().getBytes(UTF_8)));
      part(directory, root.get("part").text());
      paths(root, "partition_table").forEach(name -> file(directory, name, true));
      for (String kind : List.of("layout", "file", "activity")) {
        for (Section section : root.sections(kind)) {
          Stream.of("sources", "wasm", "include", "from")
              .flatMap(key -> paths(section, key))
              .forEach(name -> file(directory, name, false));
        }
      }
    } catch (IOException | InputException e) {
      html.element("p", "note", "The files that it names could not be listed: " + e.getMessage());
    }
  }

  private void part(Path directory, String name) {
    Path file = resolve(directory, name);
    if (Parts.findAny(name).isEmpty() && file(directory, name, true)) {
      try {
        paths(Section.read(file), "like").forEach(like -> part(file.resolveSibling(""), like));
      } catch (IOException | InputException e) {
        html.element("p", "note", name + " can no longer be read.");
      }
    }
  }

  /** Returns whether the file is new to the page. */
  private boolean file(Path directory, String name, boolean whole) {
    Path file = resolve(directory, name);
    if (!named.add(file.toAbsolutePath().normalize())) {
      return false;
    }
    try {
      Optional<String> text = whole ? text(file) : Optional.empty();
      if (text.isPresent()) {
        html.element("h3", "", name);
        html.code(text.get());
      } else if (Files.isRegularFile(file)) {
        html.element(
            "p",
            "needs",
            "Needs %s: %s, SHA-256 %s"
                .formatted(name, Figures.bytes(Files.size(file)), sha256(file)));
      } else {
        html.element(
            "p", "needs", "Needs " + name + (Files.isDirectory(file) ? ", a directory" : ""));
      }
    } catch (IOException e) {
      html.element("p", "needs", "Needs " + name + ", which can no longer be read");
    }
    return true;
  }

  private static Optional<String> text(Path file) throws IOException {
    StringBuilder text = new StringBuilder();
    try (TextReader reader = TextReader.open(file, MAX_SHOWN_BYTES)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        text.append(line).append('\n');
      }
      return Optional.of(text.toString());
    } catch (InputException largeOrBinary) {
      return Optional.empty();
    }
  }

  private static String sha256(Path file) throws IOException {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  private static Stream<String> paths(Section section, String key) {
    return section.find(key).stream().flatMap(value -> value.list().stream()).map(Value::text);
  }

  private static Path resolve(Path directory, String name) {
    return directory.resolve(Names.trim(name).replace('\\', '/'));
  }
}
