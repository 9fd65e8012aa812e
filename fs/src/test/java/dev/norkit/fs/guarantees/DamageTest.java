package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.ascii;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.find;
import static dev.norkit.fs.guarantees.Rigs.reboot;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Particular kinds of damage that users of other stores have met. */
class DamageTest {
  private static final int BLOCK = 4 * KIB;

  private final FlashChip chip = Chips.of(Kind.SPI, Geometry.uniform(8, BLOCK), 1);

  @Test
  void twoFlippedBitsInANewerHeaderNeverBringBackTheOlderValue() {
    Store store = Store.format(chip.flash());
    store.put("key", ascii("the older value"));
    store.put("key", ascii("the newer value"));
    store.put("other", bytes(1, 20));
    flipTwo(find(chip.dump(), ascii("the newer value")) - 4);
    Store damaged = mount();
    assertThat(damaged.get("key")).contains(ascii("the newer value"));
    IntStream.range(0, 1000).forEach(i -> damaged.put("other", bytes(i, 20)));
    assertThat(mount().get("key")).contains(ascii("the newer value"));
  }

  @Test
  void aFlippedBitInAKeyNeverMakesItAbsent() {
    Store store = Store.format(chip.flash());
    store.put("calibration", bytes(1, 20));
    store.put("other", bytes(2, 20));
    chip.flipBit(find(chip.dump(), ascii("calibration")) + 3, 2);
    try {
      assertThat(mount().get("calibration")).contains(bytes(1, 20));
    } catch (StorageException.Damaged e) {
      assertThat(mount().volume().check().damage()).isNotEmpty();
    }
  }

  @Test
  void twoFlippedBitsInAnyBlocksHeaderLoseNothingAndTheHeaderIsRewritten() {
    Subject subject = Subject.format(true, chip.flash());
    IntStream.range(0, 200).forEach(i -> subject.put("f" + i % 40, bytes(i, 300)));
    Map<String, byte[]> truth = subject.contents();
    subject.volume().maintain(Long.MAX_VALUE / 2);
    chip.powerCycle();
    ChipState sound = chip.snapshot();
    Anatomy anatomy = new Anatomy(chip.dump(), BLOCK);
    int reported = 0;
    for (var structure : List.of(Anatomy.Structure.LABEL, Anatomy.Structure.STAMP)) {
      for (Anatomy.Place place : anatomy.of(structure)) {
        chip.restore(sound);
        flipTwo(place.address() + 1);
        Subject damaged = reboot(chip, true);
        reported += damaged.volume().damageAtMount().size();
        assertThat(same(damaged.contents(), truth)).as("contents, %s", place).isTrue();
        moveTheLogOn(damaged);
        assertThat(reboot(chip, true).volume().check().damage()).as("%s", place).isEmpty();
      }
    }
    assertThat(reported).isPositive();
  }

  @Test
  void aRecordHeaderThatNeededRepairIsRewritten() {
    Store store = Store.format(chip.flash());
    store.put("key", ascii("a static value"));
    store.put("static", bytes(1, BLOCK));
    flipTwo(find(chip.dump(), ascii("a static value")) - 4);
    Store damaged = mount();
    assertThat(damaged.volume().check().damage()).isNotEmpty();
    assertThat(damaged.get("key")).contains(ascii("a static value"));
    moveTheLogOn(new Subject.Keys(damaged));
    assertThat(mount().volume().check().damage()).isEmpty();
  }

  /** The head is not rewritten while it is the head. This is too little for a turn of the log. */
  private static void moveTheLogOn(Subject subject) {
    subject.put("more", bytes(2, BLOCK));
    subject.volume().maintain(Long.MAX_VALUE / 2);
  }

  @Test
  void oneReadOfFfDuringAMountLosesNoKey() {
    sag(29);
  }

  @Test
  @Tag("campaign")
  void noReadOfFfDuringAMountLosesAKey() {
    sag(1);
  }

  private static void sag(int stride) {
    FlashChip large = Chips.of(Kind.SPI, Geometry.uniform(4, 64 * KIB), 1);
    Subject subject = Subject.format(false, large.flash());
    IntStream.range(0, 100).forEach(i -> subject.put("k" + i, bytes(i, 1000)));
    Map<String, byte[]> truth = subject.contents();
    truth.put("other", bytes(599, 300));
    large.powerCycle();
    ChipState state = large.snapshot();
    Tap counter = new Tap(large.flash());
    Store.mount(counter);
    for (int read = 0; read < counter.reads; read += read < 8 ? 1 : stride) {
      large.restore(state);
      Tap tap = new Tap(large.flash());
      tap.saggingRead = read;
      Store store = Store.mount(tap);
      IntStream.range(0, 600).forEach(i -> store.put("other", bytes(i, 300)));
      assertThat(same(reboot(large, false).contents(), truth)).as("read %d", read).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatHasLostItsNameAppearsAsLostOnceTheLossIsAccepted(boolean files) {
    Subject subject = Subject.format(files, chip.flash());
    subject.put("calibration", bytes(1, 20));
    subject.put("other", bytes(2, 20));
    chip.load(find(chip.dump(), ascii("calibration")), new byte[8]);
    Subject damaged = reboot(chip, files);
    assertThatThrownBy(() -> damaged.get("calibration"))
        .isInstanceOf(StorageException.Damaged.class);

    damaged.volume().acceptLoss();
    Map<String, byte[]> found = reboot(chip, files).contents();
    assertThat(found.remove("other")).isEqualTo(bytes(2, 20));
    assertThat(found.keySet()).singleElement().asString().matches("#lost-\\d+");
    assertThat(found.values()).containsExactly(bytes(1, 20));
  }

  @Test
  void aMountThatRefusesWritesNothing() {
    Store.format(chip.flash()).put("key", bytes(1, 20));
    chip.powerCycle();
    long points = chip.cutPoints();
    assertThatThrownBy(() -> FlashFs.mount(chip.flash()))
        .isInstanceOf(StorageException.Foreign.class);
    assertThatThrownBy(() -> Store.mount(chip.flash().partition(0, 6 * BLOCK)))
        .isInstanceOf(StorageException.WrongGeometry.class);
    assertThatThrownBy(() -> Store.mount(chip.flash().partition(BLOCK, 7 * BLOCK)))
        .isInstanceOf(StorageException.WrongGeometry.class);
    assertThatThrownBy(() -> Store.mountReadOnly(chip.flash()).put("key", bytes(2, 20)))
        .isInstanceOf(StorageException.ReadOnly.class);
    assertThat(chip.cutPoints()).isEqualTo(points);
  }

  private void flipTwo(int address) {
    chip.flipBit(address, 1);
    chip.flipBit(address + 1, 4);
  }

  private Store mount() {
    chip.powerCycle();
    return Store.mount(chip.flash());
  }
}
