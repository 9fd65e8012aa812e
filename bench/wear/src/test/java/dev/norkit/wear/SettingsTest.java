package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.partition;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.InputException;
import dev.norkit.fs.FlashFs;
import dev.norkit.wear.layout.Layouts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Partition tables, and scenarios with one setting changed. */
class SettingsTest {
  private static final String WRITER =
      activity("rewrite", "1h", "partition='nvs'", "path='a'", "size=4");

  @TempDir Path directory;

  @Test
  void aTablePlacesThePartitionsByNameAndReservesTheRest() throws IOException {
    assertThat(places(withTable("")))
        .containsExactly("nvs store 9000 6000", "factory reserved 10000 100000");
    assertThatThrownBy(() -> withTable("device = 'other'"))
        .hasMessageContaining("t.toml:3: device: ");
    assertThatThrownBy(() -> withTable("mtdparts = 'a:1m(nvs)'"))
        .hasMessageContaining("keep one of them");
  }

  @Test
  void aPartitionThatGrowsMovesOnlyThoseInItsWay() throws IOException {
    Scenario scenario = withTable("");
    assertThat(places(scenario.with("NVS.size", "8K")))
        .containsExactly("nvs store 9000 2000", "factory reserved 10000 100000");
    assertThat(places(scenario.with("nvs.size", "64K")))
        .containsExactly("nvs store 9000 10000", "factory reserved 19000 100000");
  }

  @Test
  void theRestFollowsThePartAndThePartitionBeforeIt() throws IOException {
    Scenario scenario =
        Scenario.parse(
            "t",
            "part = 'W25Q32JV'\n"
                + partition("nvs", "64K", "store")
                + partition("data", "rest", "fs")
                + WRITER);
    assertThat(places(scenario.with("part", "w25q128jv").with("nvs.size", "8K")))
        .containsExactly("nvs store 0 2000", "data fs 2000 FFE000");
  }

  @Test
  void ramAndFormatReachTheVolumeAndOutlastAChangeOfLayout() throws IOException {
    String toml =
        "part = 'M29W800AT'\n" + partition("nvs", "256K", "store") + "ram = '5K'\n" + WRITER;
    Scenario scenario = Scenario.parse("t", toml);
    assertThat(ramBytes(scenario)).isLessThanOrEqualTo(5 << 10);
    assertThat(ramBytes(scenario.with("nvs.ram", "32K"))).isGreaterThan(16 << 10);
    try (Simulation old =
        new Simulation(scenario.with("nvs.format", "1").withLayout(Layouts.named("fs")), true)) {
      assertThat(FlashFs.mount(old.chip().flash().partition(0, 256 << 10)).volume().formatVersion())
          .isEqualTo(1);
    }
    assertThatThrownBy(() -> Scenario.parse("t", toml.replace("store", "in-place")))
        .hasMessageContaining("t:6: ram: is only for");
  }

  private static long ramBytes(Scenario scenario) {
    return new Lab().operations(1).run(scenario).partitions().get(0).ramBytes();
  }

  @ParameterizedTest
  @CsvSource({
    "nvs.size, 10K, inside the block",
    "nvs.size, 4K, needs at least 2 blocks",
    "nvs.size, 4M, has no room",
    "nvs.size, big, 'nvs.size=big: '",
    "nvs.sise, 8K, '\"nvs.size\"'",
    "part, M29W320DB, inside the block",
    "part, W25Q32, W25Q32",
    "nvs.ram, 1K, 4 KiB at least",
    "nvs.format, 1, only on parallel NOR",
    "nvs.format, new, is no format"
  })
  void aChangeThatCannotWorkIsRefusedWithItsCause(String key, String value, String cause) {
    assertThatThrownBy(() -> withTable("").with(key, value))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"'100k'", "'100K cycles'", "'0.1M'", "'100,000'", "'100 000'", "100_000", "1e5"})
  void aCountIsReadAsPeopleWriteIt(String count) throws IOException {
    assertThat(withTable("endurance = " + count).product().chipSpec().ratedCycles())
        .isEqualTo(100_000);
  }

  private Scenario withTable(String setting) throws IOException {
    Files.writeString(
        directory.resolve("p.csv"),
        "nvs, data, nvs, 0x9000, 0x6000\nfactory, app, factory, 0x10000, 1M\n");
    String toml =
        "part = 'W25Q32JV'\npartition_table = 'p.csv'\n"
            + setting
            + "\n[[partition]]\nname = 'nvs'\nlayout = 'store'\n"
            + WRITER;
    return Scenario.read(Files.writeString(directory.resolve("t.toml"), toml));
  }

  private static List<String> places(Scenario scenario) {
    return scenario.product().partitions().stream()
        .map(p -> "%s %s %X %X".formatted(p.name(), p.layoutName(), p.offset(), p.sizeBytes()))
        .toList();
  }
}
