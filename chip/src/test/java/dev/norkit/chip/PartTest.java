package dev.norkit.chip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class PartTest {
  private static void assertRefused(UnaryOperator<PartBuilder> change, String reason) {
    assertThatThrownBy(() -> change.apply(Parts.named("M29W320DB").toBuilder()).build())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void looksUpInAnyCaseAndSuggestsTheNearest() {
    assertThat(Parts.named("mx29lv800t").name()).isEqualTo("MX29LV800T");
    assertThatThrownBy(() -> Parts.named("M29W320B"))
        .hasMessageContaining("did you mean \"M29W320DB\"");
  }

  @Test
  void theFirstLookUpsStayParallelAndTheOthersKnowEveryFamily() {
    assertThat(Parts.all()).hasSize(10);
    assertThat(Parts.find("W25Q32JV")).isEmpty();
    assertThat(Parts.any("nrf52840").family()).isEqualTo(FlashPart.Family.MCU);
    assertThat(Parts.every()).allMatch(part -> part.currents().isPresent());
    assertThatThrownBy(() -> Parts.named("w25q32jv"))
        .hasMessageStartingWith("W25Q32JV is not a parallel part");
    assertThatThrownBy(() -> Parts.any("W25Q32")).hasMessageContaining("did you mean \"W25Q32JV\"");
  }

  @Test
  void aChangedCopyLeavesTheOriginalAlone() {
    Part original = Parts.named("M29F200B");
    PartBuilder builder =
        original.toBuilder().eraseTime(new Time(50_000, 90_000)).feature(Feature.CFI, true);
    Part copy = builder.build();
    builder.feature(Feature.CFI, false);
    assertThat(copy.eraseTime(0).typicalNanos()).isEqualTo(50_000);
    assertThat(copy.has(Feature.CFI)).isTrue();
    assertThat(original.eraseTime(0).typicalNanos()).isEqualTo(600_000_000);
    assertThat(original.has(Feature.CFI)).isFalse();
  }

  @Test
  void refusesAnInconsistentPartWithTheReason() {
    assertRefused(part -> part.unlock(0x5555, 0x2AAA), "do not fit the 11 decoded address lines");
    assertRefused(part -> part.programTime(new Time(20, 10)), "maximum x16 program time");
    assertRefused(part -> part.geometry(Geometry.uniform(4, 100)), "turn CFI off");
    assertRefused(
        part -> part.feature(Feature.UNLOCK_BYPASS, false), "works through unlock bypass");
    assertRefused(part -> part.makerId(0x100), "maker ID");
    assertRefused(part -> Part.builder("bare"), "no block map");
  }
}
