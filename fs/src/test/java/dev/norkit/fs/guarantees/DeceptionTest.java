package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.find;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.HalfErasedCopies;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Damage that looks like something harmless: a commit, a torn tail, a record or a sound copy. */
class DeceptionTest {
  private static final int BLOCK = 16 * KIB;

  /** From a value's end to its commit mark, and from its begin mark to the value. */
  private static final int CRC_BYTES = 4;

  private static final int FRONT_BYTES = 7;

  private final FlashChip chip = Chips.of(Kind.SPI, Geometry.uniform(4, BLOCK), 1);
  private final Store store = Store.format(chip.flash());

  @Test
  void aStuckBitDoesNotPassForACommitMark() {
    store.put("key", bytes(1, 21));
    store.put("key", bytes(2, 21));
    chip.load(at(bytes(2, 21)) + 21 + CRC_BYTES, new byte[] {-1, -3});
    assertThat(mount().get("key")).contains(bytes(1, 21));
  }

  /** A label that was cut can come back after an erase that was cut too, beside such a bit. */
  @Test
  void aStrayBitDoesNotPassForAReadyMark() {
    assertNotTakenForReady(new byte[] {-1, -3});
  }

  @Test
  void zerosFromTheReadyMarkOnDoNotPassForOne() {
    assertNotTakenForReady(new byte[4]);
  }

  /** Or a label that was cut could come back, beside a ready mark that a cut erase has set. */
  @Test
  void aSegmentThatReadsBlankIsMarkedBeforeItsErase() {
    byte[] blank = new byte[BLOCK];
    Arrays.fill(blank, (byte) -1);
    chip.load(3 * BLOCK, blank);
    List<CutPoint> points = new ArrayList<>();
    chip.onCutPoint(points::add);
    mount().volume().maintain(1_000_000_000);
    assertThat(points.stream().filter(point -> point.block() == 3).map(CutPoint::kind))
        .startsWith(CutPoint.Kind.PROGRAM, CutPoint.Kind.ERASE_ZEROING);
  }

  @Test
  void aHalfErasedCopyDoesNotPassForAFinishedOne() {
    assertThat(HalfErasedCopies.all())
        .hasSizeGreaterThan(20)
        .allSatisfy(
            pair -> {
              FlashFs before = FlashFs.mount(pair.before().flash());
              FlashFs after = FlashFs.mount(pair.after().flash());
              assertThat(after.volume().damageAtMount()).isEmpty();
              assertThat(after.list("/")).isEqualTo(before.list("/"));
              for (FileInfo file : before.list("/")) {
                assertThat(after.readFile(file.name())).isEqualTo(before.readFile(file.name()));
              }
            });
  }

  /** The commit mark of a recovery's checkpoint is weak, and so is the seal after it. */
  @Test
  void aSealThatWasCutDoesNotPassForALostChange() {
    store.put("key", bytes(1, 21));
    store.put("key", bytes(2, 21));
    chip.load(at(bytes(2, 21)) + 21 + CRC_BYTES, new byte[] {-1, -1});
    mount();
    mount();
    List<Anatomy.Place> headers =
        new Anatomy(chip.dump(), BLOCK).of(Anatomy.Structure.RECORD_HEADER);
    int seal = headers.get(headers.size() - 1).address();
    chip.load(seal - 4, new byte[] {-1, -1});
    for (int wrongReads = 0; wrongReads < 8; wrongReads++) {
      Tap tap = new Tap(chip.fork().flash());
      tap.weakAddress = seal;
      tap.wrongReads = wrongReads;
      assertThat(Store.mount(tap).get("key")).contains(bytes(1, 21));
    }
  }

  @Test
  void aDestroyedRecordDoesNotPassForATornTail() {
    IntStream.range(0, 4).forEach(i -> store.put("key", bytes(i, 21)));
    chip.load(at(bytes(2, 21)) - FRONT_BYTES, bytes(9, 16));
    assertThatThrownBy(() -> mount().get("key")).isInstanceOf(StorageException.Damaged.class);
  }

  /** A large batch is committed by a checkpoint, as a recovery is. */
  @Test
  void aLargeBatchWithADestroyedRecordDoesNotPassForATornTail() {
    store.put("key", bytes(1, 21));
    store.batch(
        all -> {
          IntStream.range(0, 60).forEach(i -> all.put("key" + i, bytes(10 + i, 21)));
          all.put("key", bytes(2, 21));
        });
    List<Anatomy.Place> headers =
        new Anatomy(chip.dump(), BLOCK).of(Anatomy.Structure.RECORD_HEADER);
    Anatomy.Place beforeCheckpoint = headers.get(headers.size() - 2);
    chip.load(beforeCheckpoint.address(), new byte[beforeCheckpoint.length()]);
    assertThatThrownBy(() -> mount().get("key")).isInstanceOf(StorageException.Damaged.class);
  }

  @Test
  void aLongBlankStretchDoesNotPassForTheEndOfTheLog() {
    IntStream.range(0, 60).forEach(i -> store.put("key", bytes(i, 201)));
    int from = at(bytes(5, 201)) - FRONT_BYTES - 1;
    byte[] blank = new byte[4 * KIB];
    Arrays.fill(blank, (byte) -1);
    chip.load(from, blank);
    assertThatThrownBy(() -> mount().get("key")).isInstanceOf(StorageException.Damaged.class);
  }

  @Test
  void anOldRecordInTheNewOnesPlaceDoesNotPassForIt() {
    IntStream.range(0, 3).forEach(i -> store.put("key", bytes(i, 21)));
    store.put("other", bytes(3, 21));
    int length = FRONT_BYTES + 21 + CRC_BYTES;
    byte[] old = chip.dump(at(bytes(1, 21)) - FRONT_BYTES, length);
    chip.load(at(bytes(2, 21)) - FRONT_BYTES, old);
    assertThatThrownBy(() -> mount().get("key")).isInstanceOf(StorageException.Damaged.class);
  }

  @Test
  void aDamagedValueStaysDamagedWhenItIsCopied() {
    store.put("key", bytes(1, 100));
    store.put("other", bytes(2, 100));
    int first = at(bytes(1, 100));
    chip.flipBit(first + 90, 3);
    store.volume().wipe();
    assertThat(at(Arrays.copyOf(bytes(1, 100), 50))).isNotEqualTo(first);
    assertThatThrownBy(() -> mount().get("key")).isInstanceOf(StorageException.Damaged.class);
  }

  @Test
  void aBlockOfAnotherVolumeIsRefusedAndKept() {
    store.put("key", bytes(1, 100));
    FlashChip other = Chips.of(Kind.SPI, Geometry.uniform(4, BLOCK), 2);
    Store.format(other.flash(), VolumeOptions.DEFAULT.withVolumeId(77));
    chip.load(3 * BLOCK, other.dump(3 * BLOCK, BLOCK));
    byte[] mixed = chip.dump();
    assertThatThrownBy(this::mount).isInstanceOf(StorageException.Foreign.class);
    assertThat(chip.dump()).isEqualTo(mixed);
  }

  @Test
  void aBatchThatAWornCellStopsLeavesNothingOfItself() {
    store.put("a", bytes(1, 21));
    store.put("b", bytes(2, 21));
    int end = at(bytes(2, 21)) + 21 + CRC_BYTES + 2;
    chip.powerCycle();
    ChipState before = chip.snapshot();
    for (int stuck = end + 20; stuck < end + 200; stuck += 7) {
      chip.restore(before);
      Store worn = mount();
      chip.load(stuck, new byte[1]);
      worn.batch(all -> all.delete("a").put("b", bytes(3, 40)).put("c", bytes(4, 40)));
      assertThat(worn.keys()).containsExactly("b", "c");
      worn.batch(all -> all.delete("b").delete("c"));
      worn.put("all", bytes(5, (int) worn.volume().freeBytes()));
      worn.delete("all");
      assertThat(worn.volume().freeBytes()).isEqualTo(worn.volume().capacityBytes());
    }
  }

  private void assertNotTakenForReady(byte[] marks) {
    Anatomy.Place stamp = new Anatomy(chip.dump(), BLOCK).of(Anatomy.Structure.STAMP).get(3);
    chip.load(stamp.address() + stamp.length(), marks);
    long erases = chip.eraseCount(3);
    mount().volume().maintain(1_000_000_000);
    assertThat(chip.eraseCount(3)).isEqualTo(erases + 1);
  }

  private int at(byte[] value) {
    int address = find(chip.dump(), value);
    assertThat(address).isPositive();
    return address;
  }

  private Store mount() {
    chip.powerCycle();
    return Store.mount(chip.flash());
  }
}
