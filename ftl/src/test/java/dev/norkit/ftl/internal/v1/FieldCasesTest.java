package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.Rigs.FORMAT_1;
import static dev.norkit.ftl.Rigs.KIB;
import static dev.norkit.ftl.Rigs.bytes;
import static dev.norkit.ftl.Rigs.put;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.Rigs;
import dev.norkit.ftl.Store;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.Report;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Faults that users of other flash stores have met. */
class FieldCasesTest {
  /**
   * Runs steps from a fresh boot each time, and stops the chip just before the first that copies.
   */
  private static Chip beforeCollection(Chip chip, BiConsumer<Store, Integer> step) {
    for (int i = 0; ; i++) {
      Store store = Rigs.reboot(chip);
      Chip before = chip.fork();
      step.accept(store, i);
      if (store.volume().stats().collectionBytes() > 0) {
        before.powerCycle();
        return before;
      }
    }
  }

  private static Operation<Store, Map<String, byte[]>> idle() {
    return Operation.idle("idle", store -> store.volume().maintain(60_000_000_000L));
  }

  @Test
  void idleKeysSurviveACutInTheEraseThatEndsACollection() {
    Chip chip = Rigs.chip("M29F200B");
    Store store = Store.format(chip.flash(), FORMAT_1);
    // Idle keys all over the log leave no block that can be erased without copying.
    for (int i = 0; store.volume().stats().collectionBytes() == 0; i++) {
      store.put(i % 45 == 0 && i < 45 * 49 ? "idle" + i : "hot", bytes(i, 64));
    }
    chip.powerCycle();
    List<Operation<Store, Map<String, byte[]>>> work =
        IntStream.range(0, 6)
            .mapToObj(i -> i % 2 == 0 ? put("hot", bytes(i, 9000)) : idle())
            .toList();
    Report report = Rigs.cuts(chip).budget(500).check(work);
    assertThat(report.cuts(Report.Place.ERASE_ERASING)).isPositive();
  }

  @Test
  void aNearlyFullStoreSurvivesCutsInCollectionAndInItsRecovery() {
    Chip chip = Rigs.tinyBuilder(Geometry.uniform(4, 64 * KIB)).build();
    Store store = Store.format(chip.flash(), FORMAT_1);
    int count = (int) (store.volume().capacityBytes() * 9 / 10 / KIB);
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < count + 512; i++) {
      store.put("k" + (i < count ? i : random.nextInt(count)), bytes(i, KIB));
    }
    Chip due = beforeCollection(chip, (s, i) -> s.put("k0", bytes(i, KIB)));
    Report report =
        Rigs.cuts(due).depth(1, 3).budget(300).check(List.of(put("k0", bytes(1, KIB)), idle()));
    assertThat(report.cuts(Report.Place.RECOVERY)).isPositive();
  }

  @Test
  void twoTornWritesNeverHideTheNextGoodOne() {
    for (int filler : new int[] {0, 1750}) {
      Chip start = Rigs.tiny(3, 2 * KIB);
      Store.format(start.flash(), FORMAT_1).put("filler", new byte[filler]);
      for (int words = 0; words < 32; words++) {
        Chip chip = start.fork();
        for (int round = 0; round < 2; round++) {
          Store store = Rigs.reboot(chip);
          chip.cutAt(chip.cutPoints() + words, Outcome.RANDOM, words + round);
          try {
            store.put("k", bytes(round, 8));
            chip.cutAt(Long.MAX_VALUE);
          } catch (PowerCut cut) {
            chip.powerOn();
          }
        }
        Rigs.reboot(chip).put("k", bytes(9, 8));
        assertThat(Rigs.soundContents(Rigs.reboot(chip)).get("k")).isEqualTo(bytes(9, 8));
      }
    }
  }

  @Test
  void aCutDeleteNeverBringsBackAnOlderValue() {
    Chip chip = Rigs.chip("M29F200B");
    Store store = Store.format(chip.flash(), FORMAT_1);
    for (int version = 1; version <= 3; version++) {
      store.put("k", bytes(version, 20));
      store.put("pin" + version, bytes(version, 9 * KIB));
      IntStream.range(0, 10).forEach(i -> store.put("traffic", bytes(i, 7 * KIB)));
    }
    chip.powerCycle();
    Operation<Store, Map<String, byte[]>> churn =
        Rigs.change(
            "three volumes of traffic",
            s -> IntStream.range(0, 110).forEach(i -> s.put("traffic", bytes(0, 7 * KIB))),
            map -> map.put("traffic", bytes(0, 7 * KIB)));
    Report report = Rigs.cuts(chip).afterRecovery(List.of(churn)).check(List.of(Rigs.delete("k")));
    assertThat(report.cuts()).isGreaterThan(14);
  }

  @Test
  void mixedBlockSizesWorkAndNothingOutsideChanges() {
    for (String part : List.of("M29F200B", "M29F200T")) {
      for (int size : new int[] {256 * KIB, 64 * KIB}) {
        Chip chip = Rigs.chip(part);
        chip.load(0, bytes(1, 256 * KIB));
        int offset = part.endsWith("T") ? 256 * KIB - size : 0;
        Flash flash = chip.flash().partition(offset, size);
        Store store = Store.format(flash, FORMAT_1);
        int writes = 10 * size / KIB;
        IntStream.range(0, writes).forEach(i -> store.put("k" + i % 16, bytes(i, KIB)));
        chip.powerCycle();

        assertThat(Store.mount(flash).get("k15").orElseThrow()).isEqualTo(bytes(writes - 1, KIB));
        byte[] expected = bytes(1, 256 * KIB);
        System.arraycopy(chip.dump(), offset, expected, offset, size);
        assertThat(chip.dump()).isEqualTo(expected);
      }
    }
  }
}
