package dev.norkit.fs;

import static dev.norkit.fs.Rigs.KIB;
import static dev.norkit.fs.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.Outcome;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.Report;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that users of other flash filesystems have met. */
class FieldCasesTest {
  private final Chip chip = Rigs.chip("M29W800AB");
  private final FlashFs fs = FlashFs.format(chip.flash());

  private static Operation<FlashFs, Map<String, byte[]>> stream(String path, byte[] data) {
    return Operation.of(
        "write " + path,
        files -> {
          try (FlashFile file = files.open(path, OpenMode.CREATE, OpenMode.TRUNCATE)) {
            file.write(data);
          }
        });
  }

  @Test
  void aHalfErasedBlockIsNeitherReadNorProgrammed() {
    IntStream.range(0, 20).forEach(i -> fs.writeFile("f" + i, bytes(i, 8 * KIB)));
    Map<String, byte[]> expected = Rigs.contents(fs);
    Set<Outcome> tried = EnumSet.noneOf(Outcome.class);
    chip.onCutPoint(
        point -> {
          for (Outcome outcome :
              point.kind() == CutPoint.Kind.PROGRAM ? List.<Outcome>of() : point.outcomes()) {
            Chip copy = chip.fork();
            copy.powerOff(outcome, 1);
            copy.powerOn();
            assertUnusedUntilErased(copy, point.block(), expected);
            tried.add(outcome);
          }
        });
    for (int i = 0; !tried.contains(Outcome.HEAD_ERASED); i++) {
      fs.writeFile("f" + i % 20, bytes(i % 20, 8 * KIB));
    }
    assertThat(tried)
        .contains(Outcome.TAIL_ZEROED, Outcome.HEAD_ZEROED, Outcome.ALL_ZERO, Outcome.RANDOM);
  }

  private static void assertUnusedUntilErased(Chip copy, int block, Map<String, byte[]> expected) {
    long erases = copy.eraseCount(block);
    long words = copy.programmedWords(block);
    FlashFs again = FlashFs.mount(copy.flash());
    assertThat(Rigs.contents(again)).containsExactlyEntriesOf(expected);
    while (copy.eraseCount(block) == erases) {
      assertThat(copy.programmedWords(block)).isEqualTo(words);
      again.writeFile("f0", bytes(0, 8 * KIB));
    }
  }

  @Test
  void filesThatNobodyWritesSurviveCutsInCollection() {
    IntStream.range(0, 40).forEach(i -> fs.writeFile("f" + i, bytes(i, 12 * KIB)));
    IntStream.range(0, 20).forEach(i -> fs.delete("f" + 2 * i));
    fs.writeFile("filler", bytes(1, 400 * KIB));
    Chip uncut = chip.fork();
    FlashFs plain = Rigs.reboot(uncut);
    plain.writeFile("more", bytes(2, 100 * KIB));
    assertThat(plain.volume().stats().collectionBytes()).isPositive();

    Report report =
        Rigs.cuts(chip)
            .afterRecovery(List.of(stream("small", bytes(3, 10))))
            .budget(200)
            .check(
                List.of(
                    Operation.of(
                        "write more", files -> files.writeFile("more", bytes(2, 100 * KIB)))));
    assertThat(report.cuts(Report.Place.PROGRAM)).isGreaterThan(100);
  }

  @Test
  void aBlockLeftWithoutAHeaderCostsNoLogRecord() {
    List<Chip> cut = new ArrayList<>();
    chip.onCutPoint(
        point -> {
          if (point.address() == chip.part().geometry().blockStart(point.block())
              && point.kind() == CutPoint.Kind.PROGRAM) {
            cut.add(chip.fork());
          }
        });
    int count = 0;
    for (; cut.isEmpty(); count++) {
      try (FlashFile log = fs.open("log" + count / 512, OpenMode.CREATE, OpenMode.APPEND)) {
        log.write(bytes(count, 128));
      }
      if (count % 512 == 0 && count >= 4 * 512) {
        fs.delete("log" + (count / 512 - 4));
      }
    }
    cut.get(0).powerOff(Outcome.UNTOUCHED, 1);
    FlashFs again = Rigs.reboot(cut.get(0));
    byte[] record = new byte[128];
    for (int i = Math.max(0, (count - 1) / 512 - 3) * 512; i < count - 1; i++) {
      FlashFile log = again.open("log" + i / 512);
      log.seek(i % 512 * 128);
      log.read(record, 0, 128);
      assertThat(record).isEqualTo(bytes(i, 128));
    }
  }

  @Test
  void aNewFileIsAbsentOrCompleteAndARewrittenOneOldOrNew() {
    Report report =
        Rigs.cuts(chip)
            .budget(1500)
            .check(List.of(stream("f", bytes(1, 2 * KIB)), stream("f", bytes(2, 3 * KIB))));
    assertThat(report.cuts()).isGreaterThan(1000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"M29F200B", "M29W800AT"})
  void aFullVolumeCanAlwaysBeEmptiedAndLosesNoSpace(String part) {
    Chip whole = Rigs.chip(part);
    FlashFs files = FlashFs.format(whole.flash());
    List<Integer> held = new ArrayList<>();
    for (int round = 0; round < 20; round++) {
      held.add(1000 * CapacityTest.fill(files, 4 * KIB, 1000) + CapacityTest.fill(files, 1, 2000));
      if (round % 10 == 0) {
        Rigs.cuts(whole.fork())
            .afterRecovery(List.of(Operation.of("delete another", f -> f.delete("f1001"))))
            .budget(60)
            .check(List.of(Operation.of("delete", f -> f.delete("f1000"))));
      }
      files.list("/").forEach(info -> files.delete(info.name()));
    }
    assertThat(held).containsOnly(held.get(0));
  }

  @Test
  void appendsCostTheirOwnBytesFromFirstToLast() {
    long erases = chip.counters().erases();
    List<Long> words = new ArrayList<>();
    for (int number = 0; number < 4; number++) {
      try (FlashFile file = fs.open("log" + number, OpenMode.CREATE, OpenMode.APPEND)) {
        for (int i = 0; i < 2048; i++) {
          long before = chip.programmedWords();
          file.write(bytes(i, 64));
          file.sync();
          words.add(chip.programmedWords() - before);
        }
      }
    }
    assertThat(chip.counters().erases() - erases).isLessThanOrEqualTo(16);
    assertThat(List.of(words.get(1), words.get(words.size() - 1)))
        .allMatch(n -> n <= (64 + 18) / 2);
  }

  @Test
  void overwritesCostTheirOwnBytesAnywhereInALargeFile() {
    byte[] model = bytes(1, 600 * KIB);
    fs.writeFile("big", model);
    VolumeStats before = fs.volume().stats();
    SplittableRandom random = new SplittableRandom(1);
    try (FlashFile file = fs.open("big", OpenMode.WRITE)) {
      for (int i = 0; i < 2000; i++) {
        int offset = i < 1000 ? 0 : random.nextInt(model.length - 100);
        System.arraycopy(bytes(i, 100), 0, model, offset, 100);
        file.seek(offset);
        file.write(model, offset, 100);
        file.sync();
      }
    }
    // A write that spills the table pays for the index entries of many.
    VolumeStats after = fs.volume().stats();
    assertThat(after.userBytes() - before.userBytes()).isEqualTo(2000 * 100);
    assertThat(after.headerBytes() - before.headerBytes()).isLessThan(2000 * 200);
    assertThat(Rigs.reboot(chip).readFile("big")).isEqualTo(model);
  }

  /** In format 2, opening a new log reads the flash, which suspends the erase once more. */
  @ParameterizedTest
  @CsvSource({"1, 0, 25", "1, 50000000, 3", "2, 0, 25", "2, 50000000, 4"})
  void noAppendToSixLogsWaitsForAnErase(int format, long idleNanos, int mostMillis) {
    Chip large = Rigs.chip("M29W320DB");
    FlashFs files = FlashFs.format(large.flash(), VolumeOptions.DEFAULT.withFormatVersion(format));
    files.writeFile("static", bytes(1, (int) (files.volume().capacityBytes() * 4 / 10)));
    FlashFile[] logs = new FlashFile[6];
    byte[] line = bytes(2, 256);
    long worst = 0;
    for (int i = 0; i < 20 * 4096; i++) {
      int log = i % 6;
      int part = i / 6 / 128;
      long began = large.nanos();
      if (i / 6 % 128 == 0) {
        if (part >= 6) {
          files.delete(log + "." + (part - 6));
        }
        if (logs[log] != null) {
          logs[log].close();
        }
        logs[log] = files.open(log + "." + part, OpenMode.CREATE, OpenMode.APPEND);
      }
      logs[log].write(line);
      logs[log].sync();
      worst = Math.max(worst, large.nanos() - began);
      files.volume().maintain(idleNanos);
    }
    assertThat(large.counters().erases()).isGreaterThan(300);
    assertThat(worst).isLessThan(mostMillis * 1_000_000L);
  }

  @Test
  void blocksUnderAStaticFileWearLikeTheRestAcrossRemounts() {
    fs.writeFile("static", bytes(1, 500 * KIB));
    byte[] data = bytes(2, 50 * KIB);
    FlashFs files = fs;
    for (int i = 1; i <= 20_000; i++) {
      files.writeFile("passing", data);
      files.delete("passing");
      files = i % 100 == 0 ? Rigs.reboot(chip) : files;
    }
    List<Integer> counts = files.volume().stats().eraseCounts();
    IntSummaryStatistics wear =
        IntStream.range(0, 19).map(b -> (int) chip.eraseCount(b)).summaryStatistics();
    assertThat(wear.getMin()).isGreaterThan(800);
    assertThat((double) wear.getMax()).isLessThan(1.04 * wear.getAverage());
    // Each of the 200 reboots can cut one erase, which may then go uncounted.
    assertThat(wear.getSum() - counts.stream().mapToInt(n -> n).sum()).isBetween(0L, 200L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void thereIsNoHotSpotAndTheLastDataOutlivesTheFlash(boolean firstBlockFailsEarly) {
    Chip frail =
        Chip.builder(Parts.named("M29W800AB"))
            .endurance(40)
            .wearOut(true)
            .suspendStarvation(true)
            .build();
    if (firstBlockFailsEarly) {
      frail.failAt(0, 10, Failure.ERASE);
    }
    FlashFs files = FlashFs.format(frail.flash());
    byte[][] values = IntStream.range(0, 256).mapToObj(i -> bytes(i, 32)).toArray(byte[][]::new);
    int[] written = {0};
    assertThatThrownBy(
            () -> {
              for (; ; written[0]++) {
                files.writeFile("f", values[written[0] % 256]);
              }
            })
        .isInstanceOf(StorageException.ReadOnly.class);
    assertThat(written[0]).isGreaterThan(40 * 1024 * KIB / 48);
    assertThat(files.volume().stats().retiredBlocks()).hasSizeGreaterThan(15);
    assertThat(Rigs.reboot(frail).readFile("f")).isEqualTo(values[(written[0] - 1) % 256]);
  }

  @Test
  void renamingOneFileLeavesAnotherFilesHandleAlone() {
    fs.writeFile("A", bytes(1, 10));
    Report report =
        Rigs.cuts(chip.fork())
            .afterRecovery(List.of(stream("D", bytes(3, 10))))
            .check(List.of(Operation.of("rename", files -> files.rename("A", "C"))));
    assertThat(report.cuts()).isPositive();
    try (FlashFile b = fs.open("B", OpenMode.CREATE)) {
      b.write(bytes(2, 20), 0, 10);
      b.sync();
      fs.rename("A", "C");
      b.write(bytes(2, 20), 10, 10);
    }
    assertThat(Rigs.contents(Rigs.reboot(chip)))
        .containsOnly(Map.entry("B", bytes(2, 20)), Map.entry("C", bytes(1, 10)));
  }

  @Test
  void smallFilesShareLargeBlocks() {
    long free = fs.volume().freeBytes();
    IntStream.range(0, 300).forEach(i -> fs.writeFile("file" + i, bytes(i, 1536)));
    assertThat((free - fs.volume().freeBytes()) / 300).isLessThan(1536 + 64);

    Chip small = Rigs.chip("M29F200B");
    try (FlashFile log = FlashFs.format(small.flash()).open("log", OpenMode.CREATE)) {
      for (int at = 0; at < 20 * KIB; at += 40) {
        log.write(bytes(1, 20 * KIB), at, 40);
        log.sync();
      }
    }
    assertThat(Rigs.reboot(small).readFile("log")).isEqualTo(bytes(1, 20 * KIB));
  }
}
