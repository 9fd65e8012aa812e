package dev.norkit.cli;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's links lead somewhere, and the scenarios that a reader copies from it run. */
class ManualTest {
  private static final Path ROOT = Path.of("../..");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(ROOT.resolve("README.md")), docs)
          .filter(file -> file.toString().endsWith(".md"))
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsToAFileAndItsHeading(Path page) throws IOException {
    for (String link : matches("\\]\\((?!https?:)([^)]+)\\)", prose(page))) {
      String[] parts = link.split("#", 2);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
      assertThat(target).as(link).exists();
      if (parts.length == 2) {
        assertThat(anchors(target)).as(link).contains(parts[1]);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tutorial.md", "recipes.md"})
  void everyScenarioRuns(String name, @TempDir Path directory) throws IOException {
    String page = Files.readString(ROOT.resolve("docs").resolve(name));
    for (String table : listings("csv", page)) {
      String file = table.startsWith("time") ? "flash.csv" : "partitions.csv";
      Files.writeString(directory.resolve(file), table);
    }
    List<String> scenarios = listings("toml", page);
    assertThat(scenarios).isNotEmpty();
    for (String scenario : scenarios) {
      Path file = Files.writeString(directory.resolve("product.toml"), scenario);
      Run run = norkit("wear", file, "--ops", "20");
      assertThat(run.status()).as(scenario + run.err()).isZero();
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return matches("(?m)^#+ (.*)", prose(page)).stream()
        .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  private static List<String> listings(String language, String page) {
    return matches("(?s)```" + language + "\\R(.*?)```", page);
  }

  private static List<String> matches(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
