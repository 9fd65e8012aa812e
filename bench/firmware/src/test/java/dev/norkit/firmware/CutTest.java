package dev.norkit.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import java.util.List;
import org.junit.jupiter.api.Test;

/** C under the kit. */
class CutTest {
  private final Firmware fragile = Toolchain.build("fragile.c");

  private static PowerCuts<Boot, byte[]> kit(Firmware code) {
    FlashChip chip = FlashChip.builder(Parts.any("M29W320DB")).faults(FaultLevel.CLEAN).build();
    return code.powerCuts(chip).partition(0x4000, 0x4000);
  }

  @Test
  void storyHasTheStackAtTheCutAndThatOfTheRecoveryApart() {
    Throwable failure = catchThrowable(() -> kit(fragile).check(Firmware.steps(1)));
    assertThat(failure.getMessage())
        .contains(
            """
                 at save (fragile.c:13)
                 at nk_step (fragile.c:21)
                 last flash calls:
                    nk_read(0x0, 4)
                    nk_program(0x0, 4)
              mount
              assert(pair[0] == pair[1]) failed at fragile.c:10
                 at recover (fragile.c:10)
                 at nk_mount (fragile.c:17)
                 last flash calls:
                    nk_read(0x0, 4)
                 last output:
                    pair 0 FFFF

            """);
    assertThat(failure.getCause().getStackTrace())
        .extracting(StackTraceElement::getMethodName)
        .containsExactly("recover", "nk_mount");
  }

  @Test
  void eachAssertIsAKindThatReplays() {
    Report.Kind kind = kit(fragile).sweep(Firmware.steps(1)).kinds().get(0);
    assertThat(kind.name())
        .isEqualTo("mount failed: assert(pair[0] == pair[1]) failed at fragile.c:10");
    assertThat(kind.count()).isEqualTo(2);
    assertThat(kit(fragile).replay(Firmware.steps(1), kind.example().replay()).firstFailure())
        .contains(kind.example());
  }

  @Test
  void wrongStateComesWithWhatThatBootPrinted() {
    Report report = kit(fragile.withParam("strict", 0)).sweep(Firmware.steps(1));
    assertThat(report.stateChanged()).isTrue();
    assertThat(report.firstFailure().orElseThrow().story())
        .endsWith("found     4 bytes [00 00 FF FF]\n  last output:\n     observing");
  }

  @Test
  void loopThatPollsTheFlashEndsTheSweepWithItsLine() {
    Report report = kit(Toolchain.build("misbehave.c")).sweep(List.of(Firmware.step(17)));
    assertThat(report.endedByEndlessLoop()).isTrue();
    assertThat(report.failedUncut()).isTrue();
    assertThat(report.firstFailure().orElseThrow().story())
        .contains("does not return", "at nk_step (misbehave.c:");
  }

  @Test
  void fullCountsAsRefused() {
    Report report = kit(Toolchain.build("misbehave.c")).check(List.of(Firmware.step(99)));
    assertThat(report.refusedOperations()).isOne();
    assertThat(report.stateChanged()).isFalse();
  }
}
