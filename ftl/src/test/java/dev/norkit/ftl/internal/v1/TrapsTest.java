package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static dev.norkit.ftl.Rigs.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One test for each guard in docs/design.md. Each fails if its guard is taken out. */
class TrapsTest {
  private final Chip chip = Rigs.tiny(4, KIB);
  private Store store = Store.format(chip.flash(), FORMAT_1);

  private static List<Operation<Store, Map<String, byte[]>>> updates(int count, int size) {
    return IntStream.range(0, count).mapToObj(i -> put("hot", bytes(i, size))).toList();
  }

  @Test
  void neitherBlankCellsNorAGoodHeaderPassForAFinishedErase() {
    store.put("cold", bytes(1, 300));
    chip.powerCycle();
    Report report =
        Rigs.cuts(chip).afterRecovery(updates(12, 300)).budget(1500).check(updates(12, 300));
    assertThat(report.cuts(Report.Place.ERASE_ZEROING)).isPositive();
    assertThat(report.cuts(Report.Place.ERASE_VERIFYING)).isPositive();
  }

  @Test
  void aBlockWithATornLabelIsSpoiledBeforeItsErase() {
    Layout layout = new Layout(chip.part().geometry());
    chip.load(3 * KIB + layout.readyAt - 2, new byte[] {-1, -1, -1, -1, -1, -1});
    Store again = Rigs.reboot(chip);
    List<Mark> marks = new ArrayList<>();
    chip.onCutPoint(
        point -> {
          if (point.kind() == CutPoint.Kind.ERASE_ZEROING && point.block() == 3) {
            marks.add(Mark.read(chip.dump(), 3 * KIB + layout.spoiledAt));
          }
        });
    IntStream.range(0, 60).forEach(i -> again.put("hot", bytes(i, 100)));
    assertThat(marks).containsOnly(Mark.FIRM);
  }

  @Test
  void noMixOfBlankAndZeroedWordsIsAStamp() {
    byte[] cells = new byte[Stamp.BYTES];
    for (int blank = 0; blank < 1 << (Stamp.BYTES / 2); blank++) {
      for (int i = 0; i < cells.length; i++) {
        cells[i] = (byte) -((blank >> (i / 2)) & 1);
      }
      assertThat(Stamp.parse(cells, 0)).isNull();
      assertThat(Bytes.repair(cells, 0, cells.length, () -> Stamp.parse(cells, 0) != null))
          .isFalse();
    }
  }

  @Test
  void aWeakLastRecordIsSettledAndAWeakWordAfterItIsThrownAway() {
    store.put("hot", bytes(1, 8));
    chip.powerCycle();
    for (int seed = 0; seed < 5; seed++) {
      assertThat(Rigs.cuts(chip).seed(seed).boots(4).check(updates(2, 8)).cuts()).isPositive();
    }
  }

  @Test
  void aWeakLastRecordWithNoRoomAfterItIsSettledToo() {
    store.put("cold", bytes(1, 100));
    chip.powerCycle();
    assertThat(Rigs.cuts(chip).boots(4).check(updates(50, 4)).cuts()).isPositive();
  }

  @Test
  void aWeakLastRecordIsSealedWhenTheLastSpareBlockFails() {
    Chip two = Rigs.tiny(2, KIB);
    Store small = Store.format(two.flash(), FORMAT_1);
    for (int i = 0; two.dump(KIB - 100, 1)[0] == -1; i++) {
      small.put("hot", bytes(i, 4));
    }
    two.failAt(1, two.eraseCount(1), Failure.PROGRAM);
    two.powerCycle();
    Report report = Rigs.cutsToTheEnd(two).boots(4).depth(2, 4).check(updates(2, 4));
    assertThat(report.cuts(Report.Place.RECOVERY)).isPositive();
  }

  @Test
  void anEraseBeforeTheVerdictDoesNotRestOnNotesThatMayBeWeak() {
    Chip two = Rigs.chip("M29W800AB");
    Geometry geometry = two.part().geometry().slice(16 * KIB, 16 * KIB);
    Store.format(two.flash().partition(16 * KIB, 16 * KIB), FORMAT_1);
    List<Boolean> excused = new ArrayList<>();
    for (int boot = 0; boot < 100; boot++) {
      two.powerCycle();
      Chip copy = two.fork();
      Store.mount(two.flash().partition(16 * KIB, 16 * KIB)).put("k", bytes(boot, 200));
      int lastWord = (int) (two.cutPoints() - copy.cutPoints()) - 1;
      Flash flash = copy.flash().partition(16 * KIB, 16 * KIB);
      byte[] value = bytes(boot, 200);
      cut(copy, lastWord, Outcome.LOOKS_UNTOUCHED, boot, () -> Store.mount(flash).put("k", value));
      copy.powerOn();
      copy.onCutPoint(
          point -> {
            if (point.kind() == CutPoint.Kind.ERASE_ZEROING) {
              int inUse = point.block() == 1 ? 24 * KIB : 16 * KIB;
              excused.add(copy.dump(inUse + new Layout(geometry).excuseAt, 1)[0] == 0);
            }
          });
      Store.mount(flash);
    }
    assertThat(excused).containsOnly(true);
  }

  @Test
  void aWeakWordHiddenInARunOfFfIsNotWrittenOver() {
    byte[] blank = new byte[60];
    Arrays.fill(blank, 0, 58, (byte) 0xFF);
    Report report =
        Rigs.cuts(chip).afterRecovery(updates(3, 30)).depth(1, 6).check(List.of(put("hot", blank)));
    assertThat(report.cuts(Report.Place.RECOVERY)).isPositive();
  }

  @Test
  void shortBootsNeitherOpenBlocksNorStartErases() {
    Chip device = Rigs.chip("M29W800AB");
    Store.format(device.flash().partition(16 * KIB, 16 * KIB), FORMAT_1);
    long before = Rigs.erases(device);
    for (int boot = 0; boot < 2000; boot++) {
      device.powerCycle();
      Store.mount(device.flash().partition(16 * KIB, 16 * KIB)).put("boots", bytes(boot, 4));
      assertThat(device.erasing()).isFalse();
    }
    // 2,000 boots of 20 bytes fill five blocks, and formatting left two erased.
    assertThat(Rigs.erases(device) - before).isEqualTo(3);
  }

  @Test
  void aDeleteOutlivesTheValueThatItCancels() {
    Chip wide = Rigs.tiny(8, KIB);
    Store roomy = Store.format(wide.flash(), FORMAT_1);
    roomy.put("gone", bytes(1, 10));
    roomy.put("cold", bytes(2, 1200));
    roomy.put("filler", bytes(3, 1)); // Made later, it would take over the deleted object.

    IntStream.range(0, 10).forEach(i -> roomy.put("hot", bytes(i, 100)));
    roomy.delete("gone");
    roomy.put("hot", bytes(-1, 16));
    int deletedIn = Rigs.find(wide, bytes(-1, 16)) / KIB;
    IntStream.range(0, 10).forEach(i -> roomy.put("hot", bytes(i, 100)));
    roomy.put("filler", bytes(3, 2700));
    churnUntilErased(roomy, deletedIn);
    assertThat(roomy.volume().stats().eraseCounts().get(0)).as("the value's block").isEqualTo(1);
    assertThat(Rigs.reboot(wide).keys()).containsExactly("cold", "filler", "hot");
  }

  private static void churnUntilErased(Store target, int block) {
    for (int i = 0; target.volume().stats().eraseCounts().get(block) == 1; i++) {
      assertThat(i).as("writes until the block is collected").isLessThan(1000);
      target.put("hot", bytes(i, 100));
    }
  }

  @Test
  void aDroppedTombstoneCannotLeaveTheVolumeWithoutAnEmptyBlock() {
    Chip two = Rigs.tiny(2, KIB);
    Store small = Store.format(two.flash(), FORMAT_1);
    small.put("cold", bytes(2, 300));
    small.put("hot", bytes(3, 110));
    small.put("gone", bytes(1, 8));
    small.delete("gone");
    two.powerCycle();
    Report report = Rigs.cuts(two).afterRecovery(updates(2, 110)).check(updates(2, 110));
    assertThat(report.cuts(Report.Place.PROGRAM))
        .as("cuts, with those in copying")
        .isGreaterThan(1000);
  }

  @Test
  void aVerdictCutInItsLastWordStillGetsSettled() {
    store.put("k", bytes(1, 4));
    for (int seed = 0; seed < 600; seed++) {
      Chip copy = chip.fork();
      // The commit word comes after the thrown-away word and eight more, and so does a verdict's.
      cut(
          copy,
          9,
          Outcome.LOOKS_UNTOUCHED,
          seed,
          () -> Store.mount(copy.flash()).put("k", bytes(2, 4)));
      cut(copy, 8, Outcome.RANDOM, seed, () -> Store.mount(copy.flash()));
      byte[] shown = Rigs.reboot(copy).get("k").orElseThrow();
      for (int boot = 0; boot < 3; boot++) {
        assertThat(Rigs.reboot(copy).get("k").orElseThrow()).isEqualTo(shown);
      }
    }
  }

  private static void cut(Chip target, int words, Outcome outcome, int seed, Runnable boot) {
    target.powerCycle();
    target.cutAt(target.cutPoints() + words, outcome, seed);
    assertThatThrownBy(boot::run).isInstanceOf(PowerCut.class);
  }

  @Test
  void aBatchOutlivesTheBlockOfItsLastRecord() {
    store.put("hot", bytes(0, 4));
    store.batch(batch -> batch.put("cold", bytes(1, 600)).put("hot", bytes(2, 400)));
    churnUntilErased(store, 1);
    assertThat(store.volume().stats().eraseCounts().get(0)).as("the first block").isEqualTo(1);
    assertThat(Rigs.reboot(chip).get("cold").orElseThrow()).isEqualTo(bytes(1, 600));
  }

  @Test
  void theReserveSurvivesThreeHundredCutsOfOneCollection() {
    Chip two = Rigs.tiny(2, 4 * KIB);
    store = Store.format(two.flash(), FORMAT_1);
    store.put("cold", bytes(1, 2500));
    long free = store.volume().freeBytes();
    store.put("hot", bytes(0, 400));
    store.put("hot", bytes(1, 400));
    store.put("hot", bytes(2, 400));
    int cuts = 0;
    for (int boot = 0; boot < 300; boot++) {
      try {
        two.cutAt(two.cutPoints() + 200, Outcome.RANDOM, boot);
        Store.mount(two.flash()).put("hot", bytes(3, 400));
      } catch (PowerCut cut) {
        two.powerOn();
        cuts++;
      }
    }
    store = Store.mount(two.flash());
    store.put("hot", bytes(4, 400));
    store.delete("hot");
    assertThat(cuts).isEqualTo(300);
    assertThat(store.get("cold").orElseThrow()).isEqualTo(bytes(1, 2500));
    assertThat(store.volume().freeBytes()).isEqualTo(free);
  }

  @Test
  void staticDataIsNotCopiedAgainAndAgain() {
    Chip wide = Rigs.tiny(16, 4 * KIB);
    Store roomy = Store.format(wide.flash(), FORMAT_1);
    roomy.put("cold", bytes(1, 28 * KIB));
    byte[] value = bytes(2, 30);
    IntStream.range(0, 400_000).forEach(i -> roomy.put("hot", value));
    VolumeStats stats = roomy.volume().stats();
    assertThat(stats.levellingBytes()).isPositive();
    assertThat(stats.levellingBytes() + stats.collectionBytes())
        .isLessThan((stats.userBytes() + stats.headerBytes()) / 20);
  }

  @Test
  void aStoredImageIsNotTakenForRecordsOrForAVolume() {
    store.put("inner", bytes(1, 20));
    store.put("inner", bytes(2, 20));
    Chip outer = Rigs.chip("M29F200B");
    Store host = Store.format(outer.flash(), FORMAT_1);
    host.put("first", bytes(3, 20));
    host.put("image", chip.dump());
    host.put("last", bytes(4, 20));
    assertThat(VolumeInfo.find(outer.dump())).extracting(VolumeInfo::offset).containsExactly(0);

    // With its header gone, mounting has to search the payload for the next record.
    outer.load(Rigs.find(outer, chip.dump(0, 64)) - 8, new byte[8]);
    Store again = Rigs.reboot(outer);
    assertThat(again.keys()).containsExactly("first", "image", "last");
    assertThat(again.get("first").orElseThrow()).isEqualTo(bytes(3, 20));
    assertThat(again.volume().damageAtMount()).hasSize(1);
  }

  @Test
  void countersPassSixteenAndThirtyTwoBits() {
    Layout layout = new Layout(chip.part().geometry());
    for (long limit : new long[] {1L << 16, 1L << 31, 1L << 32}) {
      Chip aged = Rigs.tiny(4, KIB);
      int erases = (int) Math.min(limit, Integer.MAX_VALUE) - 3;
      for (int block = 0; block < 4; block++) {
        byte[] header = new byte[layout.spoiledAt];
        Label.of(aged.part().geometry(), VolumeKind.STORE, 1).encode(block * KIB, erases, header);
        aged.load(block * KIB, header);
      }
      byte[] stamp = new byte[Stamp.BYTES + Mark.BYTES];
      new Stamp(limit - 3, 0, false, false).encode(stamp);
      aged.load(layout.stampAt, stamp);
      for (int i = 0; i < 60; i++) {
        Rigs.reboot(aged).put("hot", bytes(i, 300));
        assertThat(Rigs.reboot(aged).get("hot").orElseThrow()).isEqualTo(bytes(i, 300));
      }
      assertThat(Rigs.reboot(aged).volume().stats().eraseCounts()).allMatch(n -> n >= erases + 3);
    }
  }
}
