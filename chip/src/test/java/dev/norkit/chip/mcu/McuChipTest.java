package dev.norkit.chip.mcu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.McuPartBuilder;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Counters;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Mistake.Kind;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class McuChipTest {
  @ParameterizedTest
  @CsvSource({
    "STM32F407, 4 x 16 KiB + 64 KiB + 7 x 128 KiB, 1, 8, 16000, 250000, 8000000",
    "STM32L476, 512 x 2 KiB, 8, 4, 81700, 22020, 22130",
    "STM32H743, 16 x 128 KiB, 32, 1, 100000, 1000000, 16000000",
    "nRF52840, 256 x 4 KiB, 4, 8, 41000, 85000, 169000"
  })
  void hasItsBlocksUnitAndTimes(
      String part,
      String blocks,
      int unit,
      int words,
      long wordNanos,
      long eraseMicros,
      long allMicros) {
    McuChip chip = McuChip.of(Parts.mcu(part));
    Flash flash = chip.flash();
    int count = flash.geometry().blockCount();

    flash.program(0, new byte[32]);
    flash.erase(0);
    Counters first = chip.counters();
    flash.startErase(0, count);
    flash.awaitErase(count - 1, Long.MAX_VALUE);

    assertThat(flash.geometry()).hasToString(blocks);
    assertThat(List.of(flash.writeUnit(), chip.endurance())).containsExactly(unit, 10_000);
    assertThat(first.programNanos()).isEqualTo(words * wordNanos);
    assertThat(first.eraseNanos()).isEqualTo(eraseMicros * 1000);
    assertThat(chip.counters().eraseNanos() - first.eraseNanos()).isEqualTo(allMicros * 1000);
    assertThat(flash.wordOrdered() || flash.suspendsErase()).isFalse();
    assertThat(flash.rewritable()).isEqualTo(unit == 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"STM32F407", "STM32L476", "STM32H743", "nRF52840"})
  void aReadWaitsForTheErase(String part) {
    McuChip chip = McuChip.of(Parts.mcu(part));

    chip.flash().startErase(1);
    assertThat(chip.nanos()).isZero();
    chip.flash().read(0, 1);

    assertThat(chip.nanos()).isGreaterThan(chip.part().eraseTime(1).typicalNanos());
    assertThat(chip.erasing()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"4, 8", "0, 12"})
  void refusesPartsOfAWriteUnit(int address, int length) {
    Flash flash = McuChip.of(Parts.mcu("STM32L476")).flash();

    assertThatThrownBy(() -> flash.program(address, new byte[length]))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("8 aligned bytes");
  }

  @Test
  void anStm32f4TakesBytesHalfWordsAndWordsAnyNumberOfTimes() {
    McuChip chip = McuChip.of(Parts.mcu("STM32F407"));

    for (int value = 0x7F; value > 0; value >>= 1) {
      chip.flash().program(1, filled(8, value));
    }

    assertThat(chip.dump(0, 10)).containsExactly(-1, 1, 1, 1, 1, 1, 1, 1, 1, -1);
    assertThat(chip.cutPoints()).as("1 + 2 + 4 + 1 bytes each time").isEqualTo(7 * 4);
    assertThat(chip.mistakes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0xF0, 0xFF})
  void anStm32l4RefusesASecondWriteUnlessItIsAllZeros(int first) {
    McuChip chip = McuChip.of(Parts.mcu("STM32L476"));
    Flash flash = chip.flash();
    flash.program(8, filled(8, first));

    assertThatThrownBy(() -> flash.program(8, filled(8, 0x10)))
        .isInstanceOf(FlashException.Failed.class);
    assertThat(flash.read(8, 8)).containsOnly(first);
    flash.program(8, new byte[8]);
    assertThat(flash.read(8, 8)).containsOnly(0);
    flash.erase(0);
    flash.program(8, filled(8, 0x10));

    assertThat(chip.mistakes()).containsExactly(new Mistake(Kind.TOO_MANY_WRITES, 1, 8));
  }

  @ParameterizedTest
  @ValueSource(ints = {0xF0, 0xFF})
  void anStm32h7TakesASecondWriteAndThenFaultsUntilTheErase(int first) {
    McuChip chip = McuChip.of(Parts.mcu("STM32H743"));
    Flash flash = chip.flash();
    flash.program(32, filled(32, first));

    flash.programUnverified(32, filled(32, 0x10), 0, 32);

    assertThatThrownBy(() -> flash.read(63, 1))
        .isInstanceOf(FlashException.Unreadable.class)
        .hasMessageEndingWith("at 0x20");
    assertThat(flash.read(0, 32)).containsOnly(0xFF);
    assertThat(chip.mistakes()).containsExactly(new Mistake(Kind.TOO_MANY_WRITES, 1, 32));
    flash.erase(0);
    assertThat(flash.read(32, 32)).containsOnly(0xFF);
  }

  @Test
  void anNrf52TakesTwoWritesAndAThirdMayNotHold() {
    McuChip chip = McuChip.of(Parts.mcu("nRF52840"));
    chip.flash().program(0, filled(4, 0xFF));
    chip.flash().program(0, filled(4, 0x7E));
    assertThat(chip.mistakes()).isEmpty();

    chip.flash().program(0, filled(4, 0x3C));

    assertThat(chip.mistakes()).containsExactly(new Mistake(Kind.TOO_MANY_WRITES, 1, 0));
    assertThat(readingsOverBoots(chip, 4)).hasSizeGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8, 16, 32, 512})
  void eccCorrectsAnyOneBitAndFaultsAtTwo(int unit) {
    McuChip chip = McuChip.of(small("STM32L476").writeUnit(unit).build());
    byte[] data = new byte[unit];
    new Random(1).nextBytes(data);
    chip.load(unit, data);

    for (int bit = 0; bit < 8 * unit; bit += 1 + unit / 64) {
      FlashChip copy = chip.fork();
      int other = (bit * 7 + 1) % (8 * unit);
      copy.flipBit(unit + bit / 8, bit % 8);
      assertThat(copy.flash().read(unit, unit)).isEqualTo(data);
      copy.flipBit(unit + other / 8, other % 8);
      assertThatThrownBy(() -> copy.flash().read(unit, 1))
          .isInstanceOf(FlashException.Unreadable.class);
    }
  }

  @ParameterizedTest
  @CsvSource({"STM32L476, true", "STM32H743, true", "STM32F407, false", "nRF52840, false"})
  void aTornUnitFaultsOrLiesWithEccAndOnlyLiesWithout(String part, boolean ecc) {
    Set<String> results = new HashSet<>();
    McuPart tiny = small(part).build();
    for (int seed = 0; seed < 100; seed++) {
      McuChip chip = cutInFirstUnit(tiny, FaultLevel.TORN, Outcome.RANDOM, seed);
      String read = reading(chip, tiny.wordBytes());
      results.add(read.matches("fault|(5a)+|(ff)+") ? read.substring(0, 2) : "wrong");
      assertThat(chip.flash().read(tiny.wordBytes(), 64)).as("the neighbours").containsOnly(0xFF);
    }

    assertThat(results).contains("wrong");
    assertThat(results.contains("fa")).isEqualTo(ecc);
  }

  @Test
  void aCutEraseLeavesFaultsThatAWholeEraseClears() {
    McuChip chip = McuChip.of(small("STM32L476").build());
    chip.cutAt(1, Outcome.HEAD_ERASED, 1);
    assertThatThrownBy(() -> chip.flash().erase(0)).isInstanceOf(PowerCut.class);
    chip.powerOn();

    assertThat(reading(chip, 1024)).isEqualTo("fault");
    chip.flash().erase(0);
    assertThat(chip.flash().read(0, 1024)).containsOnly(0xFF);
  }

  @Test
  void zerosClearATornUnitOfAnStm32l4() {
    for (int seed = 0; seed < 20; seed++) {
      McuChip chip =
          cutInFirstUnit(small("STM32L476").build(), FaultLevel.TORN, Outcome.RANDOM, seed);

      chip.flash().program(0, new byte[8]);

      assertThat(readingsOverBoots(chip, 8)).containsExactly("00".repeat(8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"STM32L476", "STM32H743", "nRF52840"})
  void aCutUnitThatReadsBlankTakesZerosForGoodAndOtherDataUnreliably(String part) {
    McuPart tiny = small(part).build();
    int unit = tiny.writeUnit();
    int unreliable = 0;
    for (int seed = 0; seed < 100; seed++) {
      FaultLevel level = seed % 2 == 0 ? FaultLevel.HARSH : FaultLevel.UNSTABLE;
      McuChip chip = cutInFirstUnit(tiny, level, Outcome.LOOKS_UNTOUCHED, seed);
      assertThat(reading(chip, unit)).isEqualTo("ff".repeat(unit));
      FlashChip other = chip.fork();

      chip.flash().program(0, new byte[unit]);
      other.flash().program(0, filled(unit, 0xA5));

      assertThat(readingsOverBoots(chip, unit)).containsExactly("00".repeat(unit));
      assertThat(chip.mistakes()).isEmpty();
      unreliable += readingsOverBoots(other, unit).size() > 1 ? 1 : 0;
    }
    assertThat(unreliable).isGreaterThan(50);
  }

  @Test
  void reportsWornBlocks() {
    McuChip chip = McuChip.of(small("STM32L476").build());
    chip.failAt(0, 0, Failure.PROGRAM);
    chip.failAt(1, 1, Failure.ERASE);

    assertThatThrownBy(() -> chip.flash().program(0, new byte[8]))
        .hasMessageContaining("a worn cell");
    assertThatThrownBy(() -> chip.flash().erase(1)).hasMessageContaining("failed erase");
  }

  private static McuPartBuilder small(String part) {
    return Parts.mcu(part).toBuilder().geometry(Geometry.uniform(2, 1024));
  }

  private static McuChip cutInFirstUnit(
      McuPart part, FaultLevel level, Outcome outcome, long seed) {
    McuChip chip = McuChip.builder(part).faults(level).build();
    chip.cutAt(0, outcome, seed);
    assertThatThrownBy(() -> chip.flash().program(0, filled(64, 0x5A)))
        .isInstanceOf(PowerCut.class);
    chip.powerOn();
    return chip;
  }

  private static Set<String> readingsOverBoots(FlashChip chip, int length) {
    Set<String> readings = new HashSet<>();
    for (int boot = 0; boot < 12; boot++) {
      readings.add(reading(chip, length));
      chip.powerCycle();
    }
    return readings;
  }

  private static String reading(FlashChip chip, int length) {
    try {
      return HexFormat.of().formatHex(chip.flash().read(0, length));
    } catch (FlashException.Unreadable e) {
      return "fault";
    }
  }

  private static byte[] filled(int length, int value) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, (byte) value);
    return bytes;
  }
}
