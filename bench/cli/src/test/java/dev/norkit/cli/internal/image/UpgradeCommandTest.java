package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.cli.Run;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UpgradeCommandTest extends ImageFixture {
  static List<Path> storedVolumes() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../../fs/src/test/resources/volumes/format-1"))) {
      return files.filter(file -> file.toString().endsWith(".gz")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("storedVolumes")
  void aStoredVolumeKeepsItsContentsAndWearOrIsUnchanged(Path stored) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(stored))) {
      Files.copy(in, image);
    }
    byte[] bytes = bytes();
    JsonNode before = succeed("fsck", "--json").json().at("/volumes/0");
    succeed("extract", folder.resolve("before"));

    Run upgrade = run("upgrade");

    if (upgrade.status() != 0) {
      assertThat(stored.getFileName().toString()).matches(".*(full|sectors).*");
      refuse(1, "does not fit in format 2", "upgrade");
      assertThat(image).hasBinaryContent(bytes);
      return;
    }
    JsonNode after = succeed("fsck", "--json").json().at("/volumes/0");
    succeed("extract", folder.resolve("after"));
    assertThat(before.get("formatVersion").asInt()).isEqualTo(1);
    assertThat(after.get("formatVersion").asInt()).isEqualTo(2);
    assertThat(after.get("entries")).isEqualTo(before.get("entries"));
    assertThat(contents(folder.resolve("after"))).isEqualTo(contents(folder.resolve("before")));
    for (int block = 0; block < before.get("blocks").size(); block++) {
      String count = "/blocks/" + block + "/eraseCount";
      assertThat(after.at(count).asInt()).isGreaterThanOrEqualTo(before.at(count).asInt());
    }
  }

  @Test
  void itTouchesOneVolumeAndOnlyOnce() throws IOException {
    succeed("mkfs", "--format", 1, "--size", "32K", "--store", "--from", tree.resolve("etc"));
    succeed("mkfs", "--format", 1, "--offset", "64K", "--from", tree);
    byte[] store = Arrays.copyOf(bytes(), 64 << 10);

    assertThat(succeed("upgrade", "--offset", "64K").out()).contains("is now format 2");

    byte[] once = bytes();
    assertThat(once).startsWith(store);
    assertThat(succeed("ls", "-l").out()).startsWith("filesystem of 192 KiB at 0x10000, format 2");
    assertThat(succeed("ls", "--json", "--offset", 0).json().get("formatVersion").asInt()).isOne();
    assertThat(succeed("fsck").out()).contains("; format 1", "; format 2");
    assertThat(succeed("upgrade").out()).contains("format 2 already");
    assertThat(image).hasBinaryContent(once);
  }

  @Test
  void damageIsRefusedUntilTheFileIsRemoved() throws IOException {
    succeed("mkfs", "--format", 1, "--from", tree);
    byte[] damaged = bytes();
    damaged[locate(FONT, 30_100)] ^= 4;
    Files.write(image, damaged);

    refuse(1, "is damaged, and is unchanged: /font 100%.bin", "upgrade");

    succeed("rm", "font 100%.bin");
    succeed("upgrade");
    assertThat(succeed("cat", "etc/motd").out()).isEqualTo("hello\n");
  }

  @Test
  void format1IsRefusedWhereItIsUnsafe() {
    Run run = Run.norkit("mkfs", image, "--part", "W25Q32JV", "--size", "64K", "--format", 1);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("use format 2");
    assertThat(image).doesNotExist();
  }
}
