package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.CLEAN;
import static dev.norkit.chip.model.FaultLevel.TORN;
import static dev.norkit.powercut.Registers.chip;
import static dev.norkit.powercut.Registers.kit;
import static dev.norkit.powercut.Registers.story;
import static dev.norkit.powercut.Registers.write;
import static dev.norkit.powercut.Registers.writes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.Chip;
import dev.norkit.powercut.Report.Place;
import dev.norkit.powercut.flawed.FlaggedLog;
import dev.norkit.powercut.flawed.Mirror;
import dev.norkit.powercut.flawed.Register;
import dev.norkit.powercut.flawed.Rewriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which cuts a sweep makes. */
class SweepTest {
  private static final PowerCuts<Register, Integer> SOUND =
      kit(TORN, flash -> new Rewriter(flash, true));
  private static final PowerCuts<Register, Integer> FLAWED =
      kit(TORN, flash -> new Rewriter(flash, false));

  @Test
  void cleanCutsLeaveEachWordDoneOrNotDone() {
    Report report = kit(CLEAN, flash -> new FlaggedLog(flash, true)).check(writes(4));
    assertThat(report.cuts(Place.PROGRAM)).isEqualTo(4 * 3 * 2);
    assertThat(report.cuts(Place.BETWEEN_OPERATIONS)).isEqualTo(1 + 4);
    assertThat(report.cuts()).isEqualTo(report.possibleFirstCuts()).isEqualTo(29);
  }

  @Test
  void setUpIsRunButNotCut() {
    Operation<Register, Integer> add =
        Operation.of("add 1", register -> register.write(register.read() + 1), n -> n + 1);
    PowerCuts<Register, Integer> kit = FLAWED.setUp(writes(40));
    assertThat(kit.sweep(List.of()).cuts()).isEqualTo(1);
    assertThat(story(kit.sweep(List.of(add)))).contains("set up, in 40 steps", "40 (old)");
  }

  @Test
  void backgroundAndSuspendedErasesAreCut() {
    record Both(Flash flash, Register log) {}
    Report report =
        PowerCuts.on(
                chip(2, 512, TORN),
                flash -> new Both(flash, new FlaggedLog(flash, true)),
                both -> both.log().read())
            .check(
                List.of(
                    Operation.idle("start", both -> both.flash().startErase(1)),
                    Operation.idle("wait", both -> both.flash().awaitErase(1, 1_000_000)),
                    Operation.of("write", both -> both.log().write(5)),
                    Operation.idle("finish", both -> both.flash().awaitErase(1, Long.MAX_VALUE)),
                    Operation.reboot()));
    for (Place place : Place.values()) {
      assertThat(report.cuts(place) > 0).as("%s", place).isEqualTo(place != Place.RECOVERY);
    }
  }

  @Test
  void observingDoesNotDisturbTheSweptRun() {
    List<Operation<Flash, Integer>> erase =
        List.of(
            Operation.of("start", flash -> flash.startErase(1)),
            Operation.of("write", flash -> flash.program(0, new byte[8])));
    Query<Flash, Integer> slow =
        flash -> {
          flash.awaitErase(1, Long.MAX_VALUE);
          return 0;
        };
    List<Operation<Flash, Integer>> nothing = List.of(Operation.of("nothing", flash -> {}));
    Chip chip = chip(2, 512, TORN);
    assertThat(PowerCuts.on(chip, flash -> flash, slow).afterRecovery(nothing).check(erase))
        .hasToString(
            PowerCuts.on(chip, flash -> flash, flash -> 0)
                .afterRecovery(nothing)
                .check(erase)
                .toString());
  }

  @Test
  void partitionIsAllThatTheCodeSees() {
    Chip chip = chip(4, 512, TORN);
    PowerCuts<Register, Integer> kit =
        PowerCuts.on(chip, flash -> new Rewriter(flash, false), Register::read);
    assertThat(story(kit.partition(1024, 512).sweep(writes(2)))).contains("erase of block 2");
    assertThat(chip.programmedWords()).isZero();
    assertThatThrownBy(() -> kit.partition(100, 512)).hasMessageContaining("nearest boundaries");
  }

  @Test
  void anyNumberOfThreadsGivesTheSameReport() {
    PowerCuts<Register, Integer> kit = kit(TORN, flash -> new Mirror(flash, false)).depth(2, 3);
    Report one = kit.threads(1).sweep(writes(3));
    Report five = kit.threads(5).sweep(writes(3));
    assertThat(five).hasToString(one.toString());
    assertThat(five.firstFailure()).isPresent().isEqualTo(one.firstFailure());
    assertThatThrownBy(() -> kit.threads(5).check(writes(3)))
        .hasMessage(catchThrowable(() -> kit.threads(1).check(writes(3))).getMessage());
  }

  @Test
  void sweepTellsTheFailureWithTheFewestCuts() {
    assertThat(story(FLAWED.depth(2, 3).sweep(writes(2)))).containsOnlyOnce("POWER CUT");
  }

  @Test
  void shardsAddUpToTheWhole() {
    PowerCuts<Register, Integer> kit = FLAWED.depth(1).budget(500);
    Report whole = kit.sweep(writes(5));
    List<Report> shards =
        IntStream.rangeClosed(1, 7).mapToObj(i -> kit.shard(i, 7).sweep(writes(5))).toList();
    assertThat(shards.stream().mapToLong(Report::cuts).sum()).isEqualTo(whole.cuts());
    assertThat(shards.stream().mapToLong(Report::failures).sum()).isEqualTo(whole.failures());
    assertThat(shards).extracting(Report::firstFailure).contains(whole.firstFailure());
  }

  @Test
  void budgetIsSpentAndNotExceeded() {
    List<Long> done = new ArrayList<>();
    Report report = SOUND.budget(100).progress((n, total) -> done.add(n)).check(writes(50));
    assertThat(report.cuts()).isEqualTo(100).isLessThan(report.possibleFirstCuts());
    assertThat(report.cuts(Place.ERASE_VERIFYING)).isPositive();
    assertThat(done).hasSize(100).isSorted().endsWith(100L);

    Report nested = SOUND.budget(3000).depth(2).check(writes(2));
    assertThat(nested.cuts()).isBetween(2000L, 3000L);
    assertThat(nested.firstCuts()).isEqualTo(nested.possibleFirstCuts());
  }

  @Test
  void bootLoopFindsALeakThatOneCutDoesNot() {
    PowerCuts<Register, Integer> leaky = kit(TORN, flash -> new FlaggedLog(flash, true));
    leaky.depth(2, 4).check(writes(2));
    Report report = leaky.budget(3000).bootLoops(writes(2), 300);
    assertThat(story(report))
        .contains("of a loop", "the log is full")
        .containsOnlyOnce("of a loop");
    Report.Failure failure = report.firstFailure().orElseThrow();
    assertThat(leaky.replay(writes(2), failure.replay()).firstFailure()).contains(failure);

    Report sound = SOUND.budget(3 * 301).bootLoops(writes(2), 300).assertPassed();
    assertThat(sound.cuts(Place.RECOVERY)).isEqualTo(3 * 300);
  }

  @Test
  void tokenIsRefusedIfMalformedOrFromAnotherRun() {
    String token = FLAWED.sweep(writes(2)).firstFailure().orElseThrow().replay();
    assertThat(FLAWED.replay(writes(2), " " + token.toUpperCase() + "\n").cuts()).isEqualTo(1);
    assertThatThrownBy(() -> FLAWED.replay(writes(2), token + "0"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("not a replay token");
    assertThatThrownBy(() -> FLAWED.replay(List.of(Operation.reboot(), write(1), write(2)), token))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("went differently");
  }
}
