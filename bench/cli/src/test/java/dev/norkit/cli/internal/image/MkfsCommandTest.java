package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.fs.FlashFs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MkfsCommandTest extends ImageFixture {
  @ParameterizedTest
  @ValueSource(strings = {"chip.bin", "chip.hex", "chip.srec"})
  void aTreeComesBackFromEachFormat(String name) throws IOException {
    image = folder.resolve(name);
    succeed("mkfs", "--from", tree, "--base", "0x60000000");

    succeed("extract", folder.resolve("out"));

    assertThat(contents(folder.resolve("out"))).isEqualTo(contents(tree));
  }

  @Test
  void aProgrammedChipMountsItAndFreeSpaceIsErased() throws IOException {
    succeed("mkfs", "--from", tree);
    byte[] bytes = bytes();
    Chip chip = Chip.of(Parts.named("M29F200B"));
    chip.load(0, bytes);

    assertThat(FlashFs.mount(chip.flash()).readFile("font 100%.bin")).isEqualTo(FONT);
    assertThat(bytes).hasSize(CHIP);
    assertThat(IntStream.range(0, CHIP).filter(i -> bytes[i] != -1).count())
        .isLessThan(FONT.length + 3000);
  }

  @Test
  void theSameTreeGivesTheSameBytesOverAnything() throws IOException {
    image = tree.resolve("inside.bin");
    succeed("mkfs", "--from", tree);
    byte[] first = bytes();
    Files.delete(tree.resolve("font 100%.bin"));
    Files.setLastModifiedTime(
        Files.write(tree.resolve("font 100%.bin"), FONT), FileTime.fromMillis(0));

    succeed("mkfs", "--from", tree, "--force");
    assertThat(image).hasBinaryContent(first);

    Files.write(image, random(2, CHIP));
    succeed("mkfs", "--from", tree, "--force");
    assertThat(image).hasBinaryContent(first);
  }

  @Test
  void keepsTheEraseCountsOfAUsedChip() throws IOException {
    Chip chip = Chip.of(Parts.named("M29F200B"));
    FlashFs fs = FlashFs.format(chip.flash());
    IntStream.range(0, 20).forEach(i -> fs.writeFile("a", FONT));
    fs.volume().maintain(Long.MAX_VALUE);
    List<Integer> before = fs.volume().stats().eraseCounts();
    Files.write(image, chip.dump());

    succeed("mkfs", "--force");

    assertThat(run("fsck", "--json").json().at("/volumes/0/blocks/6/eraseCount").asInt())
        .isGreaterThanOrEqualTo(before.get(6))
        .isGreaterThan(2);
  }

  @Test
  void needsForceOverDataAndChangesNothingOutside() throws IOException {
    byte[] firmware = random(3, CHIP);
    Files.write(image, firmware);
    refuse(2, "holds data at 0x4000", "mkfs", "--offset", "16K", "--size", "16K");

    succeed("mkfs", "--offset", "16K", "--size", "16K", "--force");

    assertThat(Arrays.mismatch(bytes(), firmware)).isEqualTo(0x4000);
    assertThat(Arrays.equals(bytes(), 0x8000, CHIP, firmware, 0x8000, CHIP)).isTrue();
  }

  @Test
  void aSmallVolumeIsFoundAmongTheRemainsOfALargeOne() {
    succeed("mkfs", "--from", tree);

    succeed("mkfs", "--size", "32K", "--force", "--from", tree.resolve("etc"));

    assertThat(succeed("cat", "motd").out()).isEqualTo("hello\n");
  }

  @Test
  void doesNotMixByteOrders() throws IOException {
    succeed("mkfs", "--size", "32K", "--swap-bytes");

    refuse(2, "add --swap-bytes", "mkfs", "--offset", "64K");
    succeed("mkfs", "--offset", "64K", "--swap-bytes");
  }

  @Test
  void goesBehindABootLoaderWithoutForce() throws IOException {
    byte[] loader = random(4, 5000);
    Files.write(image, loader);

    succeed("mkfs", "--offset", "64K");

    assertThat(bytes()).hasSize(CHIP).startsWith(loader);
  }

  @Test
  void refusesABadRangeOrATreeThatDoesNotFit() throws IOException {
    succeed("mkfs");

    refuse(2, "nearest boundaries are 0x4000 and 0x6000", "mkfs", "--offset", "20K");
    refuse(2, "which ends at 0x40000", "mkfs", "--offset", "4G");
    refuse(2, "two or more blocks", "mkfs", "--size", "16K", "--force");
    refuse(2, "no such file or directory", "mkfs", "--from", folder.resolve("none"));
    refuse(1, "more than the volume's 64 KiB", "mkfs", "--size", "64K", "--from", tree, "--force");
    refuse(1, "full at font", "mkfs", "--offset", "128K", "--from", tree, "--force");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void followsLinksButNotInACircle() throws IOException {
    Files.createSymbolicLink(tree.resolve("link"), Path.of("etc/motd"));
    succeed("mkfs", "--from", tree);
    assertThat(succeed("cat", "link").out()).isEqualTo("hello\n");

    Files.createSymbolicLink(tree.resolve("etc/up"), Path.of(".."));
    refuse(2, "is a link to a directory that holds it", "mkfs", "--from", tree, "--force");
  }
}
