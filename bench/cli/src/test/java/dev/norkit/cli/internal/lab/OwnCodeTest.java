package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on the user's own C. */
class OwnCodeTest {
  private static final String ECC = "../../examples/ecc/hours.c";
  private static final String LIBRARY = "../../examples/library/product.toml";

  @TempDir Path directory;

  private static Run run(String line, Object... more) {
    List<Object> words = new ArrayList<>(List.of(line.split(" +")));
    words.addAll(List.of(more));
    Run run = norkit(words.toArray());
    assumeFalse(
        run.err().contains("apt install") && !"true".equals(System.getenv("CI")), run.err());
    return run;
  }

  private Path scenario(String layout) throws IOException {
    Files.writeString(directory.resolve("a.c"), "int nk_mount(void) { return 0; }");
    return Files.writeString(
        directory.resolve("own.toml"),
        """
        part = "W25Q32JV"
        [[partition]]
        name = "data"
        size = "8K"
        layout = "two-copy"
        [[activity]]
        action = "rewrite"
        path = "<b>n"
        size = 4
        every = "1s"
        [[layout]]
        """
            + layout.replace(';', '\n'));
  }

  @Test
  void headerIsPrinted() {
    assertThat(norkit("header").out()).contains("int nk_mount(void);", "#define NK_ECC");
  }

  @Test
  void testFailsByKindAndItsTokenBringsTheRest() throws IOException {
    String test = "powercut " + ECC + " --part STM32L476 --offset 4K --size 4K";
    Run run = run(test + " --ops 2 --faults harsh --seed 7 --json");
    JsonNode kind = run.json().at("/kinds/0");
    assertThat(run.status()).isOne();
    assertThat(kind.get("kind").asText()).contains("assert(error == 0) failed at hours.c");
    Run again = run(test + " --replay " + kind.get("replay").asText());
    assertThat(again.status()).isOne();
    assertThat(again.out()).contains(kind.get("description").asText(), "--offset 0x1000");
  }

  @Test
  void layoutRunsUnderBothCommandsWithItsParametersAndItsRam() throws IOException {
    assertThat(run("powercut " + LIBRARY + " --faults torn --cuts 60").out())
        .contains("0 of 60 cuts failed", "were sampled: 5.3% of them");
    JsonNode runs =
        run("wear " + LIBRARY + " --ops 500 --vary kv.bank=4K,8K --json").json().get("runs");
    assertThat(runs.at("/0/partitions/0/eraseCounts/3").asInt()).isZero();
    assertThat(runs.at("/1/partitions/0/eraseCounts/3").asInt()).isPositive();
    assertThat(runs.at("/1/partitions/0/measuredRam/staticBytes").asInt()).isBetween(340, 400);
  }

  @Test
  void compileErrorKeepsItsLines() throws IOException {
    Path file = Files.writeString(directory.resolve("bad.c"), "int nk_mount(void) { return x; }");
    Run run = run("powercut --part W25Q32JV --size 4K --ops 1", file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err().lines())
        .contains(file + ":1:29: error: use of undeclared identifier 'x'", "1 error generated.");
  }

  @Test
  void layoutThatLacksFunctionsIsBadInputButOnlyIfItIsUsed() throws IOException {
    Path file = scenario("name = 'own';sources = 'a.c'");
    assertThat(norkit("powercut", file, "--ops", 1, "--faults", "clean").status()).isZero();
    Run run = run("powercut --layout own", file);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("does not define nk_get or nk_put or nk_delete");
  }

  @Test
  void misspeltLayoutIsAnsweredWithTheScenariosOwnToo() throws IOException {
    Path file = scenario("name = 'own';sources = 'a.c'");
    Files.writeString(file, Files.readString(file).replace("two-copy", "onw"));
    assertThat(norkit("wear", file).err()).contains("two-copy, own");
  }

  @Test
  void pageTellsEachKindAndKeepsNamesAsText() throws IOException {
    Path file = scenario("name = 'own';sources = 'a.c'");
    Path page = directory.resolve("cuts.html");
    JsonNode kinds =
        norkit("powercut", file, "--ops", 3, "--layout", "in-place", "--html", page, "--json")
            .json()
            .get("kinds");
    String html = Files.readString(page);
    assertThat(kinds)
        .hasSizeGreaterThan(1)
        .allSatisfy(kind -> assertThat(html).contains("--replay " + kind.get("replay").asText()));
    assertThat(html)
        .contains("rewrite &lt;b&gt;n", "<i class=\"bad\"", "title=\"block 0: ")
        .doesNotContain("<b>n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "name = 'fs';sources = 'a.c' | own.toml:12: name: there is already a layout",
        "name = 'own' | needs \"sources\"",
        "name = 'own';sources = ['a.c', 'b.c'] | b.c: no such file",
        "name = 'own';wasm = 'a.c';define = 'X' | does not go with \"wasm\"",
        "name = 'own';sources = 'a.c';promise = 'atomc' | did you mean \"atomic\"",
        "name = 'own';sources = 'a.c';params = { a = 'big' } | is not a whole number"
      })
  void mistakeInALayoutIsNamed(String layout, String advice) throws IOException {
    Run run = norkit("powercut", scenario(layout));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.c --ops 1 | needs --part and --size",
        "a.c --part W25Q32JV --size 4K | needs --ops",
        "a.c --part W25Q32JV --size 5K --ops 1 | nearest boundaries",
        "a.c --part W25Q32JV --size 8M --ops 1 | past the end",
        "a.c --part W25Q32JV --size 4K --ops 1 | a.c: no such file",
        "a.c --layout fs | is for a scenario",
        "a.wasm b.c --part W25Q32JV --size 4K --ops 1 | compiled already",
        "counter -D X | is for a test in C",
        "counter settings | give one scenario"
      })
  void mistakeOnTheCommandLineIsNamed(String words, String advice) {
    Run run = run("powercut " + words);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(advice);
  }
}
