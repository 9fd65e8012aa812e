package dev.norkit.ftl;

import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.Report;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StoreTest {
  private final Chip chip = Rigs.chip("M29F200B");
  private final Store store = Store.format(chip.flash());

  @Test
  void putsGetsListsAndDeletes() {
    store.put("b", bytes(1, 10));
    store.put("ä", new byte[0]);
    store.put("large", bytes(2, 100 * KIB));
    store.put("gone", bytes(3, 5));
    assertThat(store.delete("gone")).isTrue();
    assertThat(store.delete("gone")).isFalse();

    Store again = Rigs.reboot(chip);
    assertThat(again.keys()).containsExactly("b", "large", "ä");
    assertThat(again.get("large").orElseThrow()).isEqualTo(bytes(2, 100 * KIB));
    assertThat(again.get("ä").orElseThrow()).isEmpty();
    assertThat(again.get("gone")).isEmpty();
    assertThat(List.of(again.size("b"), again.size("gone"))).containsExactly(10, -1);
  }

  @Test
  void readsAndWritesWithinAValue() {
    store.write("v", 3, new byte[] {1, 2, 3}, 1, 2);
    byte[] buffer = new byte[8];
    assertThat(Rigs.reboot(chip).read("v", 2, buffer, 1, 7)).isEqualTo(3);
    assertThat(buffer).containsExactly(0, 0, 2, 3, 0, 0, 0, 0);
  }

  @Test
  void refusesKeysThatWouldNotComeBack() {
    for (String key : List.of("", "é".repeat(128), "\ud800")) {
      assertThatThrownBy(() -> store.put(key, new byte[1]))
          .isInstanceOf(IllegalArgumentException.class);
    }
    store.put("k".repeat(255), new byte[1]);
    assertThat(Rigs.reboot(chip).keys()).containsExactly("k".repeat(255));
  }

  @Test
  void aRefusedBatchChangesNothing() {
    store.put("old", bytes(1, 100 * KIB));
    byte[] before = chip.dump();
    assertThatThrownBy(
            () -> store.batch(b -> b.put("x", new byte[1]).put("y", new byte[100 * KIB])))
        .isInstanceOfSatisfying(
            StorageException.Full.class, full -> assertThat(full.canEverFit()).isTrue());
    assertThatThrownBy(() -> store.put("z", new byte[300 * KIB]))
        .isInstanceOfSatisfying(
            StorageException.Full.class, full -> assertThat(full.canEverFit()).isFalse());
    assertThat(store.keys()).containsExactly("old");
    assertThat(chip.dump()).isEqualTo(before);
  }

  @Test
  void aChangeAskedForAfterItsBatchIsRefused() {
    List<Store.Changes> kept = new ArrayList<>();
    store.batch(kept::add);
    assertThatThrownBy(() -> kept.get(0).put("late", new byte[1]))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aSmallValueCostsFourteenBytesMore() {
    store.put("n", new byte[4]);
    long before = chip.programmedWords();
    store.put("n", new byte[4]);
    assertThat(2 * (chip.programmedWords() - before)).isEqualTo(18);
  }

  @Test
  void aProtectedBlockIsReportedAndNotRetired() {
    store.put("k", bytes(1, 10));
    chip.protect(0);
    assertThatThrownBy(() -> store.put("k", bytes(2, 10)))
        .isInstanceOf(FlashException.Protected.class);
    assertThat(store.get("k").orElseThrow()).isEqualTo(bytes(1, 10));
    assertThat(store.volume().stats().retiredBlocks()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Width.class)
  void survivesCutsInCollectionOnEveryPart(Width width) {
    for (Part part : Parts.all()) {
      Chip real = Chip.builder(part).width(width).suspendStarvation(true).build();
      int offset =
          part.geometry().blockSize(0) == 16 * KIB
              ? 16 * KIB
              : part.geometry().sizeBytes() - 32 * KIB;
      Store small = Store.format(real.flash().partition(offset, 16 * KIB));
      for (int i = 0; i < 7; i++) {
        small.put("k", bytes(i, 1000));
      }
      real.powerCycle();
      var report =
          Rigs.cuts(real)
              .partition(offset, 16 * KIB)
              .budget(150)
              .check(List.of(Rigs.put("k", bytes(8, 1000)), Rigs.put("k", bytes(9, 1000))));
      assertThat(report.cuts(Report.Place.PROGRAM)).isPositive();
      small = Store.mount(real.flash().partition(offset, 16 * KIB));
      small.put("k", bytes(8, 1000));
      assertThat(small.volume().stats().collectionBytes()).isPositive();
    }
  }

  @Test
  void aVolumeWrittenInOneWidthOpensInTheOther() {
    store.put("odd", bytes(1, 33));
    Chip narrow = Chip.builder(chip.part()).width(Width.X8).build();
    narrow.load(0, chip.dump());
    assertThat(Store.mount(narrow.flash()).get("odd").orElseThrow()).isEqualTo(bytes(1, 33));
  }

  @Test
  void twoVolumesShareTheEraseEngine() {
    Chip shared = Rigs.chip("M29W320DB");
    List<Flash> halves =
        List.of(
            shared.flash().partition(64 * KIB, 512 * KIB),
            shared.flash().partition(576 * KIB, 512 * KIB));
    List<Store> stores = halves.stream().map(Store::format).toList();
    long worst = 0;
    for (int i = 0; i < 20_000; i++) {
      long began = shared.nanos();
      stores.get(i % 2).put("k" + i % 10, bytes(i, 200));
      worst = Math.max(worst, shared.nanos() - began);
    }
    assertThat(worst).isLessThan(20_000_000);
    assertThat(Rigs.erases(shared)).isGreaterThan(60);
    shared.powerCycle();
    assertThat(Store.mount(halves.get(0)).get("k8").orElseThrow()).isEqualTo(bytes(19_998, 200));
    assertThat(Store.mount(halves.get(1)).get("k9").orElseThrow()).isEqualTo(bytes(19_999, 200));
  }
}
