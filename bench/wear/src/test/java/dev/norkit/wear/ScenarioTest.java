package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.SMALL;
import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.changes;
import static dev.norkit.wear.Scenarios.small;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Width;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.layout.Layouts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  private static final String MTDPARTS =
      """
      part = "M29W800AB"
      mtdparts = "nor0:16k(boot)ro,16k(config),-@64k(data)"
      [[partition]]
      name = "data"
      layout = "first-block"
      """
          + COUNTER;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          M29W800AB      | M29W800AX           | 1  | "M29W800A
          part =         | prat =              | 1  | did you mean "part"
          offset = "16K" | offset = "20K"      | 4  | 0x4000 and 0x6000, so use "16 KiB" or "24 KiB"
          offset = "16K" | offset = "1M"       | 4  | the chip ends at 0x100000
          size = "16K"   | size = "20K"        | 5  | 0x8000 and 0x10000, so use "16 KiB" or "48 KiB"
          size = "16K"   | size = "2M"         | 5  | to 1008 KiB, which is "rest"
          size = "16K"   | size = 0            | 5  | from one block
          first-block    | littlefs            | 6  | first-block
          first-block    | reserved            | 1  | no partition holds data
          action =       | acton =             | 8  | did you mean "action"
          rewrite        | rewrit              | 8  | did you mean "rewrite"
          1s             | 0s                  | 9  | above zero
          1s             | 1                   | 9  | like 500us
          'n'            | '../n'              | 10 | ".."
          size = 4       | size = 0            | 11 | at least 1 byte
          size = 4       | rotate = 4          | 11 | unknown key "rotate"
          size = 4       | endurance = 9       | 11 | belongs at the top of the file
          size = "16K"   | Bus = "x8"          | 5  | belongs at the top of the file
          size = 4       | skew = 1            | 11 | without "count"
          size = 4       | partition = 'dta'   | 7  | "size" is missing
          """)
  void aMistakeNamesItsLineAndWhatIsRight(String good, String bad, int line, String advice) {
    assertRefused((SMALL + COUNTER).replace(good, bad), line, advice);
  }

  @Test
  void aLayoutOnTooFewBlocksIsAMistake() throws IOException {
    String oneBlock = SMALL.replace("size = \"16K\"", "size = \"8K\"");
    assertRefused(oneBlock.replace("first-block", "store") + COUNTER, 6, "at least 2 blocks");
    Scenario scenario = Scenario.parse("t", oneBlock + COUNTER);
    assertThatThrownBy(() -> scenario.withLayout(Layouts.named("store")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 2 blocks, and partition \"data\" has 1");
  }

  @Test
  void overlapNamesBothPartitionsAndTheFirstFreeAddress() {
    assertRefused(
        SMALL + "[[partition]]\nname='b'\noffset='24K'\nsize='8K'\nlayout='reserved'\n" + COUNTER,
        9,
        "\"b\" (0x6000 to 0x8000) overlaps \"data\" (0x4000 to 0x8000); start it at 0x8000");
  }

  @Test
  void withTwoDataPartitionsAnActivityMustNameOne() {
    String two = SMALL + "[[partition]]\nname='b'\nsize='rest'\nlayout='first-block'\n" + COUNTER;
    assertRefused(two, 11, "use one of data, b");
    assertRefused(two + "partition = 'dta'", 16, "did you mean \"data\"");
  }

  @Test
  void aPathCannotBeBothFileAndDirectory() {
    assertRefused(SMALL + "[[file]]\npath='n/x'\nsize=1\n" + COUNTER, 13, "file and a directory");
  }

  @Test
  void mtdpartsPlacesPartitionsAndReservesTheOthers() throws IOException {
    assertThat(Scenario.parse("test", MTDPARTS).product().partitions())
        .extracting(p -> p.describe() + " at " + p.offset())
        .containsExactly(
            "partition \"data\" (first-block, 960 KiB) at 65536",
            "partition \"boot\" (reserved, 16 KiB) at 0",
            "partition \"config\" (reserved, 16 KiB) at 16384");
    assertRefused(MTDPARTS.replace("@64k", "@48k"), 2, "0x8000 and 0x10000");
    assertRefused(MTDPARTS.replace("\"data\"", "\"date\""), 4, "did you mean \"data\"");
    assertRefused(MTDPARTS.replace("layout", "size='64K'\nlayout"), 5, "mtdparts says 960 KiB");
  }

  @Test
  void chipSettingsReachTheChip() throws IOException {
    Scenario scenario = Scenario.parse("t", "bus='x8'\nendurance=1000\nseed=7\n" + SMALL + COUNTER);
    assertThat(scenario.chip().build().width()).isEqualTo(Width.X8);
    assertThat(scenario.chip().build().endurance()).isEqualTo(1000);
    assertThat(scenario.seed()).isEqualTo(7);
  }

  @Test
  void filesComeFromATreeBesideTheScenario(@TempDir Path directory) throws IOException {
    Files.createDirectories(directory.resolve("site/css"));
    Files.writeString(directory.resolve("site/css/a.css"), "b{}");
    Path file = directory.resolve("web.toml");
    Files.writeString(file, SMALL + "[[file]]\npath='www'\nfrom='site'\n" + COUNTER);
    Scenario scenario = Scenario.load(file.toString());
    assertThat(scenario.name()).isEqualTo("web");
    assertThat(scenario.product().maxSizes(0)).containsEntry("www/css/a.css", 3);
    assertThat(Contents.initial(scenario.product()).get(0)).asString().isEqualTo("b{}");
  }

  @Test
  void aFileFromNotepadInCapitalsReadsAlike(@TempDir Path directory) throws IOException {
    String text = "\uFEFF" + (SMALL + COUNTER).toUpperCase(Locale.ROOT).replace("'N'", "'n'");
    Path file =
        Files.writeString(directory.resolve("s.toml"), text.replace("\n", "\r\n"), UTF_16LE);
    assertThat(changes(Scenario.read(file), 3)).isEqualTo(changes(small(COUNTER), 3));
  }

  @Test
  void anUnknownNameSuggestsTheNearest() {
    assertThatThrownBy(() -> Scenario.load("dataloger")).hasMessageContaining("\"datalogger\"?");
  }

  @Test
  void aHugeWorkloadIsRefusedBeforeAnythingIsAllocated() throws IOException {
    Scenario scenario = small(activity("rewrite", "1s", "path='s'", "size='200M'", "count=1000"));
    assertThatThrownBy(() -> new Simulation(scenario, true))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("\"data\" (first-block, 16 KiB) is full");
  }

  @Property(tries = 300, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void aGarbledScenarioIsReadOrRefusedByName(
      @ForAll @IntRange(max = 10) int line,
      @ForAll @IntRange(max = 10) int other,
      @ForAll @IntRange(max = 20) int keep,
      @ForAll @IntRange(max = 20) int skip)
      throws IOException {
    List<String> lines = new ArrayList<>((SMALL + COUNTER).lines().toList());
    String head = lines.get(line);
    String tail = lines.get(other);
    lines.set(
        line,
        head.substring(0, Math.min(keep, head.length()))
            + tail.substring(Math.min(skip, tail.length())));
    try {
      assertThat(Scenario.parse("test", String.join("\n", lines)).product().activities())
          .hasSize(1);
    } catch (InputException e) {
      assertThat(e).hasMessageStartingWith("test:");
    }
  }

  private static void assertRefused(String toml, int line, String advice) {
    assertThatThrownBy(() -> Scenario.parse("test", toml))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("test:" + line + ": ")
        .hasMessageContaining(advice);
  }
}
