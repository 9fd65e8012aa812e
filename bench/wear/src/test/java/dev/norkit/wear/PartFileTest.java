package dev.norkit.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Width;
import dev.norkit.wear.internal.part.PartReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartFileTest {
  private static final String LIKE = "like = 'm29w320db'\n";

  @Test
  void keepsWhatTheFileDoesNotChange() throws IOException {
    Part part =
        read(LIKE + "blocks = '65536 x 4K'\nerase_time = '25ms'\n[Features]\nCFI = false\n");

    assertThat(part.geometry()).isEqualTo(Geometry.uniform(65_536, 4096));
    assertThat(part.eraseTime(0)).isEqualTo(new Time(25_000_000, 6_000_000_000L));
    assertThat(part.deviceId()).isEqualTo(0x22CB);
    assertThat(part.features()).contains(Feature.UNLOCK_BYPASS).doesNotContain(Feature.CFI);
  }

  @Test
  void readsEveryKey() throws IOException {
    Part part =
        read(
            """
            name = "Mine"
            blocks = ["2x8K, 0x4000", 32768]
            size = "64K"
            endurance = 10_000
            maker_id = 0xBF
            device_id = "0x234B"
            unlock = [0x5555, 0x2AAA]
            decoded_address_bits = 15
            speed_grades = ["90ns", 70]
            program_time = ["7us", "10us"]
            byte_program_time = "5us"
            accelerated_program_time = "4us"
            erase_time = ["18ms", "25ms"]
            erase_time_by_size = { 8K = "9ms" }
            chip_erase_time = ["40ms", "50ms"]
            suspend_latency = "12us"
            erase_window = 0
            dialect = "Early-ST"
            features = { silent_overprogram = true }
            """);

    assertThat(part.name()).isEqualTo("Mine");
    assertThat(part.geometry()).isEqualTo(Geometry.of(8192, 8192, 16384, 32768));
    assertThat(new int[] {part.makerId(), part.deviceId(), part.unlock1(), part.unlock2()})
        .containsExactly(0xBF, 0x234B, 0x5555, 0x2AAA);
    assertThat(part.endurance()).isEqualTo(10_000);
    assertThat(part.speedGrades()).containsExactly(70, 90);
    assertThat(part.programTime(Width.X16)).isEqualTo(new Time(7000, 10_000));
    assertThat(part.programTime(Width.X8)).isEqualTo(new Time(5000, 5000));
    assertThat(part.acceleratedProgramTime().typicalNanos()).isEqualTo(4000);
    assertThat(part.eraseTime(1)).isEqualTo(new Time(9_000_000, 25_000_000));
    assertThat(part.eraseTime(2)).isEqualTo(new Time(18_000_000, 25_000_000));
    assertThat(part.chipEraseTime().maxNanos()).isEqualTo(50_000_000);
    assertThat(part.suspendLatency().maxNanos()).isEqualTo(12_000);
    assertThat(part.eraseWindowNanos()).isZero();
    assertThat(part.dialect()).isEqualTo(Part.Dialect.EARLY_ST);
    assertThat(part.features()).containsExactly(Feature.SILENT_OVERPROGRAM);
  }

  @Test
  void followsOtherFilesButNotInACircle(@TempDir Path folder) throws IOException {
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.writeString(parts.resolve("a.toml"), "like = 'b.toml'");
    Files.writeString(parts.resolve("b.toml"), LIKE + "endurance = 7");

    Part part = PartFile.resolve("parts\\a.toml", folder);
    assertThat(part.name()).isEqualTo("a");
    assertThat(part.endurance()).isEqualTo(7);

    Files.writeString(parts.resolve("b.toml"), "like = 'a.toml'");
    assertThatThrownBy(() -> PartFile.resolve("a.toml", parts)).hasMessageContaining("like itself");
  }

  @Test
  void tellsAWrongNameFromAMissingFile(@TempDir Path folder) {
    assertThatThrownBy(() -> PartFile.resolve("m29w320", folder))
        .hasMessageContaining("did you mean \"M29W320D");
    assertThatThrownBy(() -> PartFile.resolve("mine.toml", folder))
        .hasMessageContaining("there is no part file");
    assertThatThrownBy(() -> read("blocks = '4 x 4K'")).hasMessageContaining("or give maker_id");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          size = "1M"                            > :2: size: the blocks, 16 KiB
          blocks = "4K x 256"                    > :2: blocks: "4K x 256" is not a size
          blocks = "4 x 4,096"                   > ambiguous
          blocks = "999999999 x 4K"              > more blocks than the limit
          blocks = "257 x 1M"                    > limit of 256 MiB
          blocks = "4 x 4097"                    > positive and even
          blocks = []                            > at least one block
          blocks = "4 x 1000"                    > CFI cannot describe
          erase_time = ["2s", "1s"]              > :2: erase_time: the maximum is below
          erase_time_by_size = { 4K = "1s" }     > no block has this size
          unlock = [0x5555, 0x2AAA]              > do not fit the 11 decoded
          name = ""                              > :2: name: must have 1 to 64
          features = { endurance = 9 }           > :2: "endurance" belongs at the top
          erase_time_by_size = { name = "x" }    > :2: "name" belongs at the top
          features = { cif = true }              > did you mean "cfi"?
          """)
  void refusesAnInconsistentPart(String line, String message) {
    assertThatThrownBy(() -> read(LIKE + line))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Property(seed = "1", tries = 100)
  void aPrintedBlockMapComesBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Geometry geometry =
        Geometry.of(random.ints(1 + random.nextInt(30), 0, 3).map(i -> 64 << (5 * i)).toArray());

    assertThat(read("like = 'M29F200B'\nblocks = '" + geometry + "'").geometry())
        .isEqualTo(geometry);
  }

  @Property(seed = "2", tries = 400)
  void garbageGivesAPartOrAMessage(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    String[] values =
        ("0 -1 70 1e99 9223372036854775807 '' 'x' '4K' '2x' '9d' '3us' '4x4K+' [] [[]] [1,2] {}"
                + " {a=1} {64K=[]} ['1s','2s'] true 1979-05-27")
            .split(" ");
    String key = PartReader.KEYS.get(random.nextInt(PartReader.KEYS.size()));
    try {
      Part part = read(LIKE + key + " = " + values[random.nextInt(values.length)]);
      assertThat(part.eraseTime(0).maxNanos()).isPositive();
    } catch (InputException e) {
      assertThat(e).hasMessageContaining(".toml:");
    }
  }

  private static Part read(String text) throws IOException {
    Path file = Files.writeString(Files.createTempFile("part", ".toml"), text);
    try {
      return PartFile.resolve(file.toString(), Path.of(""));
    } finally {
      Files.delete(file);
    }
  }
}
