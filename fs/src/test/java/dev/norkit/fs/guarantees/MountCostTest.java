package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.cutAfter;
import static dev.norkit.fs.guarantees.Rigs.real;
import static dev.norkit.fs.guarantees.Rigs.report;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.ftl.Store;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Recovery reads 32 KiB at most, whatever the size of the volume and its history. A writable mount
 * reads more only if it has to collect, because a cut has torn the end of the last free space.
 */
class MountCostTest {
  private static final int MOST_BYTES = 32 * KIB;

  private final SplittableRandom random = new SplittableRandom(1);
  private FlashChip chip;
  private Store store;
  private long worst;
  private final LongArrayList writable = new LongArrayList();

  @ParameterizedTest
  @CsvSource({"SPI, 1, 4", "STM32L476, 1, 2", "PARALLEL_X16, 4, 64", "SPI, 256, 4"})
  void mountsStayShortThroughCutsAndBootLoops(Kind kind, int mebibytes, int blockKib) {
    live(kind, mebibytes, blockKib, 15);
  }

  @ParameterizedTest
  @Tag("campaign")
  @CsvSource({
    "SPI, 1, 4",
    "STM32L476, 1, 2",
    "STM32H743, 2, 128",
    "PARALLEL_X16, 1, 64",
    "SPI, 4, 4",
    "SPI, 256, 4"
  })
  void mountsStayShortThroughALongHistory(Kind kind, int mebibytes, int blockKib) {
    live(kind, mebibytes, blockKib, 400);
  }

  private void live(Kind kind, int mebibytes, int blockKib, int rounds) {
    chip = Chips.of(kind, Geometry.uniform(mebibytes * KIB / blockKib, blockKib * KIB), 1);
    store = Store.format(chip.flash());
    // With a write unit of 32 bytes, the headers of the segments alone take 10 KiB.
    long most = kind == Kind.STM32H743 ? 40 * KIB : MOST_BYTES;
    int roundsThatCollected = 0;
    for (int round = 0; round < rounds; round++) {
      int longerBefore = writable.count(bytes -> bytes > most);
      int largest = new int[] {4, 100, 4 * KIB * (int) Math.sqrt(mebibytes)}[round % 3];
      for (int i = random.nextInt(largest > KIB ? 100 : 800); i >= 0; i--) {
        put(largest);
      }
      mount();
      cutAfter(chip, random.nextInt(40), () -> IntStream.range(0, 40).forEach(i -> put(largest)));
      for (int boots = round % 4 == 3 ? 30 : 1; boots > 0; boots--) {
        cutAfter(chip, random.nextInt(12), this::mount);
      }
      mount();
      // A boot loop begins the same collection again at each boot, so it counts once.
      roundsThatCollected += writable.count(bytes -> bytes > most) > longerBefore ? 1 : 0;
    }
    report("most bytes read by a mount, " + kind + ", " + mebibytes + " MiB", worst);
    int longer = writable.count(bytes -> bytes > most);
    report("of " + writable.size() + " writable mounts, those that read more", longer);
    report("the most that one of them read", writable.max());
    assertThat(worst).isBetween(1L, most);
    assertThat(roundsThatCollected).isLessThanOrEqualTo(rounds / 200);
  }

  private void put(int largest) {
    String key = largest > KIB ? "large" + random.nextInt(20) : "k" + random.nextInt(largest * 10);
    store.put(key, bytes(random.nextLong(), 1 + random.nextInt(largest)));
  }

  private void mount() {
    chip.powerCycle();
    Tap reading = new Tap(chip.flash());
    Store.mountReadOnly(reading);
    worst = Math.max(worst, reading.readBytes);
    Tap tap = new Tap(chip.flash());
    try {
      store = Store.mount(tap);
    } finally {
      writable.add(tap.readBytes);
    }
  }

  @Test
  @Tag("campaign")
  void aCounterWithRareNewKeysOnAWholeChipMountsQuickly() {
    chip = real("M29W320DB");
    store = Store.format(chip.flash());
    for (int i = 0; i < 250_000; i++) {
      store.put(i % 3000 == 2999 ? "key" + i : "counter", bytes(i, 4));
    }
    mount();
    report("bytes read by a mount after 250,000 updates", writable.max());
    assertThat(writable.max()).isBetween(1L, (long) MOST_BYTES);
    assertThat(store.get("counter")).contains(bytes(249_999, 4));
    assertThat(store.keys()).hasSize(1 + 250_000 / 3000);
  }
}
