package dev.norkit.ftl;

import static dev.norkit.ftl.Rigs.bytes;
import static dev.norkit.ftl.SectorDevice.SECTOR_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.PowerCut;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SectorDeviceTest {
  private final Chip chip = Rigs.chip("M29W800AB");
  private SectorDevice disk = SectorDevice.format(chip.flash());

  @TempDir Path directory;

  private byte[] read(int sector, int count) {
    byte[] bytes = new byte[count * SECTOR_BYTES];
    disk.read(sector, count, bytes, 0);
    return bytes;
  }

  @Test
  void unwrittenAndTrimmedSectorsReadAsZeros() {
    byte[] expected = bytes(1, 5 * SECTOR_BYTES);
    disk.write(10, 4, expected, 0);
    disk.trim(11, 2);
    disk.sync();
    Arrays.fill(expected, SECTOR_BYTES, 3 * SECTOR_BYTES, (byte) 0);
    Arrays.fill(expected, 4 * SECTOR_BYTES, 5 * SECTOR_BYTES, (byte) 0);
    chip.powerCycle();
    disk = SectorDevice.mount(chip.flash());
    assertThat(read(10, 5)).isEqualTo(expected);
    assertThatThrownBy(() -> read(disk.sectorCount(), 1))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void aFullDiskTakesWritesForEver() {
    assertThat(disk.sectorCount() * SECTOR_BYTES).isGreaterThan(960 * 1024 * 3 / 4);
    byte[] model = bytes(1, disk.sectorCount() * SECTOR_BYTES);
    disk.write(0, disk.sectorCount(), model, 0);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 10_000; i++) {
      int sector = random.nextInt(disk.sectorCount());
      System.arraycopy(bytes(i, SECTOR_BYTES), 0, model, sector * SECTOR_BYTES, SECTOR_BYTES);
      disk.write(sector, 1, model, sector * SECTOR_BYTES);
    }
    assertThat(read(0, disk.sectorCount())).isEqualTo(model);
  }

  @Test
  void aFatVolumeSurvivesChurnAndCuts() throws Exception {
    for (String tool : List.of("mkfs.vfat", "fsck.vfat", "mcopy")) {
      assumeTrue(locate(tool).isPresent(), tool + " is missing: install dosfstools and mtools");
    }
    Path image = directory.resolve("fat.img");
    Files.write(image, new byte[disk.sectorCount() * SECTOR_BYTES]);
    run("mkfs.vfat", "fat.img");
    SplittableRandom random = new SplittableRandom(1);
    int cuts = 0;
    for (int round = 0; round < 40; round++) {
      Files.write(directory.resolve("in"), bytes(round, 60_000 + 1000 * round));
      run("mcopy", "-o", "-i", "fat.img", "in", "::file" + round % 6);
      cuts += copyChangedSectors(Files.readAllBytes(image), random);
      Files.write(image, read(0, disk.sectorCount()));
    }
    assertThat(cuts).isGreaterThan(40);
    assertThat(Rigs.erases(chip)).isGreaterThan(3 * 19);
    assertThat(run("fsck.vfat", "-n", "fat.img")).contains("6 files");
    for (int round = 34; round < 40; round++) {
      run("mcopy", "-o", "-i", "fat.img", "::file" + round % 6, "out");
      assertThat(directory.resolve("out")).hasBinaryContent(bytes(round, 60_000 + 1000 * round));
    }
  }

  /** After a cut it goes on with the sector in flight, so a sector that was lost stays lost. */
  private int copyChangedSectors(byte[] wanted, SplittableRandom random) {
    byte[] before = read(0, disk.sectorCount());
    int cuts = 0;
    chip.cutAt(chip.cutPoints() + random.nextInt(20_000));
    for (int at = 0; at < wanted.length; ) {
      byte[] old = Arrays.copyOfRange(before, at, at + SECTOR_BYTES);
      byte[] next = Arrays.copyOfRange(wanted, at, at + SECTOR_BYTES);
      try {
        if (!Arrays.equals(old, next)) {
          disk.write(at / SECTOR_BYTES, 1, next, 0);
        }
        at += SECTOR_BYTES;
      } catch (PowerCut cut) {
        cuts++;
        chip.powerOn();
        disk = SectorDevice.mount(chip.flash());
        assertThat(read(at / SECTOR_BYTES, 1)).isIn(old, next);
        chip.cutAt(chip.cutPoints() + random.nextInt(40_000));
      }
    }
    return cuts;
  }

  private static Optional<Path> locate(String tool) {
    String path = System.getenv("PATH") + File.pathSeparator + "/usr/sbin";
    return Arrays.stream(path.split(File.pathSeparator))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  private String run(String tool, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.add(0, locate(tool).orElseThrow().toString());
    ProcessBuilder builder = new ProcessBuilder(command).directory(directory.toFile());
    builder.environment().put("MTOOLS_SKIP_CHECK", "1");
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
