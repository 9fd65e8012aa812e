package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResizeAndWipeTest extends ImageFixture {
  @ParameterizedTest
  @CsvSource({"W25Q32JV, data.bin", "STM32L476, data.hex", "nRF52840, data.srec"})
  void aVolumeGrowsAndShrinksWithItsData(String part, String name) throws IOException {
    image = folder.resolve(name);
    Run mkfs =
        Run.norkit(
            "mkfs", image, "--part", part, "--size", "128K", "--partition-only", "--from", tree);
    assertThat(mkfs.status()).as(mkfs.err()).isZero();

    for (int kib : new int[] {192, 112}) {
      succeed("resize", kib + "K", "--part", part);

      assertThat(succeed("fsck", "--json").json().at("/volumes/0/sizeBytes").asInt())
          .isEqualTo(kib << 10);
      Path out = folder.resolve("out" + kib);
      succeed("extract", out);
      assertThat(contents(out)).isEqualTo(contents(tree));
    }
    refuse(1, "does not fit in 64 KiB", "resize", "64K");
  }

  @Test
  void growingStopsAtOtherDataAndAtTheEndOfTheChip() throws IOException {
    succeed("mkfs", "--offset", "64K", "--size", "128K", "--from", tree.resolve("etc"));
    byte[] bytes = bytes();
    bytes[0x30010] = 0;
    Files.write(image, bytes);

    refuse(2, "there is data at 0x30010", "resize", "192K");
    refuse(2, "the chip lies from 0x0 to 0x40000", "resize", "256K", "--part", "M29F200B");
    refuse(2, "but the chip's", "resize", "192K", "--part", "W25Q32JV");
    refuse(2, "nearest boundaries", "resize", "100K");
    refuse(2, "cannot have 64 KiB", "resize", "64K");
    refuse(2, "256 MiB", "resize", "4G");

    assertThat(succeed("resize", "192K", "--force").err()).contains("--part checks that");
    assertThat(succeed("cat", "motd").out()).isEqualTo("hello\n");
  }

  @Test
  void aWipeLeavesNoTraceOfARemovedFile() throws IOException {
    succeed("mkfs", "--from", tree);
    succeed("rm", "etc/motd");
    assertThat(new String(bytes(), ISO_8859_1)).contains("hello", "motd");

    succeed("wipe");

    assertThat(new String(bytes(), ISO_8859_1)).doesNotContain("hello", "motd");
    assertThat(succeed("cat", "font 100%.bin").bytes()).isEqualTo(FONT);
    succeed("fsck");
  }

  @Test
  void format1MustBeUpgradedFirst() throws IOException {
    succeed("mkfs", "--format", 1);

    refuse(2, "run upgrade first", "resize", "128K");
    refuse(2, "run upgrade first", "wipe");
  }
}
