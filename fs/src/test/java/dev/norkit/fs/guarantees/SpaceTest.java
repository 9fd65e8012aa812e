package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.largeBlocks;
import static dev.norkit.fs.guarantees.Rigs.real;
import static dev.norkit.fs.guarantees.Rigs.report;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.OpenMode;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Space follows the live bytes, free space can be trusted, and a full volume is never stuck. */
class SpaceTest {
  private final FlashChip chip = real("M29W320DB");
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({"4, 2", "32, 3", "64, 4"})
  void syncedAppendsReach85PercentOfTheFreeBytes(int length, int blocks) {
    FlashFs fs = FlashFs.format(largeBlocks(chip, blocks));
    long free = fs.volume().freeBytes();
    byte[] data = bytes(1, blocks * 64 * KIB);
    FlashFile file = fs.open("log", OpenMode.CREATE, OpenMode.APPEND);
    int size = length * untilFull(i -> append(file, data, i * length, length));
    file.close();
    report("percent of the free bytes reached by appends of " + length, 100.0 * size / free);
    assertThat(100.0 * size / free).isGreaterThanOrEqualTo(85);
    assertThat(Arrays.equals(fs.readFile("log"), Arrays.copyOf(data, size))).isTrue();
  }

  @ParameterizedTest
  @Tag("campaign")
  @ValueSource(ints = {4, 7, 32, 64})
  void syncedAppendsOfAnySizeFillAMebibyte(int length) {
    syncedAppendsReach85PercentOfTheFreeBytes(length, 16);
  }

  private static void append(FlashFile file, byte[] data, int offset, int length) {
    file.write(data, offset, length);
    file.sync();
  }

  @Test
  void smallOverwritesNeverFillTheVolume() {
    overwrite(4, 80 * KIB, 6000);
  }

  @Test
  @Tag("campaign")
  void aHundredThousandSmallOverwritesNeverFillAMebibyte() {
    overwrite(16, 400 * KIB, 100_000);
  }

  private void overwrite(int blocks, int size, int times) {
    FlashFs fs = FlashFs.format(largeBlocks(chip, blocks));
    byte[] model = bytes(1, size);
    fs.writeFile("table", model);
    try (FlashFile file = fs.open("table", OpenMode.WRITE)) {
      for (int i = 0; i < times; i++) {
        int at = random.nextInt(size - 8);
        System.arraycopy(bytes(i, 8), 0, model, at, 8);
        file.seek(at);
        append(file, model, at, 8);
      }
    }
    chip.powerCycle();
    byte[] found = FlashFs.mount(largeBlocks(chip, blocks)).readFile("table");
    assertThat(Arrays.equals(found, model)).isTrue();
  }

  @Test
  void aVolumeFullOfSmallFilesTakesSameSizeUpdatesAndDeletes() {
    FlashFs fs = FlashFs.format(largeBlocks(chip, 16));
    int files = untilFull(i -> fs.writeFile("f" + i, bytes(i, 100)));
    report("files of 100 B in 1 MiB", files);
    assertThat(files).isGreaterThanOrEqualTo(6000);
    for (int i = 0; i < files; i += 23) {
      fs.writeFile("f" + i, bytes(-i, 100));
    }
    for (int i = 1; i < files; i += 23) {
      fs.delete("f" + i);
    }
    assertThat(untilFull(i -> fs.writeFile("g" + i, bytes(i, 100)))).isGreaterThan(files / 25);
    for (int i = 0; i < files; i += 23) {
      assertThat(fs.readFile("f" + i)).isEqualTo(bytes(-i, 100));
    }
  }

  @Test
  void aMebibyteHolds435FilesOf2KibOrOneOf890Kib() {
    FlashFs fs = FlashFs.format(largeBlocks(chip, 16));
    fs.writeFile("all", bytes(1, 890 * KIB));
    fs.delete("all");
    int files = untilFull(i -> fs.writeFile("f" + i, bytes(i, 2 * KIB)));
    report("files of 2 KiB in 1 MiB", files);
    assertThat(files).isGreaterThanOrEqualTo(435);
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void freeBytesAlwaysFitAndARefusedWriteChangesNothing(Kind kind) {
    FlashChip small = Chips.of(kind, Geometry.uniform(6, 4 * KIB), 1);
    Subject subject = Subject.format(kind != Kind.SPI, small.flash());
    for (int round = 0; round < 30; round++) {
      churn(subject, 40, 20, 600);
      int free = (int) subject.volume().freeBytes();
      Map<String, byte[]> before = subject.contents();
      assertThatThrownBy(() -> subject.put("large", new byte[24 * KIB]))
          .isInstanceOf(StorageException.Full.class);
      assertThat(subject.volume().freeBytes()).isEqualTo(free);
      assertThat(same(subject.contents(), before)).isTrue();
      if (free > 0) {
        subject.put("n".repeat(255), bytes(round, free));
        subject.delete("n".repeat(255));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"6, 6, 8, 8", "7, 4, 9, 9"})
  void unevenBlocksNearFullNeverRefuseADelete(int first, int second, int third, int fourth) {
    Geometry map = Geometry.of(first * KIB, second * KIB, third * KIB, fourth * KIB);
    Subject subject = Subject.format(false, Chips.of(Kind.PARALLEL_X16, map, 1).flash());
    assertThat(churn(subject, 3000, 30, 2000)).as("refused puts").isGreaterThan(100);
    subject.contents().keySet().forEach(subject::delete);
    assertThat(subject.volume().freeBytes()).isEqualTo(subject.volume().capacityBytes());
  }

  /** Returns how many puts were refused. */
  private int churn(Subject subject, int changes, int names, int largest) {
    int refused = 0;
    for (int i = 0; i < changes; i++) {
      String name = "n" + random.nextInt(names);
      if (random.nextInt(4) == 0) {
        subject.delete(name);
        continue;
      }
      byte[] value = bytes(i, 1 + random.nextInt(largest));
      long free = subject.volume().freeBytes();
      try {
        subject.put(name, value);
      } catch (StorageException.Full e) {
        assertThat(free).isLessThan(value.length);
        refused++;
      }
    }
    return refused;
  }

  private static int untilFull(IntConsumer write) {
    for (int count = 0; ; count++) {
      try {
        write.accept(count);
      } catch (StorageException.Full e) {
        return count;
      }
    }
  }
}
