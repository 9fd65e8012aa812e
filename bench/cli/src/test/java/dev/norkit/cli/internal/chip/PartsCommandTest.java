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

class PartsCommandTest {
  @Test
  void listsTheTenParts() throws IOException {
    assertThat(norkit("parts").out())
        .containsPattern("M29F200T +256 KiB +7 +top +20 us +1 s +20 00D3");
    assertThat(norkit("parts", "--json").json().get("parts")).hasSize(10);
  }

  @Test
  void listsTheOtherFamiliesUnderKeysOfTheirOwn() throws IOException {
    JsonNode lists = norkit("parts", "--json").json();

    assertThat(lists.at("/spiParts/0/jedecId").asInt()).isEqualTo(0xEF4016);
    assertThat(lists.get("mcuParts").findValuesAsText("writeUnit"))
        .containsExactly("1", "8", "32", "4");
    assertThat(norkit("parts").out())
        .containsPattern("GD25Q32C +4 MiB +1024 +104 MHz +600 us +50 ms +C8 40 16")
        .containsPattern("STM32L476 +1 MiB +512 +8 B, ECC .* refused");
    assertThat(norkit("parts", "w25q32jv").out()).containsPattern("erase 64 KiB +150 ms");
    assertThat(norkit("parts", "nrf52840", "--json").json().at("/mcuParts/0/rewrite").asText())
        .isEqualTo("twice");
  }

  @Test
  void drawsABlockMapWithItsTimes() {
    assertThat(norkit("parts", "m29f200t").out())
        .containsPattern("0-2 +0x000000-0x02FFFF +3 x 64 KiB +#{16} +1 s")
        .containsPattern("4-5 +0x038000-0x03BFFF +2 x 8 KiB +## +500 ms");
  }

  @Test
  void showsAPartFile(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("a.toml"), "like='EN29F800B'\nblocks='8x4K'");

    JsonNode part = norkit("parts", file, "--json").json().at("/parts/0");

    assertThat(part.get("sizeBytes").asInt()).isEqualTo(32_768);
    assertThat(part.at("/regions/0/eraseNanos/max").asLong()).isEqualTo(8_000_000_000L);
  }

  @Test
  void aMisalignedPartitionIsAFinding() throws IOException {
    Run run = norkit("parts", "M29W800AB", "--mtdparts", "nor:20k(bo\u001Bot),-@64k(data)");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out())
        .contains("\"bo\\x1Bot\" ends at 0x5000", "boundaries are 0x4000 and 0x6000")
        .doesNotContain("\u001B", "Every partition");
  }

  @Test
  void overlapIsLegal() throws IOException {
    String two = "nand:-(x);nor:1m(all),64k@64k(env)ro";
    Run run = norkit("parts", "M29W800AB", "--mtdparts", two, "--mtd-id", "nor");
    Run json = norkit("parts", "M29W800AB", "--mtdparts", two, "--mtd-id", "nor", "--json");

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("\"env\" overlaps \"all\"");
    assertThat(json.json().at("/parts/0/partitions/1/offset").asInt()).isEqualTo(65_536);
  }
}
