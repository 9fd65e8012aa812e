package dev.norkit.cli.internal.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.cli.Run;
import dev.norkit.ftl.SectorDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** ls, cat, put and rm, and how they find their volume. */
class ImageEditingTest extends ImageFixture {
  @ParameterizedTest
  @ValueSource(strings = {"chip.bin", "chip.hex", "chip.s19"})
  void putsListsAndRemoves(String name) throws IOException {
    image = folder.resolve(name);
    succeed("mkfs", "--offset", "64K", "--base", "0xFFFC0000");
    byte first = bytes()[0];

    succeed("put", tree.resolve("etc/motd"), "./a/b/c");
    succeed("put", tree.resolve("zeros"), "a");
    Run.withInput("piped", "put", image, "-", "/a/b/c");

    assertThat(succeed("ls", "a").out().lines()).containsExactly("  -  b/", "300  zeros");
    assertThat(succeed("cat", "a/b/c").out()).isEqualTo("piped");
    assertThat(succeed("ls", "-R", "--json").json().findValuesAsText("path"))
        .containsExactly("/a", "/a/b", "/a/b/c", "/a/zeros");
    succeed("rm", "-r", "a");
    assertThat(succeed("ls").out()).isEmpty();
    assertThat(bytes()).startsWith(first);
  }

  @Test
  void aRefusedCommandLeavesTheImageAlone() throws IOException {
    succeed("mkfs", "--from", tree);
    Path large = Files.write(folder.resolve("large"), random(1, 200_000));

    refuse(1, "does not fit", "put", large, "new/large");
    refuse(2, "is a directory", "put", tree, "x");
    refuse(2, "not . or ..", "put", tree.resolve("zeros"), "../x");
    refuse(2, "not a directory", "put", tree.resolve("zeros"), "zeros/x");
    refuse(2, "is not empty", "rm", "etc");
    refuse(2, "the root cannot be removed", "rm", "-r", "/");
    refuse(2, "/none: no such file", "rm", "none");
    refuse(2, "is a directory", "cat", "etc");
  }

  @Test
  void writersAtTheSameTimeLoseNothing() {
    succeed("mkfs");
    List<CompletableFuture<Run>> writers =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    CompletableFuture.supplyAsync(
                        () -> succeed("put", tree.resolve("zeros"), "file" + i),
                        task -> new Thread(task).start()))
            .toList();
    writers.forEach(CompletableFuture::join);

    assertThat(succeed("ls").out()).hasLineCount(6);
  }

  @Test
  void namesCannotSteerTheTerminal() {
    succeed("mkfs", "--store");
    succeed("put", tree.resolve("zeros"), "a\u001B[2J\n\u009Bb");

    assertThat(succeed("ls").out()).isEqualToIgnoringNewLines("300  a\\x1B[2J\\x0A\\x9Bb");
    assertThat(succeed("fsck").out()).contains("a\\x1B[2J").doesNotContain("\u001B");
  }

  @Test
  void takesTheOnlyFilesystemAndOtherwiseAsks() throws IOException {
    succeed("mkfs", "--offset", "16K", "--size", "16K", "--store", "--from", tree.resolve("etc"));
    succeed("mkfs", "--offset", "128K");
    succeed("put", tree.resolve("zeros"), "z");

    assertThat(succeed("ls").out()).contains("300  z");
    assertThat(succeed("cat", "--offset", "16K", "motd").out()).isEqualTo("hello\n");
    assertThat(succeed("fsck").out())
        .contains("store of 16 KiB", "6  motd", "filesystem of 128 KiB");

    succeed("mkfs", "--offset", "32K", "--size", "96K");
    refuse(2, "filesystem of 96 KiB at 0x8000, filesystem of 128 KiB at 0x20000", "rm", "z");
    refuse(2, "no volume starts at 0x1000", "ls", "--offset", "4K");
  }

  @Test
  void readsADumpThatRepeatsOrHasLostItsTrailingFf() throws IOException {
    succeed("mkfs", "--from", tree);
    byte[] chip = bytes();
    byte[] twice = Arrays.copyOf(chip, 2 * CHIP);
    System.arraycopy(chip, 0, twice, CHIP, CHIP);
    int end = IntStream.range(0, CHIP).filter(i -> chip[i] != -1).max().orElseThrow() + 1;

    for (byte[] dump : List.of(twice, Arrays.copyOf(chip, end))) {
      Files.write(image, dump);
      assertThat(succeed("cat", "font 100%.bin").bytes()).isEqualTo(FONT);
      succeed("fsck");
    }
  }

  @Test
  void anImageInsideAVolumeIsJustAFile() throws IOException {
    succeed("mkfs", "--offset", "16K", "--size", "16K");
    byte[] inner = Arrays.copyOfRange(bytes(), 0x4000, 0x8000);
    succeed("mkfs", "--force");
    succeed("put", Files.write(folder.resolve("inner"), inner), "/");

    assertThat(succeed("fsck", "--json").json().get("volumes")).hasSize(1);
    assertThat(succeed("cat", "inner").bytes()).isEqualTo(inner);
  }

  @Test
  void aSwappedDumpGetsAHintAndStaysSwapped() throws IOException {
    succeed("mkfs", "--from", tree, "--swap-bytes");
    refuse(2, "add --swap-bytes", "ls");
    Path plain = folder.resolve("plain.bin");
    assertThat(succeed("convert", plain, "--part", "M29F200B").err()).contains("--swap-bytes");

    succeed("rm", "zeros", "--swap-bytes");
    succeed("convert", plain, "--part", "M29F200B", "--swap-bytes");

    image = plain;
    assertThat(succeed("ls").out()).contains("nothing").doesNotContain("zeros");
    refuse(2, "leave out --swap-bytes", "ls", "--swap-bytes");
  }

  @Test
  void tellsBlankFromForeign() throws IOException {
    Files.write(image, new byte[] {-1, -1});
    refuse(2, "is blank", "ls");
    Files.write(image, random(1, 5000));
    refuse(2, "holds no norkit volume", "fsck");
  }

  @Test
  void aSectorDeviceIsOneReadOnlyFile() throws IOException {
    Chip chip = Chip.of(Parts.named("M29F200B"));
    SectorDevice disk = SectorDevice.format(chip.flash());
    disk.write(1, 2, FONT, 0);
    Files.write(image, chip.dump());

    byte[] sectors = succeed("cat", "disk.img").bytes();

    assertThat(sectors).hasSize(disk.sectorCount() * 512);
    assertThat(Arrays.copyOfRange(sectors, 512, 1536)).isEqualTo(Arrays.copyOf(FONT, 1024));
    refuse(2, "only a filesystem or a key-value store", "rm", "disk.img");
  }
}
