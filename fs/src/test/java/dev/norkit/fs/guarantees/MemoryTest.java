package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.real;
import static dev.norkit.fs.guarantees.Rigs.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** RAM is a budget that the user sets, whatever the volume holds. */
class MemoryTest {
  private static final int JAVA_OVERHEAD = 24 * KIB;

  @Test
  void theHeapIsTheSameWith200FilesAnd20000() throws ReflectiveOperationException {
    FlashChip chip = real("W25Q32JV");
    long few = 0;
    FlashFs fs = FlashFs.format(chip.flash());
    for (int i = 0; i < 20_000; i++) {
      few = i == 200 ? Heap.bytesOf(fs, chip.flash()) : few;
      if (i % 100 == 0) {
        fs.mkdir("d" + i / 100);
      }
      fs.writeFile(path(i), bytes(i, 8));
    }
    long many = Heap.bytesOf(fs, chip.flash());
    report("heap with 200 files", few);
    report("heap with 20,000 files", many);
    assertThat(many).isBetween(few - 256, few + 256).isLessThan(16 * KIB + JAVA_OVERHEAD);

    for (int budget : new int[] {4 * KIB, 16 * KIB, 256 * KIB}) {
      chip.powerCycle();
      fs = FlashFs.mount(chip.flash(), VolumeOptions.DEFAULT.withRamBytes(budget));
      for (int i = 0; i < 20_000; i += 97) {
        assertThat(fs.readFile(path(i))).isEqualTo(bytes(i, 8));
        fs.writeFile(path(i), bytes(i, 8));
      }
      long heap = Heap.bytesOf(fs, chip.flash());
      report("heap at a budget of " + budget, heap);
      assertThat(heap).isBetween(budget / 2L, (long) budget + JAVA_OVERHEAD);
    }
  }

  private static String path(int number) {
    return "d" + number / 100 + "/f" + number;
  }

  @Test
  void anOpenFilesUnsyncedChangesLiveOnFlash() throws ReflectiveOperationException {
    FlashChip chip = real("W25Q32JV");
    Flash flash = chip.flash().partition(0, 1024 * KIB);
    FlashFs fs = FlashFs.format(flash, Subject.SMALLEST);
    FlashFile file = fs.open("log", OpenMode.CREATE);
    SplittableRandom random = new SplittableRandom(1);
    file.write(bytes(1, 200 * KIB));
    for (int i = 0; i < 2000; i++) {
      file.seek(random.nextInt(200 * KIB));
      file.write(bytes(i, 8));
    }
    long heap = Heap.bytesOf(file, flash);
    report("heap with an open file and 2,000 unsynced writes", heap);
    assertThat(heap).isLessThan(4 * KIB + JAVA_OVERHEAD);
  }

  @Test
  void aVolumeWrittenAtOneBudgetMountsAtAnyOther() {
    FlashChip chip = Chips.of(Kind.SPI, Geometry.uniform(64, 4 * KIB), 1);
    Store.format(chip.flash());
    int keys = 0;
    for (int budget : new int[] {1024 * KIB, 4 * KIB, 16 * KIB, 4 * KIB}) {
      VolumeOptions options = VolumeOptions.DEFAULT.withRamBytes(budget);
      chip.powerCycle();
      Store reader = Store.mountReadOnly(chip.flash(), options);
      assertThat(reader.keys()).hasSize(keys);
      for (int i = 0; i < keys; i++) {
        assertThat(reader.get("k" + i)).contains(bytes(i, 30));
      }
      Store writer = Store.mount(chip.flash(), options);
      for (int end = keys + 200; keys < end; keys++) {
        writer.put("k" + keys, bytes(keys, 30));
      }
    }
  }
}
