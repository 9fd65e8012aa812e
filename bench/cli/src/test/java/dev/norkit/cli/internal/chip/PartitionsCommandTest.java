package dev.norkit.cli.internal.chip;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionsCommandTest {
  private static final String TWO_CHIPS = "nor:256(head)ro,-@64k(data);spi:1m(fonts)";

  @Test
  void aFileIsListedAsTextOrJson(@TempDir Path folder) throws IOException {
    Path table = Files.writeString(folder.resolve("t.csv"), "prefs,data,nvs,,24K\n");

    assertThat(norkit("partitions", table).out()).contains("prefs      0x009000  24 KiB  data/nvs");
    JsonNode row = norkit("partitions", table, "--json").json().at("/devices/0/partitions/0");
    assertThat(row.get("name").asText()).isEqualTo("prefs");
    assertThat(row.get("offset").asInt()).isEqualTo(0x9000);
    assertThat(row.get("size").asInt()).isEqualTo(24 << 10);
  }

  @Test
  void theRestHasASizeOnlyOnAPart() throws IOException {
    String size = "/devices/0/partitions/1/size";

    assertThat(norkit("partitions", TWO_CHIPS, "--json").json().at(size).isNull()).isTrue();
    Run run = norkit("partitions", TWO_CHIPS, "--json", "--device", "nor", "--part", "M29F200B");
    assertThat(run.json().at(size).asInt()).isEqualTo(192 << 10);
  }

  @Test
  void onlyAReadOnlyPartitionMayCutABlock() {
    Run readOnly = norkit("partitions", "nor:256(head)ro", "--part", "M29F200B");
    Run writable = norkit("partitions", "nor:256(head)", "--part", "M29F200B");

    assertThat(readOnly.status()).isZero();
    assertThat(readOnly.out()).contains("note: \"head\" ends at 0x100");
    assertThat(writable.status()).isEqualTo(1);
    assertThat(writable.out()).contains("error: \"head\" ends at 0x100");
    assertThat(norkit("partitions", "nor:1m(big)ro", "--part", "M29F200B").status()).isEqualTo(1);
  }

  @Test
  void aPartitionPastTheChipIsNamedAsOutside() {
    Run run = norkit("parts", "M29F200B", "--mtdparts", "nor:256k(all),64k(more)");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).containsPattern("more +0x040000 +- +outside the chip");
  }

  @Test
  void aPartNeedsOneDevice() {
    Run run = norkit("partitions", TWO_CHIPS, "--part", "M29F200B");

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("--device", "nor, spi");
  }
}
