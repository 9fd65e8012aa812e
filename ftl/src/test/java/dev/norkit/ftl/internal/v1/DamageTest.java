package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeInfo;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class DamageTest {
  private final Chip chip = Rigs.tiny(4, KIB);
  private final Store store = Store.format(chip.flash(), FORMAT_1);

  /** Two versions of each key, a hole, a deleted key and a batch across blocks. */
  private Map<String, byte[]> populate() {
    for (int version = 0; version < 2; version++) {
      for (int i = 0; i < 6; i++) {
        store.put("k" + i, bytes(10 * version + i, 20 + 10 * i));
      }
    }
    store.write("sparse", 500, bytes(30, 9), 0, 9);
    store.batch(batch -> batch.delete("k1").put("large", bytes(31, 400)));
    Rigs.reboot(chip).put("k0", bytes(32, 7));
    return Rigs.contents(Rigs.reboot(chip));
  }

  @Example
  void noFlippedBitGivesWrongDataOrAnOlderVersion() {
    Map<String, byte[]> written = populate();
    int errors = 0;
    for (int address = 0; address < 4 * KIB; address++) {
      Chip copy = chip.fork();
      copy.flipBit(address, address % 8);
      Store damaged = Rigs.reboot(copy);
      boolean keyLost = !damaged.keys().containsAll(written.keySet());
      assertThat(damaged.keys()).hasSize(written.size());
      assertThat(!keyLost || !damaged.volume().damageAtMount().isEmpty()).isTrue();
      for (String key : written.keySet()) {
        try {
          damaged.get(key).ifPresent(value -> assertThat(value).isEqualTo(written.get(key)));
        } catch (StorageException.Damaged e) {
          assertThat(e).hasMessageStartingWith(key + " is damaged");
          errors++;
        }
      }
    }
    assertThat(errors).isGreaterThan(600);
  }

  @Example
  void collectionNeverGivesDamageAFreshCrc() {
    store.put("bad", bytes(1, 200));
    store.put("good", bytes(2, 50));
    int address = Rigs.find(chip, bytes(1, 16));
    chip.flipBit(address, 0);
    IntStream.range(0, 1000).forEach(i -> store.put("hot", bytes(i, 100)));
    assertThat(chip.eraseCount(address / KIB)).isGreaterThan(1);

    Store again = Rigs.reboot(chip);
    assertThatThrownBy(() -> again.get("bad")).isInstanceOf(StorageException.Damaged.class);
    byte[] rest = new byte[100];
    again.read("bad", 100, rest, 0, 100);
    assertThat(rest).isEqualTo(Arrays.copyOfRange(bytes(1, 200), 100, 200));
    assertThat(again.volume().check().damage())
        .extracting(Check.Damage::owner)
        .containsExactly("bad");
    again.put("bad", bytes(3, 5));
    assertThat(again.volume().check().damage()).isEmpty();
  }

  @Example
  void aHeaderDestroyedAfterMountingDoesNotStopCollection() {
    store.put("bad", bytes(1, 30));
    store.put("good", bytes(2, 50));
    chip.load(Rigs.find(chip, bytes(1, 16)) - 8, new byte[8]);
    IntStream.range(0, 1000).forEach(i -> store.put("hot", bytes(i, 100)));
    assertThatThrownBy(() -> store.get("bad")).isInstanceOf(StorageException.Damaged.class);
    assertThat(Rigs.reboot(chip).get("good").orElseThrow()).isEqualTo(bytes(2, 50));
  }

  @Example
  void aRecordWithNoOwnerIsReportedByAddressAndReadsGoOn() {
    for (boolean last : new boolean[] {false, true}) {
      Store fresh = Store.format(chip.flash(), FORMAT_1);
      fresh.put("other", bytes(2, 50));
      fresh.put("k", bytes(1, 30));
      if (!last) {
        fresh.put("other", bytes(2, 50));
      }
      int address = Rigs.find(chip, bytes(1, 16)) - 8;
      chip.load(address, bytes(9, 8));
      Rigs.reboot(chip).put("later", new byte[1]);
      Store again = Rigs.reboot(chip);
      assertThat(again.volume().damageAtMount())
          .extracting(Check.Damage::address)
          .contains(address);
      assertThat(again.get("other").orElseThrow()).isEqualTo(bytes(2, 50));
    }
  }

  @Example
  void aWipedBlockIsNotTakenForACutErase() {
    IntStream.range(0, 20).forEach(i -> store.put("k" + i, bytes(i, 60)));
    for (int i = 0; i < 4; i++) {
      int start = i / 2 * KIB;
      Chip copy = chip.fork();
      byte[] wiped = new byte[KIB];
      Arrays.fill(wiped, (byte) -(i % 2));
      copy.load(start, wiped);
      assertThat(Rigs.reboot(copy).volume().damageAtMount())
          .extracting(Check.Damage::address)
          .contains(start);
    }
  }

  @Example
  void aFlippedBitInAVerdictDoesNotReviveHalfABatch() {
    store.batch(all -> all.put("a", bytes(1, 6)).put("b", bytes(2, 6)));
    Map<String, byte[]> old = Rigs.contents(store);
    chip.cutAt(chip.cutPoints() + 16, Outcome.UNTOUCHED, 1);
    assertThatThrownBy(() -> store.batch(all -> all.put("a", bytes(3, 6)).put("b", bytes(4, 6))))
        .isInstanceOf(PowerCut.class);
    Rigs.reboot(chip).put("z", bytes(5, 6));
    int verdictEnd = Rigs.find(chip, bytes(5, 6)) - 8 - 16;
    for (int address = verdictEnd - 18; address < verdictEnd; address++) {
      Chip copy = chip.fork();
      copy.flipBit(address, 0);
      assertThat(Rigs.contents(Rigs.reboot(copy))).containsAllEntriesOf(old);
    }
  }

  @Example
  void weakBitsInTheHeaderOfAnUnusedBlockAreNoDamage() {
    Chip tiny = Rigs.tiny(4, KIB);
    Store.format(tiny.flash(), FORMAT_1).put("k", bytes(1, 8));
    Layout layout = new Layout(tiny.part().geometry());
    tiny.flipBit(3 * KIB + layout.readyAt - 1, 3);
    tiny.flipBit(3 * KIB + layout.confirmedAt, 0);
    assertThat(Rigs.reboot(tiny).volume().damageAtMount()).isEmpty();
  }

  @Example
  void aFlippedBitInErasedSpaceRetiresNothing() {
    for (int block = 0; block < 2; block++) {
      Chip two = Rigs.tiny(2, KIB);
      Store small = Store.format(two.flash(), FORMAT_1);
      two.flipBit(block * KIB + 300, 0);
      byte[] ones = new byte[100];
      Arrays.fill(ones, (byte) 0xFF);
      IntStream.range(0, 40).forEach(i -> small.put("k", ones));
      assertThat(small.volume().stats().retiredBlocks()).isEmpty();
      assertThat(Rigs.soundContents(Rigs.reboot(two)).get("k")).isEqualTo(ones);
    }
  }

  @Example
  void aValueThatIsMostlyHolesIsNotReadWhole() {
    store.write("k", Integer.MAX_VALUE - 1, new byte[1], 0, 1);
    assertThatThrownBy(() -> store.get("k")).hasMessageContaining("read it in parts");
  }

  @Example
  void aTornTailIsNotDamage() {
    store.put("k", bytes(1, 30));
    chip.cutAt(chip.cutPoints() + 10, Outcome.RANDOM, 1);
    assertThatThrownBy(() -> store.put("k", bytes(2, 30))).isInstanceOf(PowerCut.class);
    chip.powerOn();
    Check check = Store.mountReadOnly(chip.flash()).volume().check();
    assertThat(check.damage()).isEmpty();
    assertThat(check.tornTails()).containsExactly(Rigs.find(chip, bytes(1, 30)) + 36);
  }

  @Property(tries = 1500, seed = "3")
  void aMutatedImageMountsOrGivesATypedError(@ForAll long seed) {
    Chip copy = Rigs.tiny(4, KIB);
    if (store.keys().isEmpty()) {
      populate();
    }
    byte[] image = chip.dump();
    SplittableRandom random = new SplittableRandom(seed);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at =
          random.nextBoolean()
              ? random.nextInt(4 * KIB)
              : KIB * random.nextInt(4) + random.nextInt(100);
      int length = Math.min(4 * KIB - at, 1 + random.nextInt(1 << random.nextInt(13)));
      switch (random.nextInt(4)) {
        case 0 -> Arrays.fill(image, at, at + length, (byte) -random.nextInt(2));
        case 1 -> System.arraycopy(image, random.nextInt(4 * KIB - length + 1), image, at, length);
        case 2 -> System.arraycopy(image, KIB * random.nextInt(4), image, at / KIB * KIB, KIB);
        default -> System.arraycopy(bytes(seed, length), 0, image, at, length);
      }
    }
    copy.load(0, image);
    assertThat(VolumeInfo.find(image).size()).isLessThan(4);
    try {
      Store mounted = Store.mount(copy.flash());
      mounted.volume().check();
      IntStream.range(0, 40).forEach(i -> mounted.put("new", bytes(i, 100)));
      assertThat(Rigs.reboot(copy).get("new").orElseThrow()).isEqualTo(bytes(39, 100));
    } catch (StorageException refused) {
      assertThat(refused.getMessage()).isNotBlank();
    }
  }
}
