package dev.norkit.ftl.internal.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MediumTest {
  private static final int UNIT = 2;
  private static final int TRIES = 4;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void aLatchThatWasCutAndSetAgainHasASolidTry(long seed) {
    FlashChip chip =
        FlashChip.builder(Parts.any("W25Q32JV")).faults(FaultLevel.HARSH).seed(seed).build();
    Medium medium = new Medium(chip.flash(), UNIT);
    chip.onCutPoint(
        point -> {
          if (point.outcomes().contains(Outcome.LOOKS_FINISHED)) {
            chip.powerOff(Outcome.LOOKS_FINISHED, seed);
          }
        });
    assertThatThrownBy(() -> medium.latch(0, TRIES)).isInstanceOf(PowerCut.class);
    chip.onCutPoint(null);
    chip.powerOn();
    medium.latch(0, TRIES);

    for (int boot = 0; boot < 100; boot++) {
      chip.powerCycle();
      assertThat(IntStream.range(0, TRIES)).anyMatch(i -> medium.isSet(i * UNIT));
    }
  }
}
