package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.cutAfter;
import static dev.norkit.fs.guarantees.Rigs.reboot;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Erase counts are kept, wear is level, and failing blocks lose nothing. */
class AgeingTest {
  private static final int BLOCKS = 8;

  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void eraseCountsSurviveCutsAndStaticDataWearsLikeTheRest(Kind kind) {
    FlashChip chip = chip(kind);
    Store.format(chip.flash()).put("static", bytes(1, 12 * KIB));
    int cuts = 0;
    for (; chip.counters().erases() < 60 * BLOCKS; cuts++) {
      chip.powerCycle();
      cutAfter(chip, random.nextInt(3000), () -> churn(Store.mount(chip.flash()), 300));
    }
    List<Integer> counts = reboot(chip, false).volume().stats().eraseCounts();
    for (int block = 0; block < BLOCKS; block++) {
      // An erase that was cut has left no count, so each cut may hide one.
      long real = chip.eraseCount(block);
      assertThat((long) counts.get(block)).isBetween(real * 9 / 10, real);
      assertThat(real).as("block %d after %d cuts", block, cuts).isGreaterThan(30);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void eraseCountsSurviveFormatting(int oldFormat) {
    FlashChip chip = chip(Kind.PARALLEL_X16);
    Store old = Store.format(chip.flash(), VolumeOptions.DEFAULT.withFormatVersion(oldFormat));
    churn(old, 2000);
    old.volume().maintain(Long.MAX_VALUE / 2);
    chip.powerCycle();
    ChipState worn = chip.snapshot();
    for (int point = 0; ; point += 5) {
      chip.restore(worn);
      boolean cut = cutAfter(chip, point, () -> FlashFs.format(chip.flash()));
      FlashFs.format(chip.flash());
      List<Integer> counts = reboot(chip, true).volume().stats().eraseCounts();
      List<Integer> real =
          IntStream.range(0, BLOCKS).mapToObj(block -> (int) chip.eraseCount(block)).toList();
      // The block whose erase was cut has no count of its own, and takes a neighbour's.
      assertThat(IntStream.range(0, BLOCKS).filter(i -> !counts.get(i).equals(real.get(i))))
          .as("%s for %s, after point %d", counts, real, point)
          .hasSizeLessThanOrEqualTo(cut ? 1 : 0);
      assertThat(Collections.min(counts)).isGreaterThanOrEqualTo(Collections.min(real) - 1);
      if (!cut) {
        return;
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void aFailingBlockIsEmptiedAndRetiredForGood(Kind kind) {
    for (Failure failure : Failure.values()) {
      if (isCorrected(kind, failure)) {
        continue;
      }
      FlashChip chip = chip(kind);
      chip.failAt(3, 3, failure);
      Store store = Store.format(chip.flash());
      store.put("static", bytes(1, 6 * KIB));
      churn(store, 2000);
      assertThat(store.volume().stats().retiredBlocks()).as("%s", failure).containsExactly(3);
      chip.powerCycle();
      long erases = chip.eraseCount(3);
      store = Store.mount(chip.flash());
      churn(store, 300);
      assertThat(chip.eraseCount(3)).isEqualTo(erases);
      assertThat(store.get("static")).contains(bytes(1, 6 * KIB));
      assertThat(Store.format(chip.flash()).volume().stats().retiredBlocks()).containsExactly(3);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PARALLEL_X16", "SPI", "STM32L476"})
  void withNoBlockToSpareItTurnsReadOnlyWithItsDataIntact(Kind kind) {
    for (Failure failure : Failure.values()) {
      if (isCorrected(kind, failure)) {
        continue;
      }
      FlashChip chip = chip(kind);
      IntStream.range(0, BLOCKS).forEach(block -> chip.failAt(block, 3 + block, failure));
      Subject subject = Subject.format(false, chip.flash());
      Map<String, byte[]> truth = new TreeMap<>();
      Throwable end =
          catchThrowable(
              () -> {
                for (int i = 0; i < 20_000; i++) {
                  subject.put("k" + i % 20, bytes(i, 200));
                  truth.put("k" + i % 20, bytes(i, 200));
                }
              });
      assertThat(end).as("%s", failure).isInstanceOf(StorageException.ReadOnly.class);
      assertThat(subject.volume().isReadOnly()).isTrue();
      assertThat(same(subject.contents(), truth)).isTrue();
      assertThat(same(reboot(chip, false).contents(), truth)).as("%s", failure).isTrue();
    }
  }

  private static boolean isCorrected(Kind kind, Failure failure) {
    return kind == Kind.STM32L476 && failure == Failure.STUCK_BIT;
  }

  /** With this seed the bad cell lies where data goes. One that nothing uses is never noticed. */
  private static FlashChip chip(Kind kind) {
    return Chips.of(kind, Geometry.uniform(BLOCKS, 4 * KIB), 3);
  }

  private void churn(Store store, int puts) {
    for (int i = 0; i < puts; i++) {
      store.put("k" + random.nextInt(5), bytes(i, 200));
    }
  }
}
