package dev.norkit.powercut;

import static dev.norkit.chip.model.FaultLevel.TORN;
import static dev.norkit.powercut.Registers.chip;
import static dev.norkit.powercut.Registers.kit;
import static dev.norkit.powercut.Registers.writes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.norkit.chip.Flash;
import dev.norkit.powercut.Report.Count;
import dev.norkit.powercut.Report.Kind;
import dev.norkit.powercut.flawed.Register;
import dev.norkit.powercut.flawed.Rewriter;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** How a sweep is sized, and how it sorts what it finds. */
class ReportTest {
  private static final PowerCuts<Register, Integer> SOUND =
      kit(TORN, flash -> new Rewriter(flash, true));

  /** Rewrites in place, and cannot mount a block that is half zeroed. */
  private static final PowerCuts<Register, Integer> TWO_FLAWS =
      kit(
          TORN,
          flash -> {
            if (flash.read(511, 1)[0] == 0) {
              throw new IllegalStateException("zeroed at " + flash.nanos());
            }
            return new Rewriter(flash, false);
          });

  @Test
  void failuresAreCountedByKindAndEachKindReplays() {
    Report report = TWO_FLAWS.sweep(writes(3));
    assertThat(report.kinds().stream().mapToLong(Kind::count).sum()).isEqualTo(report.failures());
    assertThat(report.kinds())
        .filteredOn(kind -> kind.name().contains("IllegalStateException at ReportTest.java"))
        .hasSize(1);
    assertThat(report.kinds()).hasSizeGreaterThan(1);
    for (Kind kind : report.kinds()) {
      Report again = TWO_FLAWS.replay(writes(3), kind.example().replay());
      assertThat(again.kinds()).containsExactly(new Kind(kind.name(), 1, kind.example()));
    }
  }

  @Test
  void cutsAreCountedByStepAndByBlock() {
    Report report = TWO_FLAWS.sweep(writes(3));
    assertThat(report.byStep()).extracting(Count::index).containsExactly(0, 1, 2, 3);
    assertThat(report.byStep().stream().mapToLong(Count::failed).sum())
        .isEqualTo(report.failures());
    assertThat(report.byBlock())
        .containsExactly(new Count(0, report.cuts() - 4, report.failures()));
  }

  @Test
  void symptomsTellTheEntryInFlightFromTheOthers() {
    Map<String, byte[]> old = Map.of("a", new byte[] {1}, "b", new byte[] {2});
    Map<String, byte[]> next = Map.of("a", new byte[] {3}, "b", new byte[] {2});
    assertThat(States.symptom(old, next, Map.of("b", new byte[] {2})))
        .isEqualTo("the entry being written is missing");
    assertThat(States.symptom(old, next, Map.of("a", new byte[0], "b", new byte[0])))
        .isEqualTo("another entry is empty");
  }

  @Test
  void recoveryTraceHoldsNoFrameOfTheInterruptedBoot() {
    PowerCuts<Register, Integer> kit = TWO_FLAWS.tolerating((old, next, found) -> true);
    Throwable cause = catchThrowable(() -> kit.check(writes(1))).getCause();
    assertThat(cause.getStackTrace())
        .extracting(StackTraceElement::getFileName)
        .containsOnly("ReportTest.java");
  }

  @Test
  void toleranceAcceptsOnlyWhatItNames() {
    PowerCuts<Register, Integer> kit = kit(TORN, flash -> new Rewriter(flash, false));
    assertThat(kit.tolerating((old, next, found) -> found == -7).sweep(writes(2)).failures())
        .isEqualTo(kit.sweep(writes(2)).failures())
        .isPositive();
    kit.tolerating((old, next, found) -> !old.equals(next)).check(writes(2));
  }

  @Test
  void glanceServesMostRecoveriesButNotAll() {
    AtomicLong full = new AtomicLong();
    AtomicLong quick = new AtomicLong();
    PowerCuts.<Flash, Integer>on(chip(2, 512, TORN), f -> f, f -> (int) (0 * full.addAndGet(1)))
        .glance(flash -> (int) (0 * quick.addAndGet(1)))
        .check(List.of(Operation.idle("fill", flash -> flash.program(0, new byte[512]))));
    assertThat(quick.get() / (double) full.get()).isBetween(10.0, 20.0);
  }

  @Test
  void slowerCodeGetsFewerCutsAndTheSameOnAnyNumberOfThreads() {
    PowerCuts<Register, Integer> slow =
        kit(
            TORN,
            flash -> {
              for (int i = 0; i < 2000; i++) {
                flash.read(0, 512);
              }
              return new Rewriter(flash, true);
            });
    Duration second = Duration.ofSeconds(1);
    long cuts = slow.threads(1).cutsIn(second, writes(3));
    assertThat(slow.threads(4).cutsIn(second, writes(3))).isEqualTo(cuts);
    assertThat(SOUND.cutsIn(second, writes(3))).isGreaterThan(20 * cuts);
  }

  @Test
  void theKitsFlashForwardsEveryMethodThatAChipMayOverride() {
    List<String> conveniences = List.of("read/2", "program/2", "erase/1", "partition/2");
    assertThat(signatures(WatchedFlash.class))
        .containsAll(
            signatures(Flash.class).stream().filter(s -> !conveniences.contains(s)).toList());
  }

  private static List<String> signatures(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .map((Method method) -> method.getName() + "/" + method.getParameterCount())
        .toList();
  }
}
