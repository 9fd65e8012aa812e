package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.TORN;
import static dev.norkit.chip.model.FaultLevel.UNSTABLE;
import static dev.norkit.powercut.Registers.story;
import static dev.norkit.powercut.Registers.writes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.powercut.flawed.CheckedLog;
import dev.norkit.powercut.flawed.FlaggedLog;
import dev.norkit.powercut.flawed.Mirror;
import dev.norkit.powercut.flawed.PagedLog;
import dev.norkit.powercut.flawed.Register;
import dev.norkit.powercut.flawed.Rewriter;
import dev.norkit.powercut.flawed.Ring;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The kit catches each classic flaw, for the right reason, and passes the repaired twin. */
@ParameterizedClass
@EnumSource(Width.class)
class ClassicFlawsTest {
  private interface Twins extends BiFunction<Flash, Boolean, Register> {}

  @Parameter Width width;

  @Test
  void eraseThenRewriteInPlace() {
    assertThat(caught(Rewriter::new, TORN, 0))
        .contains("neither old nor new", "POWER CUT in the erase of block 0");
  }

  @Test
  void validFlagBeforeTheData() {
    assertThat(caught(FlaggedLog::new, TORN, 0))
        .contains("neither old nor new", "POWER CUT while programming");
  }

  @Test
  void blankBlockTrustedAsErased() {
    assertThat(caught(Ring::new, UNSTABLE, 0)).contains("POWER CUT in the erase of block");
    kit(Ring::new, false, TORN).check(writes(6));
  }

  @Test
  void headerTrustedOnAHalfErasedBlock() {
    assertThat(caught(PagedLog::new, TORN, 0)).contains("POWER CUT in the erase of block 0");
  }

  @Test
  void weakLastRecordTrusted() {
    assertThat(caught(CheckedLog::new, UNSTABLE, 0)).contains("a later boot took back");
    kit(CheckedLog::new, false, TORN).check(writes(6));
  }

  @Test
  void bugThatNeedsTwoCuts() {
    assertThat(caught(Mirror::new, TORN, 1).split("POWER CUT")).hasSize(3);
    kit(Mirror::new, false, TORN).check(writes(6));
  }

  /** Passes the repaired twin, and returns the flawed one's story once its token has replayed. */
  private String caught(Twins twins, FaultLevel faults, int depth) {
    kit(twins, true, faults).depth(depth, 10).check(writes(6));
    PowerCuts<Register, Integer> flawed = kit(twins, false, faults);
    Report report = flawed.depth(depth, 10).seed(7).sweep(writes(6));
    assertThat(report.failures()).isPositive();
    Report.Failure failure = report.firstFailure().orElseThrow();
    assertThat(flawed.replay(writes(6), failure.replay()).firstFailure()).contains(failure);

    return story(report);
  }

  private PowerCuts<Register, Integer> kit(Twins twins, boolean repaired, FaultLevel faults) {
    Chip chip =
        Chip.builder(TinyPart.of(Geometry.uniform(3, 512))).width(width).faults(faults).build();
    return PowerCuts.on(chip, flash -> twins.apply(flash, repaired), Register::read);
  }
}
