package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.TORN;
import static dev.norkit.powercut.Registers.chip;
import static dev.norkit.powercut.Registers.kit;
import static dev.norkit.powercut.Registers.story;
import static dev.norkit.powercut.Registers.write;
import static dev.norkit.powercut.Registers.writes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.powercut.flawed.FlaggedLog;
import dev.norkit.powercut.flawed.Register;
import dev.norkit.powercut.flawed.Rewriter;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What the kit makes of code that throws, hangs, cheats or refuses. */
class MisbehaviourTest {
  private static final PowerCuts<Register, Integer> SOUND =
      kit(TORN, flash -> new Rewriter(flash, true));

  /** A sound log, whose mount does something else on finding the first entry half written. */
  private static PowerCuts<Register, Integer> onTornEntry(Action<Flash> reaction) {
    return kit(
        TORN,
        flash -> {
          if (flash.read(0, 1)[0] == -1 && flash.read(2, 1)[0] != -1) {
            reaction.run(flash);
          }
          return new FlaggedLog(flash, true);
        });
  }

  @Test
  void exceptionInRecoveryIsAFailureAndItsCause() {
    PowerCuts<Register, Integer> kit =
        onTornEntry(
            flash -> {
              throw new IOException("torn\u001b[2J");
            });
    assertThatThrownBy(() -> kit.check(writes(1)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("mount threw", "MisbehaviourTest.java", "Replay token: s1-")
        .hasMessageNotContaining("\u001b")
        .hasCauseInstanceOf(IOException.class);
  }

  @Test
  void endlessLoopOverFlashIsAFailure() {
    Report report =
        onTornEntry(
                flash -> {
                  while (true) {
                    try {
                      flash.read(0, 2);
                    } catch (Exception e) {
                      return;
                    }
                  }
                })
            .sweep(writes(1));
    assertThat(story(report)).contains("does not return", "flash calls");
    assertThat(report.failures()).isEqualTo(1);
    assertThat(report.endedByEndlessLoop()).isTrue();
  }

  @Test
  void hangAwayFromFlashIsAFailureThatReplays() {
    PowerCuts<Register, Integer> kit =
        onTornEntry(flash -> new CountDownLatch(1).await()).timeout(Duration.ofMillis(500));
    Report.Failure failure = kit.sweep(writes(1)).firstFailure().orElseThrow();
    assertThat(failure.story()).contains("does not return", "POWER CUT");
    assertThat(kit.replay(writes(1), failure.replay()).firstFailure()).contains(failure);
  }

  @Test
  void catchAndFinallyCannotRepairACut() {
    Operation<Register, Integer> stubborn =
        Operation.of(
            "write, come what may",
            register -> {
              try {
                register.write(9);
              } catch (Throwable cut) {
                register.write(9);
              } finally {
                register.write(9);
              }
            });
    Report report =
        kit(TORN, flash -> new Rewriter(flash, false)).setUp(writes(1)).sweep(List.of(stubborn));
    assertThat(story(report)).contains("found     0");
  }

  @Test
  void writeThatStaysInRamIsCaughtWithOrWithoutAModel() {
    PowerCuts<AtomicInteger, Integer> kit =
        PowerCuts.on(chip(1, 64, TORN), flash -> new AtomicInteger(), AtomicInteger::get);
    assertThat(story(kit.sweep(List.of(Operation.of("set", n -> n.set(1))))))
        .contains("acknowledged is not there");
    assertThat(story(kit.sweep(List.of(Operation.of("set", n -> n.set(1), n -> 1)))))
        .contains("acknowledged is not there");
  }

  @Test
  void idleWorkMustChangeNothing() {
    assertThat(story(SOUND.sweep(List.of(write(1), Operation.idle("tidy", r -> r.write(2))))))
        .contains("2. tidy", "expected  1", "found     2");
  }

  @Test
  void refusalMustChangeNothingAndCannotExcuseStuckRecovery() {
    Operation<Register, Integer> refused =
        Operation.of(
            "too big",
            register -> {
              throw new IOException("full");
            },
            before -> 99);
    Operation<Register, Integer> halfDone =
        Operation.of(
            "half done",
            register -> {
              register.write(5);
              throw new IOException("full");
            });
    PowerCuts<Register, Integer> kit = SOUND.refusedWhen(e -> e instanceof IOException);
    assertThat(kit.check(List.of(write(1), refused, write(2))).refusedOperations()).isEqualTo(1);
    assertThat(story(SOUND.sweep(List.of(refused)))).contains("an operation threw");
    assertThat(story(kit.sweep(List.of(halfDone)))).contains("refused, yet changed the state");
    assertThat(story(kit.afterRecovery(List.of(refused)).sweep(writes(1))))
        .contains("POWER CUT", "an operation threw");
  }

  @Test
  void stateOfOneBootIsGoneAfterACut() {
    record Editor(Register register, AtomicInteger draft) {}
    List<Operation<Editor, Integer>> edit =
        List.of(
            Operation.of("type", editor -> editor.draft().addAndGet(3)),
            Operation.of("save", editor -> editor.register().write(editor.draft().get())));
    Report report =
        PowerCuts.on(
                chip(2, 64, TORN),
                flash -> new Editor(new Rewriter(flash, true), new AtomicInteger()),
                editor -> editor.register().read())
            .depth(1, 3)
            .check(List.of(edit.get(0), edit.get(0), edit.get(1), Operation.reboot(), edit.get(1)));
    assertThat(report.cuts(Report.Place.RECOVERY)).isEqualTo(3 * report.firstCuts());
  }

  @Test
  void codeThatDoesNotRepeatItselfIsNamedAsSuch() {
    AtomicInteger runs = new AtomicInteger();
    Operation<Register, Integer> moody =
        Operation.idle(
            "moody",
            register -> {
              if (runs.getAndIncrement() > 0) {
                register.write(register.read());
              }
            });
    assertThatThrownBy(() -> SOUND.sweep(List.of(moody)))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("did not do the same twice");
  }

  @Test
  void largeStatesAreComparedByContentAndShownWhereTheyDiffer() {
    byte[] changed = new byte[1000];
    changed[700] = 1;
    Map<String, byte[]> before = Map.of("idle", new byte[9], "hot", new byte[1000]);
    assertThat(States.same(before, Map.of("idle", new byte[9], "hot", new byte[1000]))).isTrue();
    assertThat(States.compare(before, before, Map.of("idle", new byte[9], "hot", changed)))
        .contains("found     {hot: 1000 bytes [from 700: 01 00")
        .doesNotContain("idle");
  }
}
