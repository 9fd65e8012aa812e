package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** What mkfs takes from a partition table and from the host's files, and what part it writes. */
class MkfsPlacementTest extends ImageFixture {
  private static final String TABLE = "nor:64k(boot)ro,-(files)";

  @Test
  void aTableGivesTheSamePlaceAsNumbers() throws IOException {
    succeed("mkfs", "--offset", "64K", "--from", tree);
    byte[] byNumbers = bytes();
    Files.delete(image);
    Path table = Files.writeString(folder.resolve("t.csv"), "files,data,spiffs,0x10000,192K");

    succeed("mkfs", "--table", table, "--partition", "Files", "--from", tree);

    assertThat(image).hasBinaryContent(byNumbers);
  }

  @Test
  void aPartitionAloneIsItsPartOfTheWholeChip() throws IOException {
    succeed("mkfs", "--offset", "64K", "--from", tree);
    byte[] whole = bytes();
    refuse(
        2, "larger than the partition", "mkfs", "--offset", "64K", "--partition-only", "--force");
    Files.delete(image);

    succeed("mkfs", "--table", TABLE, "--partition", "files", "--from", tree, "--partition-only");

    assertThat(image).hasBinaryContent(Arrays.copyOfRange(whole, 64 << 10, CHIP));
    assertThat(succeed("cat", "/etc/motd").out()).isEqualTo("hello\n");
  }

  @Test
  void recordsOfAPartitionAloneCarryItsAddress() throws IOException {
    image = folder.resolve("files.hex");

    succeed("mkfs", "--offset", "64K", "--base", "0x08000000", "--partition-only");

    assertThat(Files.readAllLines(image).get(0)).isEqualTo(":020000040801F1");
    assertThat(succeed("fsck", "--json").json().at("/volumes/0/offset").asInt())
        .isEqualTo(0x08010000);
  }

  @Test
  void aPlaceThatIsUnclearOrCutsABlockIsRefused() throws IOException {
    succeed("mkfs");

    refuse(2, "one of boot, files", "mkfs", "--table", TABLE);
    refuse(2, "did you mean \"files\"", "mkfs", "--table", TABLE, "--partition", "file");
    refuse(2, "leave those out", "mkfs", "--table", TABLE, "--partition", "files", "--size", "64K");
    refuse(2, "--table, which is missing", "mkfs", "--partition", "files");
    refuse(2, "inside a block", "mkfs", "--table", "nor:100k(a)", "--partition", "a");
  }

  @Test
  void timesGoInAndComeOutAgainWhenAsked() throws IOException {
    FileTime time = FileTime.from(Instant.parse("2020-02-02T20:20:20.202Z"));
    Path extra = Files.writeString(folder.resolve("extra"), "more");
    for (Path path : Arrays.asList(tree.resolve("etc/motd"), tree.resolve("etc"), extra)) {
      Files.setLastModifiedTime(path, time);
    }

    succeed("mkfs", "--from", tree, "--keep-times");
    succeed("put", extra, "/etc/", "--keep-times");
    succeed("extract", folder.resolve("out"));

    for (String name : Arrays.asList("etc", "etc/motd", "etc/extra")) {
      assertThat(Files.getLastModifiedTime(folder.resolve("out/" + name))).as(name).isEqualTo(time);
    }
    refuse(2, "filesystem", "mkfs", "--from", tree, "--keep-times", "--store", "--force");
  }
}
