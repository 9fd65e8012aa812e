package dev.norkit.cli;

import static dev.norkit.cli.Run.norkit;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.wear.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Scripts rely on the commands, options, scenario keys and JSON keys of each release. The files in
 * {@code released} list them as that release had them, and lines are only ever added there.
 */
class ReleasedNamesTest {
  private static final Path RELEASED = Path.of("src/test/resources/dev/norkit/cli/released");

  @TempDir static Path folder;

  @BeforeAll
  static void makeImages() throws IOException {
    Path tree = Files.createDirectory(folder.resolve("tree"));
    Files.writeString(tree.resolve("f"), "some contents to damage");
    Path sound = folder.resolve("sound.bin");
    assertThat(norkit("mkfs", sound, "--part", "M29F200B", "--from", tree).status()).isZero();
    String damaged = Files.readString(sound, ISO_8859_1).replace("some contents", "same content!");
    Files.writeString(folder.resolve("damaged.bin"), damaged, ISO_8859_1);
  }

  static Stream<String> commands() throws IOException {
    return lines("options.txt").stream();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void aCommandKeepsItsOptions(String line) {
    List<String> words = List.of(line.split(" "));
    Run help = norkit(words.get(0), "--help");

    assertThat(help.status()).isZero();
    for (String option : words.subList(1, words.size())) {
      String end = option.endsWith("=") ? "" : "[,\\s]";
      assertThat(help.out()).containsPattern("(?m)^ {2,6}(-\\w, )*" + option + end);
    }
  }

  static Stream<Arguments> outputs() throws IOException {
    List<Arguments> outputs = new ArrayList<>();
    List<String> keys = new ArrayList<>();
    for (String line : lines("json.txt")) {
      if (line.startsWith(" ")) {
        keys.add(line.strip());
      } else {
        keys = new ArrayList<>();
        outputs.add(Arguments.of(line.substring(2), Integer.parseInt(line.substring(0, 1)), keys));
      }
    }
    return outputs.stream();
  }

  /** The scenarios that run here hold every released key, and an unknown key is refused. */
  @ParameterizedTest(name = "{0}")
  @MethodSource("outputs")
  void aCommandLineKeepsItsStatusAndItsJsonKeys(String line, int status, List<String> keys)
      throws IOException {
    Run run =
        norkit(
            Stream.of(line.split(" "))
                .map(word -> word.replace("HERE", RELEASED.toString()))
                .map(word -> word.replace("TEMP", folder.toString()))
                .toArray());

    assertThat(run.status()).as(run.err()).isEqualTo(status);
    Set<String> printed = new HashSet<>();
    collect(run.json(), "", printed);
    assertThat(printed).containsAll(keys);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"datalogger", "counter", "settings", "logger", "firmware", "database", "boots"})
  void aBundledScenarioKeepsItsName(String name) throws IOException {
    assertThat(Scenario.load(name).name()).isEqualTo(name);
  }

  /** Each key with the type of its value, and with "any", which the lists give for a null. */
  private static void collect(JsonNode node, String path, Set<String> keys) {
    keys.add(path + " any");
    keys.add(path + " " + node.getNodeType().name().toLowerCase(Locale.ROOT));
    if (node.isArray()) {
      node.forEach(element -> collect(element, path + "[]", keys));
    }
    String prefix = path.isEmpty() ? "" : path + ".";
    node.properties().forEach(field -> collect(field.getValue(), prefix + field.getKey(), keys));
  }

  private static List<String> lines(String file) throws IOException {
    return Files.readAllLines(RELEASED.resolve(file)).stream()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .toList();
  }
}
