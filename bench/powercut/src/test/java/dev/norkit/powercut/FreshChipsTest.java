package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.TORN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.GenerationMode;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class FreshChipsTest {
  @Provide
  Arbitrary<Chip> parallel() {
    return CutArbitraries.chips(CutArbitraries.parts(), TORN);
  }

  @Provide
  Arbitrary<FlashChip> any() {
    return CutArbitraries.anyChips(CutArbitraries.anyParts(), TORN);
  }

  @Property(tries = 200, seed = "1")
  void eachTryGetsAFreshChipWhereJqwikCouldEnumerate(
      @ForAll("parallel") Chip chip, @ForAll @IntRange(max = 9) int other) {
    useUp(chip);
  }

  @Property(tries = 200, seed = "1")
  void soDoesEachTryOnAnyFamily(@ForAll("any") FlashChip chip, @ForAll boolean other) {
    useUp(chip);
  }

  @Property(generation = GenerationMode.EXHAUSTIVE)
  void chipsCanStillBeEnumeratedOnRequest(@ForAll("parallel") Chip chip) {
    useUp(chip);
  }

  private static void useUp(FlashChip chip) {
    assertThat(chip.programmedBytes()).isZero();
    Flash flash = chip.flash();
    flash.program(0, new byte[flash.writeUnit()]);
  }
}
