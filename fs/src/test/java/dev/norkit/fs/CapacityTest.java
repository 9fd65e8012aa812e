package dev.norkit.fs;

import static dev.norkit.fs.Rigs.KIB;
import static dev.norkit.fs.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Chip;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityTest {
  @ParameterizedTest
  @CsvSource({"1, 2048, 440", "1, 921600, 1", "2, 100, 6000", "2, 2048, 435", "2, 911360, 1"})
  void oneMibHoldsSoManyFilesAndMountsInFortyMilliseconds(int format, int size, int count) {
    Chip chip = Rigs.chip("M29W320DB");
    FlashFs fs =
        FlashFs.format(Rigs.standard(chip), VolumeOptions.DEFAULT.withFormatVersion(format));
    for (int i = 0; i < count; i++) {
      try (FlashFile file = fs.open("file" + i, OpenMode.CREATE)) {
        file.write(bytes(i, size));
      }
    }
    chip.powerCycle();
    long began = chip.nanos();
    FlashFs again = FlashFs.mount(Rigs.standard(chip));
    assertThat(chip.nanos() - began).isLessThan(40_000_000);
    for (int i = 0; i < count; i++) {
      assertThat(again.readFile("file" + i)).isEqualTo(bytes(i, size));
    }
  }

  @Test
  void promisedSpaceFitsInOneFileWrittenInSmallPieces() {
    for (Chip chip :
        new Chip[] {Rigs.chip("M29F200T"), Rigs.tiny(2, 8 * KIB), Rigs.tiny(64, 4 * KIB)}) {
      FlashFs fs = FlashFs.format(chip.flash());
      byte[] data = bytes(1, (int) fs.volume().freeBytes());
      try (FlashFile file = fs.open("n".repeat(255), OpenMode.CREATE)) {
        for (int at = 0; at < data.length; at += 77) {
          file.write(data, at, Math.min(77, data.length - at));
        }
      }
      assertThat(Rigs.reboot(chip).readFile("n".repeat(255))).isEqualTo(data);
    }
  }

  @Test
  void aFullVolumeStillRewritesTruncatesRenamesAndDeletes() {
    Chip chip = Rigs.chip("M29F200B");
    FlashFs fs = FlashFs.format(chip.flash());
    fs.writeFile("a", bytes(0, 8 * KIB));
    assertThat(fill(fs, 4 * KIB, 0) + fill(fs, 1, 100)).isGreaterThan(40);
    try (FlashFile file = fs.open("a", OpenMode.TRUNCATE)) {
      file.write(bytes(1, 8 * KIB));
    }
    fs.rename("a", "b");
    try (FlashFile file = fs.open("b", OpenMode.WRITE)) {
      file.truncate(8 * KIB - 1);
    }
    fs.delete("f0");
    assertThat(Rigs.reboot(chip).readFile("b")).isEqualTo(bytes(1, 8 * KIB - 1));
  }

  /** Writes files until refused, and counts them. */
  static int fill(FlashFs fs, int size, int firstNumber) {
    int count = 0;
    try {
      for (; ; count++) {
        fs.writeFile("f" + (firstNumber + count), bytes(count, size));
      }
    } catch (StorageException.Full full) {
      return count;
    }
  }

  /** Chip time and the RAM estimate are exact, so growth can be asserted on. */
  @Test
  void inFormat1TenTimesTheFilesTakeTenTimesTheTimeAndMemory() {
    double[] small = costs(16, 1200);
    double[] large = costs(160, 12_000);
    for (int i = 0; i < small.length; i++) {
      assertThat(large[i] / small[i]).isBetween(8.0, 12.0);
    }
  }

  private static double[] costs(int blocks, int files) {
    Chip chip = Rigs.tiny(blocks, 64 * KIB);
    FlashFs fs = FlashFs.format(chip.flash(), Rigs.FORMAT_1);
    long began = chip.nanos();
    for (int i = 0; i < files; i++) {
      fs.mkdirs("d" + i % 6);
      fs.writeFile("d" + i % 6 + "/f" + i, bytes(i, 500));
    }
    long written = chip.nanos();
    FlashFs again = Rigs.reboot(chip);
    long mounted = chip.nanos();
    assertThat(again.list("d0")).hasSize(files / 6);
    return new double[] {written - began, mounted - written, again.volume().stats().peakRamBytes()};
  }
}
