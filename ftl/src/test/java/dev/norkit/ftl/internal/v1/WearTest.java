package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.Outcome;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WearTest {
  private static List<Integer> trueCounts(Chip chip) {
    return IntStream.range(0, chip.part().geometry().blockCount())
        .mapToObj(block -> (int) chip.eraseCount(block))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "M29W800AB, 400, 700",
    "M29W800AB, 700, 700",
    "M29F200T, 60, 700",
    "M29F200T, 110, 700",
    "M29F200B, 130, 2000",
    "M29F200T, 140, 2000"
  })
  void theMostWornBlockStaysWithinFourPercentOfTheMean(String part, int staticKib, long erases) {
    Chip chip = Rigs.chip(part);
    Store store = Store.format(chip.flash(), FORMAT_1);
    store.put("static", bytes(1, staticKib * KIB));
    byte[] value = bytes(2, 1000);
    while (Rigs.erases(chip) < erases * chip.part().geometry().blockCount()) {
      IntStream.range(0, 100).forEach(i -> store.put("hot", value));
    }
    List<Integer> counts = trueCounts(chip);
    assertThat((double) Rigs.max(counts)).isLessThan(1.04 * Rigs.mean(counts));
    assertThat(store.volume().stats().eraseCounts()).isEqualTo(counts);
    assertThat(Rigs.reboot(chip).get("static").orElseThrow()).isEqualTo(bytes(1, staticKib * KIB));
  }

  @Test
  void eraseCountsSurviveCutsAndFormatting() {
    Chip chip = Rigs.tiny(4, KIB);
    Store store = Store.format(chip.flash(), FORMAT_1);
    store.put("static", bytes(1, 800));
    IntStream.range(0, 200).forEach(i -> store.put("hot", bytes(i, 100)));
    assertThat(Rigs.max(trueCounts(chip))).isGreaterThan(trueCounts(chip).get(0) + 5);
    chip.onCutPoint(
        point -> {
          Chip copy = chip.fork();
          copy.powerOff(Outcome.RANDOM, point.number());
          copy.powerOn();
          List<Integer> kept = Store.format(copy.flash(), FORMAT_1).volume().stats().eraseCounts();
          for (int block = 0; block < 4; block++) {
            assertThat(kept.get(block) - copy.eraseCount(block)).isBetween(-1L, 0L);
          }
        });
    IntStream.range(0, 20).forEach(i -> store.put("hot", bytes(i, 100)));
  }

  @ParameterizedTest
  @EnumSource(Failure.class)
  void aFailingBlockIsEmptiedAndStaysRetired(Failure failure) {
    Chip chip = Rigs.tiny(8, 2 * KIB);
    Store store = Store.format(chip.flash(), FORMAT_1);
    store.put("cold", bytes(1, 500));
    chip.failAt(0, 1, failure);
    chip.failAt(3, 10, failure);
    IntStream.range(0, 3000).forEach(i -> store.put("hot", bytes(i, 200)));

    Store again = Rigs.reboot(chip);
    assertThat(again.volume().stats().retiredBlocks()).containsExactly(0, 3);
    assertThat(Rigs.soundContents(again).get("cold")).isEqualTo(bytes(1, 500));
    assertThat(again.get("hot").orElseThrow()).isEqualTo(bytes(2999, 200));
    long erases = chip.eraseCount(3);
    assertThat(Store.format(chip.flash(), FORMAT_1).volume().stats().retiredBlocks())
        .containsExactly(0, 3);
    assertThat(chip.eraseCount(3)).isEqualTo(erases);
  }

  @Test
  void aBlockThatCannotBeSpoiledBringsNoDeletedKeyBack() {
    for (int seed = 0; seed < 100; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Chip chip = Rigs.tiny(4 + random.nextInt(2), 512);
      Store store = Store.format(chip.flash(), FORMAT_1);
      store.put("gone", bytes(1, 8));
      store.put("cold", bytes(2, 200));
      store.put("hot", bytes(3, 150));
      store.put("hot", bytes(3, 50));
      store.delete("gone");
      chip.failAt(0, chip.eraseCount(0), Failure.PROGRAM);
      int spoiledAt = new Layout(chip.part().geometry()).spoiledAt;
      chip.onCutPoint(
          point -> {
            if (point.address() % 512 == spoiledAt + 2) {
              Chip copy = chip.fork();
              copy.powerOff(Outcome.FINISHED, 0);
              assertThat(Rigs.reboot(copy).keys()).doesNotContain("gone");
            }
          });
      int deleteAt = 10 + random.nextInt(30);
      try {
        for (int i = 0; i < deleteAt + 25; i++) {
          if (i == deleteAt) {
            store.delete("cold");
          }
          store.put("hot", bytes(i, 1 + random.nextInt(100)));
        }
      } catch (StorageException.Full | StorageException.ReadOnly e) {
        assertThat(store.volume().stats().retiredBlocks()).containsExactly(0);
      }
    }
  }

  @Test
  void aWornOutVolumeTurnsReadOnlyWithItsLastData() {
    for (int seed = 0; seed < 20; seed++) {
      Chip chip =
          Rigs.tinyBuilder(Geometry.uniform(8, 2 * KIB))
              .endurance(50)
              .wearOut(true)
              .seed(seed)
              .build();
      Store store = Store.format(chip.flash(), FORMAT_1);
      store.put("cold", bytes(1, 3000));
      int[] acknowledged = {0};
      assertThatThrownBy(
              () -> {
                while (true) {
                  store.put("hot", bytes(acknowledged[0] + 1, 100));
                  acknowledged[0]++;
                }
              })
          .isInstanceOf(StorageException.ReadOnly.class);
      assertThat(store.volume().isReadOnly()).isTrue();
      assertThat(store.volume().stats().retiredBlocks()).hasSizeGreaterThanOrEqualTo(3);
      for (Store view : List.of(store, Rigs.reboot(chip))) {
        assertThat(view.get("hot").orElseThrow()).isEqualTo(bytes(acknowledged[0], 100));
        assertThat(view.get("cold").orElseThrow()).isEqualTo(bytes(1, 3000));
      }
    }
  }
}
