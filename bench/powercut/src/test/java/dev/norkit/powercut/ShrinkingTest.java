package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.TORN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.flawed.Register;
import dev.norkit.powercut.flawed.Rewriter;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.PerProperty;
import net.jqwik.api.lifecycle.PropertyExecutionResult;

class ShrinkingTest {
  @Provide
  Arbitrary<Chip> chips() {
    return CutArbitraries.chips(
        Arbitraries.oneOf(CutArbitraries.tinyParts(2, 4, 64), CutArbitraries.parts()), TORN);
  }

  @Provide
  Arbitrary<List<Operation<Register, Integer>>> workloads() {
    return CutArbitraries.sequences(Arbitraries.integers().between(1, 99).map(Registers::write));
  }

  @Provide
  Arbitrary<Cut> cuts() {
    return CutArbitraries.cuts(2);
  }

  @Property(tries = 60, seed = "1")
  void soundLayoutSurvivesDrawnCuts(
      @ForAll("chips") Chip chip,
      @ForAll("workloads") List<Operation<Register, Integer>> workload,
      @ForAll("cuts") Cut cut) {
    Report report =
        PowerCuts.<Register, Integer>on(chip, flash -> new Rewriter(flash, true), Register::read)
            .check(workload, cut);
    assertThat(report.cuts()).isEqualTo(cut.positions().size());
  }

  @Property(seed = "1")
  @PerProperty(ShrinksToTwoWrites.class)
  void sweepShrinks(@ForAll("workloads") List<Operation<Register, Integer>> workload) {
    Registers.kit(TORN, flash -> new Rewriter(flash, false))
        .afterRecovery(List.of(Registers.write(0)))
        .check(workload);
  }

  @Property(seed = "1")
  @PerProperty(ShrinksToTwoWrites.class)
  void drawnCutShrinks(
      @ForAll("workloads") List<Operation<Register, Integer>> workload, @ForAll("cuts") Cut cut) {
    Registers.kit(TORN, flash -> new Rewriter(flash, false))
        .check(workload, new Cut(cut.positions().subList(0, 1), cut.seed()));
  }

  /** Rewriting in place needs one write to have something to lose, and one to lose it. */
  static class ShrinksToTwoWrites implements PerProperty.Lifecycle {
    @Override
    public void onSuccess() {
      throw new AssertionError("the flaw was not found");
    }

    @Override
    public PropertyExecutionResult onFailure(PropertyExecutionResult result) {
      assertThat(result.falsifiedParameters().orElseThrow().get(0))
          .hasToString("[write 1, write 1]");
      return result.mapToSuccessful();
    }
  }
}
