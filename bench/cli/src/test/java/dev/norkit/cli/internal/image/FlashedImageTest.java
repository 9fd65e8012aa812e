package dev.norkit.cli.internal.image;

import static dev.norkit.cli.Run.norkit;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.cli.Run;
import dev.norkit.fs.FlashFs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An image is programmed into the chip model, as a flashing tool would, and must then work. */
class FlashedImageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, 65536, 32768",
    "STM32F407, 16384, 49152",
    "STM32L476, 65536, 32768",
    "STM32H743, 131072, 262144",
    "nRF52840, 65536, 32768"
  })
  void whatMkfsAndPutBuildWorksOnThePart(String part, int offset, int size) throws IOException {
    Path image = folder.resolve("data.hex");
    Path note = Files.writeString(folder.resolve("note"), "from the host");

    succeed("mkfs", image, "--part", part, "--offset", offset, "--size", size, "--partition-only");
    succeed("put", image, note, "note");

    assertWorks(image, Parts.any(part), offset, size);
  }

  @Test
  void convertLeavesOutTheFreeSpaceOfARawImage() throws IOException {
    Path raw = folder.resolve("data.bin");
    Path image = folder.resolve("data.hex");
    Run mkfs = succeed("mkfs", raw, "--part", "STM32L476", "--size", "32K", "--partition-only");
    succeed("put", raw, Files.writeString(folder.resolve("note"), "from the host"), "note");

    succeed("convert", raw, image, "--part", "STM32L476", "--offset", "64K");

    assertThat(mkfs.err()).contains("uses up the free space");
    assertWorks(image, Parts.any("STM32L476"), 64 << 10, 32 << 10);
  }

  @Test
  void soDoesTheProviderOfJavaNio() throws IOException {
    Path image = folder.resolve("data.hex");
    Map<String, String> create = Map.of("create", "true", "part", "STM32L476", "size", "32K");
    FileSystems.newFileSystem(URI.create("norkit:" + image.toUri()), create).close();
    try (FileSystem reopened = FileSystems.newFileSystem(image)) {
      Files.writeString(reopened.getPath("note"), "from the host");
    }

    assertWorks(image, Parts.any("STM32L476"), 0, 32 << 10);
  }

  private static void assertWorks(Path image, FlashPart part, int offset, int size)
      throws IOException {
    FlashChip chip = FlashChip.builder(part).build();
    program(image, chip.flash());
    chip.powerCycle();

    Flash volume = chip.flash().partition(offset, size);
    FlashFs fs = FlashFs.mount(volume);
    for (int i = 0; i < 2 * size / 1000; i++) {
      fs.writeFile("busy", ImageFixture.random(i, 1000));
    }

    assertThat(new String(fs.readFile("note"), UTF_8)).isEqualTo("from the host");
    assertThat(fs.volume().check().damage()).isEmpty();
    assertThat(fs.volume().stats().retiredBlocks()).isEmpty();
    assertThat(chip.mistakes()).isEmpty();
  }

  /** Writes every byte that the records hold, FF included, and no other. */
  private static void program(Path hex, Flash flash) throws IOException {
    int base = 0;
    byte[] run = new byte[Math.max(flash.writeUnit(), 16)];
    int runStart = 0;
    int runLength = 0;
    for (String line : Files.readAllLines(hex)) {
      byte[] record = HexFormat.of().parseHex(line.substring(1));
      if (record[3] == 4) {
        base = Integer.parseInt(line.substring(9, 13), 16) << 16;
      } else if (record[3] == 0) {
        int address = base + Integer.parseInt(line.substring(3, 7), 16);
        runStart = runLength == 0 ? address : runStart;
        assertThat(address).as("no write unit is given in part").isEqualTo(runStart + runLength);
        System.arraycopy(record, 4, run, runLength, record[0]);
        runLength += record[0];
        if (runLength % flash.writeUnit() == 0) {
          flash.program(runStart, run, 0, runLength);
          runLength = 0;
        }
      }
    }
  }

  private static Run succeed(Object... args) {
    Run run = norkit(args);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }
}
