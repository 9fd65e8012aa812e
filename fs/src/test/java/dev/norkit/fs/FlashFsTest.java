package dev.norkit.fs;

import static dev.norkit.fs.Rigs.KIB;
import static dev.norkit.fs.Rigs.bytes;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.model.Chip;
import dev.norkit.fs.FsException.Reason;
import dev.norkit.fs.internal.Entry;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeOptions;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlashFsTest {
  private final Chip chip = Rigs.chip("M29F200B");
  private final FlashFs fs = FlashFs.format(chip.flash());

  private static void refused(Reason reason, Runnable request) {
    assertThatThrownBy(request::run)
        .isInstanceOfSatisfying(FsException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  @Test
  void keepsFilesDirectoriesAndLongNames() {
    String name = "é".repeat(127) + "x";
    fs.mkdirs("a/b");
    fs.writeFile("/a//b/" + name, bytes(1, 5000));
    fs.writeFile("a/empty", new byte[0]);
    fs.rename("a", "c");

    FlashFs again = Rigs.reboot(chip);
    assertThat(again.list("c")).extracting(FileInfo::name).containsExactly("b", "empty");
    assertThat(again.readFile("c/b/" + name)).isEqualTo(bytes(1, 5000));
    assertThat(again.stat("c/empty").size()).isZero();
    assertThat(again.exists("a")).isFalse();
  }

  @Test
  void eachRefusalNamesItsReason() {
    fs.mkdirs("d/e");
    fs.writeFile("f", new byte[1]);
    refused(Reason.NOT_FOUND, () -> fs.readFile("d/none"));
    refused(Reason.NOT_FOUND, () -> fs.mkdir("none/x"));
    refused(Reason.EXISTS, () -> fs.open("f", OpenMode.CREATE_NEW));
    refused(Reason.NOT_A_DIRECTORY, () -> fs.mkdirs("f/x"));
    refused(Reason.NOT_A_DIRECTORY, () -> fs.rename("d", "f"));
    refused(Reason.IS_A_DIRECTORY, () -> fs.writeFile("d", new byte[1]));
    refused(Reason.NOT_EMPTY, () -> fs.delete("d"));
    refused(Reason.INTO_ITSELF, () -> fs.rename("d", "d/e/d"));
    refused(Reason.IS_ROOT, () -> fs.delete("/"));
    for (String name : new String[] {"..", "a\0", "é".repeat(128), "\ud800"}) {
      refused(Reason.INVALID_NAME, () -> fs.writeFile(name, new byte[1]));
    }
    refused(Reason.ATTRIBUTES_TOO_LARGE, () -> fs.setAttribute("f", "n", new byte[256]));
    assertThat(Rigs.contents(Rigs.reboot(chip))).containsOnlyKeys("d/", "d/e/", "f");
  }

  @Test
  void nestingIsLimitedForMovesToo() {
    fs.mkdirs("d/".repeat(Entry.MAX_DEPTH));
    fs.mkdir("other");
    refused(Reason.TOO_DEEP, () -> fs.mkdir("d/".repeat(Entry.MAX_DEPTH + 1)));
    refused(Reason.TOO_DEEP, () -> fs.rename("d", "other/d"));
    assertThat(Rigs.contents(Rigs.reboot(chip))).hasSize(Entry.MAX_DEPTH + 1);
  }

  @Test
  void aSparseFileTakesOnlyItsData() {
    long free = fs.volume().freeBytes();
    try (FlashFile file = fs.open("sparse", OpenMode.CREATE)) {
      file.seek(Integer.MAX_VALUE - 2);
      file.write(new byte[] {1, 2});
      refused(Reason.TOO_LARGE, () -> file.write(new byte[1]));
    }
    assertThat(free - fs.volume().freeBytes()).isLessThan(100);
    FlashFile file = Rigs.reboot(chip).open("sparse");
    byte[] end = new byte[5];
    file.seek(Integer.MAX_VALUE - 4);
    assertThat(file.read(end, 0, 5)).isEqualTo(4);
    assertThat(end).containsExactly(0, 0, 1, 2, 0);
  }

  @Test
  void unsyncedChangesAreSeenAtOnceAndLostInACut() {
    fs.writeFile("old", bytes(1, 10));
    long free = fs.volume().freeBytes();
    fs.open("old", OpenMode.TRUNCATE).write(bytes(2, 50 * KIB));
    fs.open("new", OpenMode.CREATE).write(bytes(3, 5));
    assertThat(fs.readFile("old")).isEqualTo(bytes(2, 50 * KIB));
    assertThat(fs.stat("new").size()).isEqualTo(5);

    FlashFs again = Rigs.reboot(chip);
    assertThat(Rigs.contents(again)).containsOnlyKeys("old").containsEntry("old", bytes(1, 10));
    assertThat(again.volume().freeBytes()).isEqualTo(free);
  }

  @Test
  void aWriteRefusedForSpaceLeavesTheOldContentEvenAfterClosing() {
    fs.writeFile("f", bytes(1, 100));
    long free = fs.volume().freeBytes();
    for (OpenMode mode : new OpenMode[] {OpenMode.TRUNCATE, OpenMode.APPEND, OpenMode.CREATE_NEW}) {
      FlashFile file = fs.open(mode == OpenMode.CREATE_NEW ? "g" : "f", mode);
      file.write(bytes(2, 30 * KIB));
      assertThatThrownBy(() -> file.write(new byte[(int) free]))
          .isInstanceOf(StorageException.Full.class);
      assertThatThrownBy(() -> file.write(new byte[1])).isInstanceOf(StorageException.Full.class);
      file.close();
    }
    assertThat(fs.volume().freeBytes()).isEqualTo(free);
    assertThat(Rigs.contents(Rigs.reboot(chip)))
        .containsOnlyKeys("f")
        .containsEntry("f", bytes(1, 100));
  }

  @Test
  void aWriteLargerThanTheVolumeIsRefusedForGoodAndCostsNoWear() {
    long words = chip.programmedWords();
    try (FlashFile file = fs.open("f", OpenMode.CREATE)) {
      assertThatThrownBy(() -> file.write(new byte[300 * KIB]))
          .isInstanceOfSatisfying(
              StorageException.Full.class, e -> assertThat(e.canEverFit()).isFalse());
    }
    assertThat(chip.programmedWords()).isEqualTo(words);
  }

  @Test
  void aDeletedFileLivesUntilItIsClosed() {
    long free = fs.volume().freeBytes();
    fs.writeFile("f", bytes(1, 3000));
    try (FlashFile file = fs.open("f", OpenMode.WRITE)) {
      fs.delete("f");
      fs.writeFile("g", bytes(2, 3000));
      byte[] read = new byte[3000];
      file.read(read, 0, read.length);
      assertThat(read).isEqualTo(bytes(1, 3000));
      file.write(new byte[10]);
    }
    fs.delete("g");
    assertThat(fs.volume().freeBytes()).isEqualTo(free);
    assertThat(Rigs.contents(Rigs.reboot(chip))).isEmpty();
  }

  @Test
  void aTransactionThatFailsChangesNothingAndCanBeRetried() {
    fs.writeFile("a", bytes(1, 10));
    Transaction both =
        fs.begin().mkdir("d").rename("a", "d/a").writeFile("a", bytes(2, 10)).delete("b");
    refused(Reason.NOT_FOUND, both::commit);
    assertThat(Rigs.contents(fs)).containsOnlyKeys("a").containsEntry("a", bytes(1, 10));

    fs.writeFile("b", new byte[1]);
    both.commit();
    assertThat(Rigs.contents(Rigs.reboot(chip)))
        .containsOnlyKeys("a", "d/", "d/a")
        .containsEntry("d/a", bytes(1, 10));
  }

  @Test
  void closingAFileAfterItsTransactionFailedCommitsNothing() {
    fs.writeFile("old", bytes(1, 10));
    long free = fs.volume().freeBytes();
    try (FlashFile old = fs.open("old", OpenMode.TRUNCATE);
        FlashFile fresh = fs.open("new", OpenMode.CREATE)) {
      old.write(bytes(2, 20));
      fresh.write(bytes(3, 20 * KIB));
      Transaction all = fs.begin().sync(old).sync(fresh).writeFile("big", new byte[300 * KIB]);
      assertThatThrownBy(all::commit).isInstanceOf(StorageException.Full.class);
    }
    assertThat(fs.volume().freeBytes()).isEqualTo(free);
    assertThat(Rigs.contents(Rigs.reboot(chip)))
        .containsOnlyKeys("old")
        .containsEntry("old", bytes(1, 10));
  }

  @Test
  void aFileClosesAsUsualOnceItsTransactionIsCommitted() {
    try (FlashFile file = fs.open("f", OpenMode.CREATE)) {
      file.write(new byte[] {1});
      Transaction both = fs.begin().sync(file).delete("g");
      refused(Reason.NOT_FOUND, both::commit);
      fs.mkdir("g");
      both.commit();
      file.write(new byte[] {2});
    }
    assertThat(Rigs.reboot(chip).readFile("f")).containsExactly(1, 2);
  }

  @Test
  void aTransactionThatRenamesANewFileSyncsIt() {
    fs.writeFile("config", bytes(1, 9));
    fs.open("next", OpenMode.CREATE).write(bytes(2, 9));
    fs.begin().rename("config", "backup").rename("next", "config").commit();
    assertThat(Rigs.reboot(chip).readFile("config")).isEqualTo(bytes(2, 9));
  }

  @Test
  void inFormat1AFileThatLostItsNameOutlivesTheDamage() {
    FlashFs fs = FlashFs.format(chip.flash(), Rigs.FORMAT_1);
    fs.writeFile("precious", bytes(1, 100));
    chip.flipBit(new String(chip.dump(), ISO_8859_1).indexOf("precious"), 0);
    Rigs.reboot(chip).delete("#lost-4");
    assertThat(Rigs.contents(Rigs.reboot(chip)).values()).containsExactly(bytes(1, 100));
  }

  @Test
  void timesAreStoredOnlyWhenSetOrAskedForAtFormat() {
    Instant noon = Instant.parse("2026-01-01T12:00:00Z");
    fs.writeFile("f", new byte[1]);
    assertThat(fs.stat("f").modified()).isEmpty();
    fs.setModified("f", noon);
    fs.setAttribute("f", "type", bytes(1, 255));
    assertThat(Rigs.reboot(chip).stat("f").modified()).contains(noon);
    assertThat(Rigs.reboot(chip).attributes("f")).containsEntry("type", bytes(1, 255));

    FlashFs.formatWithTimes(chip.flash()).writeFile("f", new byte[1]);
    FlashFs timed = Rigs.reboot(chip);
    timed.useClock(Clock.fixed(noon, ZoneOffset.UTC));
    timed.writeFile("f", new byte[2]);
    assertThat(Rigs.reboot(chip).stat("f").modified()).contains(noon);
  }

  @ParameterizedTest
  @CsvSource({"1, #lost-4", "2, #lost-2"})
  void damageNamesItsFileAndWhatItCutsOffCanStillBeRead(int format, String lost) {
    FlashFs fs = FlashFs.format(chip.flash(), VolumeOptions.DEFAULT.withFormatVersion(format));
    fs.mkdir("directory");
    fs.writeFile("directory/child", bytes(1, 40));
    fs.writeFile("bad", "rotten".getBytes(ISO_8859_1));
    String cells = new String(chip.dump(), ISO_8859_1);
    chip.flipBit(cells.indexOf("directory"), 1);
    chip.flipBit(cells.indexOf("rotten"), 1);

    FlashFs again = Rigs.reboot(chip);
    assertThatThrownBy(() -> again.readFile("bad"))
        .isInstanceOf(StorageException.Damaged.class)
        .hasMessageStartingWith("/bad is damaged");
    assertThat(again.volume().check().damage()).extracting(Check.Damage::owner).contains("/bad");
    again.volume().acceptLoss();
    again.rename(lost, "found");
    assertThat(Rigs.reboot(chip).readFile("found/child")).isEqualTo(bytes(1, 40));
  }
}
