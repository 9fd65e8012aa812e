package dev.norkit.powercut;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.FlashPart.Family;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Mistake;
import dev.norkit.powercut.Report.Place;
import dev.norkit.powercut.flawed.Register;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The kit on parallel, SPI and microcontroller flash. */
class FamiliesTest {
  /** A rising number and its inverse, in two blocks in turn. */
  private record Pair(Flash flash, boolean expectsFaults) implements Register {
    @Override
    public int read() {
      return Math.max(valueIn(0), valueIn(1));
    }

    @Override
    public void write(int value) {
      int higher = read() + 1;
      int older = valueIn(0) <= valueIn(1) ? 0 : 1;
      flash.erase(older);
      flash.program(128 * older, ByteBuffer.allocate(8).putInt(higher).putInt(~higher).array());
    }

    private int valueIn(int block) {
      try {
        ByteBuffer copy = ByteBuffer.wrap(flash.read(128 * block, 8));
        return copy.getInt(0) == ~copy.getInt(4) ? copy.getInt(0) : 0;
      } catch (FlashException.Unreadable e) {
        if (!expectsFaults) {
          throw e;
        }
        return 0;
      }
    }
  }

  private static final List<Operation<Register, Integer>> COUNTING =
      Collections.nCopies(3, Operation.of("count", pair -> pair.write(0), n -> n + 1));

  private static FlashChip chip(Family family, FaultLevel faults) {
    Geometry blocks = Geometry.uniform(2, 128);
    FlashPart part =
        switch (family) {
          case PARALLEL -> TinyPart.of(blocks);
          case SPI -> TinyPart.spi(blocks);
          case MCU -> TinyPart.mcu(blocks);
        };
    return FlashChip.builder(part).faults(faults).build();
  }

  private static PowerCuts<Register, Integer> kit(
      Family family, FaultLevel faults, boolean expectsFaults) {
    return PowerCuts.on(
        chip(family, faults), flash -> new Pair(flash, expectsFaults), Register::read);
  }

  @ParameterizedTest
  @EnumSource
  void twoCopiesSurviveTornCutsAndNestedOnes(Family family) {
    Report report = kit(family, FaultLevel.TORN, true).depth(1, 4).check(COUNTING);
    assertThat(List.of(Place.PROGRAM, Place.ERASE_ERASING, Place.RECOVERY))
        .allMatch(place -> report.cuts(place) > 0);
  }

  @ParameterizedTest
  @CsvSource({"PARALLEL, the word at", "SPI, a page from", "MCU, the write unit at"})
  void theyFailAtHarshAndEachKindReplays(Family family, String unit) {
    PowerCuts<Register, Integer> kit = kit(family, FaultLevel.HARSH, true);
    Report report = kit.sweep(COUNTING);
    assertThat(report.kinds())
        .anySatisfy(
            kind ->
                assertThat(kind.example().story())
                    .contains("faults: harsh", "while programming " + unit))
        .allSatisfy(
            kind ->
                assertThat(kit.replay(COUNTING, kind.example().replay()).firstFailure())
                    .contains(kind.example()));
  }

  @Test
  void codeThatDoesNotExpectAnEccFaultFails() {
    assertThat(kit(Family.MCU, FaultLevel.TORN, false).sweep(COUNTING).kinds())
        .extracting(Report.Kind::name)
        .anyMatch(name -> name.contains("Unreadable"));
  }

  @Test
  void mistakeThatTheChipLetsPassIsReportedAndIsNoFailure() {
    Operation<Flash, Integer> setBit =
        Operation.idle("set", flash -> flash.programUnverified(5, new byte[] {1}, 0, 1));
    FlashChip chip = chip(Family.SPI, FaultLevel.TORN);
    chip.load(5, new byte[1]);
    Report report = PowerCuts.on(chip, flash -> flash, flash -> 0).check(List.of(setBit, setBit));
    assertThat(report.mistakes()).containsExactly(new Mistake(Mistake.Kind.ONE_OVER_ZERO, 2, 5));
  }
}
