package dev.norkit.fs.life;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.ftl.Store;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Aims cuts at the few programs on which recovery turns, with the outcomes that deceive most: what
 * looks finished or untouched, and is weak. Each trial cuts a write and then a recovery or two, and
 * boots again and again, so that the weak bits get every chance to change their minds.
 */
class GuardsTest {
  private static final int BOOTS = 5;
  private static final byte[] STATIC = value(77, 90);

  private final SplittableRandom random = new SplittableRandom(1);
  private int trials = 250;

  @ParameterizedTest
  @EnumSource(names = {"SPI", "STM32L476"})
  void theEndOfTheLogIsSettled(Chips.Kind kind) {
    FlashChip chip = aged(kind, 3, 2);
    assertThat(attack(chip, 2, store -> {})).isPositive();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPI", "STM32L476"})
  void aNewHeadIsSettledOnTwoSegments(Chips.Kind kind) {
    int count = writesBeforeNewHead(kind, 2);
    assertThat(attack(aged(kind, 2, count), count, store -> {})).isPositive();
  }

  @ParameterizedTest
  @EnumSource(names = {"SPI", "STM32L476"})
  void aCopyMadeInIdleTimeIsSettled(Chips.Kind kind) {
    int count = writesBeforeNewHead(kind, 3);
    FlashChip chip = aged(kind, 3, count + 2);
    assertThat(attack(chip, count + 2, store -> store.volume().maintain(1_000_000_000)))
        .isPositive();
  }

  /** The cancelled latch and the generations matter in only one trial of some thousands. */
  @ParameterizedTest
  @Tag("campaign")
  @EnumSource(names = {"SPI", "STM32L476"})
  void allAreSettledInManyMoreTrials(Chips.Kind kind) {
    trials = 4000;
    aNewHeadIsSettledOnTwoSegments(kind);
    aCopyMadeInIdleTimeIsSettled(kind);
    theEndOfTheLogIsSettled(kind);
  }

  private static byte[] value(int number, int length) {
    byte[] value = new byte[length];
    new SplittableRandom(number).nextBytes(value);
    return value;
  }

  private static FlashChip aged(Chips.Kind kind, int blocks, int writes) {
    FlashChip chip = Chips.of(kind, Geometry.uniform(blocks, 2048), 1);
    Store store = Store.format(chip.flash(), Subject.SMALLEST);
    store.put("static", STATIC);
    for (int i = 1; i <= writes; i++) {
      store.put("k", value(i, 40));
    }
    return chip;
  }

  /** The writes after which the next one is the first to go to another segment. */
  private static int writesBeforeNewHead(Chips.Kind kind, int blocks) {
    for (int count = 1; ; count++) {
      FlashChip chip = aged(kind, blocks, count);
      chip.powerCycle();
      Store.mount(chip.flash(), Subject.SMALLEST).put("k", value(count + 1, 40));
      byte[] all = chip.dump(2048, 2048 * (blocks - 1));
      if (contains(all, value(count + 1, 40))) {
        return count;
      }
    }
  }

  private static boolean contains(byte[] bytes, byte[] part) {
    for (int at = 0; at + part.length <= bytes.length; at++) {
      if (Arrays.equals(bytes, at, at + part.length, part, 0, part.length)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the number of cuts that were made. */
  private int attack(FlashChip aged, int written, Consumer<Store> before) {
    aged.powerCycle();
    int cuts = 0;
    for (int trial = 0; trial < trials; trial++) {
      FlashChip chip = aged.fork();
      int known = written;
      int tried = written;
      for (int boot = 0; boot < BOOTS + 3; boot++) {
        // A boot that only mounts shows whether what it saw is taken back.
        boolean writes = boot == 0 || random.nextInt(3) == 0;
        int[] shown = {known, tried};
        if (boot < 3
            && (boot == 0 || random.nextBoolean())
            && aim(chip, known, tried, writes, before)) {
          cuts++;
        }
        try {
          session(chip, shown, writes, before);
          chip.cutAt(-1);
          chip.powerOff(Outcome.RANDOM, random.nextLong());
        } catch (PowerCut e) {
          // As planned.
        }
        chip.powerOn();
        known = shown[0];
        tried = shown[1];
      }
    }
    return cuts;
  }

  /** Mounts and perhaps writes. The array holds the value that must be there, and one that may. */
  private static void session(FlashChip chip, int[] shown, boolean writes, Consumer<Store> before) {
    Store store = Store.mount(chip.flash(), Subject.SMALLEST);
    assertThat(store.volume().damageAtMount()).isEmpty();
    assertThat(store.get("static").orElseThrow()).isEqualTo(STATIC);
    byte[] found = store.get("k").orElseThrow();
    shown[0] = Arrays.equals(found, value(shown[1], 40)) ? shown[1] : shown[0];
    assertThat(found).isEqualTo(value(shown[0], 40));
    int next = shown[1] + 1;
    shown[1] = shown[0];
    if (writes) {
      before.accept(store);
      shown[1] = next + 1000;
      store.put("k", value(shown[1], 40));
      shown[0] = shown[1];
    }
  }

  /** Rehearses a session on a copy, and arms a cut at one of its points, most often a mark. */
  private boolean aim(
      FlashChip chip, int known, int tried, boolean writes, Consumer<Store> before) {
    List<CutPoint> points = new ArrayList<>();
    FlashChip scout = chip.fork();
    scout.onCutPoint(points::add);
    session(scout, new int[] {known, tried}, writes, before);
    if (points.isEmpty()) {
      return false;
    }
    CutPoint point = points.get(random.nextInt(points.size()));
    for (int again = 0; again < 2 && point.address() % 2048 > 256; again++) {
      point = points.get(random.nextInt(points.size()));
    }
    Outcome outcome = random.nextBoolean() ? Outcome.LOOKS_FINISHED : Outcome.LOOKS_UNTOUCHED;
    if (!point.outcomes().contains(outcome) || random.nextInt(4) == 0) {
      outcome = point.outcomes().get(random.nextInt(point.outcomes().size()));
    }
    chip.cutAt(point.number(), outcome, random.nextLong());
    return true;
  }
}
