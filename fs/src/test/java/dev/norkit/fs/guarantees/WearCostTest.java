package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.erasedBytes;
import static dev.norkit.fs.guarantees.Rigs.real;
import static dev.norkit.fs.guarantees.Rigs.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.ftl.Store;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What boots, wakes and small updates cost in erases. */
class WearCostTest {
  @ParameterizedTest
  @ValueSource(strings = {"M29W320DB", "W25Q32JV", "STM32L476"})
  void aBootThatWritesFourBytesErases256AtMost(String part) {
    FlashChip chip = real(part);
    int size = part.startsWith("M29") ? 128 * KIB : 32 * KIB;
    Supplier<Flash> flash = () -> chip.flash().partition(64 * KIB, size);
    Store.format(flash.get());
    long before = erasedBytes(chip);
    int boots = size / 20;
    for (int i = 0; i < boots; i++) {
      chip.powerCycle();
      Store.mount(flash.get()).put("boots", bytes(i, 4));
    }
    // The volume began erased, so one pass over it has not been paid for yet.
    double each = (erasedBytes(chip) - before + size) / (double) boots;
    report("erased bytes a boot, at most, " + part, each);
    assertThat(each).isLessThanOrEqualTo(256);
  }

  @Test
  void aFourByteUpdateOnFourPagesOfAnStm32l476Erases40AtMost() {
    FlashChip chip = real("STM32L476");
    Store store = Store.format(chip.flash().partition(0, 8 * KIB));
    IntStream.range(0, 1000).forEach(i -> store.put("counter", bytes(i, 4)));
    long before = erasedBytes(chip);
    IntStream.range(0, 10_000).forEach(i -> store.put("counter", bytes(i, 4)));
    double each = (erasedBytes(chip) - before) / 10_000.0;
    report("erased bytes an update, STM32L476", each);
    assertThat(each).isBetween(8.0, 40.0);
  }

  @Test
  void wakesTooShortForAnEraseCostLittleMore() {
    requireCheapWakes(100);
  }

  @Test
  @Tag("campaign")
  void wakesOfAnyLengthCostLittleMore() {
    requireCheapWakes(1, 10, 30, 200, 300, 400, 500, 600, 800, 1000, 2000);
  }

  private static void requireCheapWakes(int... millis) {
    long least = erasesFor(0);
    Map<Integer, Double> ratios = new TreeMap<>();
    for (int wake : millis) {
      ratios.put(wake, erasesFor(wake) / (double) least);
      report("erases with wakes of " + wake + " ms, against " + least, ratios.get(wake));
    }
    assertThat(ratios).allSatisfy((wake, ratio) -> assertThat(ratio).isLessThanOrEqualTo(1.25));
  }

  private static long erasesFor(int wakeMillis) {
    FlashChip chip = real("M29W800AB");
    Store.format(chip.flash().partition(16 * KIB, 16 * KIB));
    for (int i = 0; i < 3000; i++) {
      chip.powerCycle();
      Store store = Store.mount(chip.flash().partition(16 * KIB, 16 * KIB));
      long end = chip.nanos() + wakeMillis * 1_000_000L;
      store.volume().maintain(wakeMillis * 1_000_000L);
      chip.idle(Math.max(0, end - chip.nanos()));
      store.put("state", bytes(i, 200));
    }
    return chip.counters().erases();
  }

  @Test
  void savingTheSameValueOnlyIfChangedWritesOnce() {
    FlashChip chip = real("M29W800AB");
    Store store = Store.format(chip.flash().partition(16 * KIB, 16 * KIB));
    assertThat(store.putIfChanged("state", bytes(1, 64))).isTrue();
    long programmed = chip.programmedBytes();
    long erased = erasedBytes(chip);
    assertThat(IntStream.range(0, 10_000))
        .noneMatch(i -> store.putIfChanged("state", bytes(1, 64)));
    assertThat(chip.programmedBytes()).isEqualTo(programmed);
    assertThat(erasedBytes(chip)).isEqualTo(erased);

    store.put("state", bytes(1, 64));
    assertThat(chip.programmedBytes()).isGreaterThan(programmed + 64);
    assertThat(store.putIfChanged("state", bytes(2, 64))).isTrue();
    assertThat(store.get("state")).contains(bytes(2, 64));
  }
}
