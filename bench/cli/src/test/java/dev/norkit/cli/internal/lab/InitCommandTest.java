package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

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
import org.junit.jupiter.params.provider.ValueSource;

class InitCommandTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "M29F200B",
        "M29W800AT",
        "W25Q32JV",
        "STM32F407",
        "STM32L476",
        "STM32H743",
        "nRF52840"
      })
  void aPartAloneGetsSettingsAndFilesThatRun(String part) throws IOException {
    assertThat(dataPartitions(norkit("init", "--part", part)))
        .containsExactly("settings store", "files fs");
  }

  @Test
  void anEspTableIsReadByItsTypes() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("my \"board\".csv"),
            """
            prefs,   data, nvs,      , 24K
            otadata, data, ota,      , 8K
            datalog, app,  ota_0,    , 1M
            web,     data, littlefs, , 256K
            fonts,   data, spiffs,   , 256K, readonly
            """);

    Run init = norkit("init", "--part", "W25Q32JV", "--table", table);

    assertThat(dataPartitions(init)).containsExactly("prefs store", "web fs");
    assertThat(init.out()).contains("# Left alone: otadata, datalog, fonts.");
  }

  @Test
  void otherTablesAreReadByTheirNames() throws IOException {
    String table = "nand:1m(all);nor:256(head),16k@16k(config),128k@64k(rootfs),-(storage)";

    Run init = norkit("init", "--part", "M29W800AB", "--table", table, "--device", "nor");

    assertThat(dataPartitions(init)).containsExactly("config store", "storage fs");
  }

  @Test
  void withNoTellingNameTheLastPartitionServes() throws IOException {
    Run init = norkit("init", "--part", "M29W800AB", "--table", "nor:512k(a),256k(b),-(c)ro");

    assertThat(dataPartitions(init)).containsExactly("b fs");
  }

  @Test
  void aTableThatSuitsNoScenarioIsRefused() {
    assertThat(norkit("init", "--part", "M29F200B", "--table", "nor:1m(data)").err())
        .contains("does not fit the M29F200B");
    assertThat(norkit("init", "--part", "M29F200B", "--table", "nor:16k(data)").err())
        .contains("no partition can hold data");
  }

  /** Saves the scenario in another folder, runs it, and returns each name with its layout. */
  private List<String> dataPartitions(Run init) throws IOException {
    assertThat(init.status()).as(init.err()).isZero();
    Path saved = Files.createDirectory(folder.resolve("saved")).resolve("product.toml");
    Run wear = norkit("wear", Files.write(saved, init.bytes()), "--ops", "200", "--json");
    assertThat(wear.status()).as(wear.err()).isZero();
    List<String> found = new ArrayList<>();
    for (JsonNode partition : wear.json().at("/runs/0/partitions")) {
      found.add(partition.get("name").asText() + " " + partition.get("layout").asText());
    }
    found.removeIf(partition -> partition.endsWith(" reserved"));
    return found;
  }
}
