package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.SMALL;
import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.norkit.chip.Flash;
import dev.norkit.wear.layout.Layouts;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the lab against answers that are known beforehand. */
class LabTest {
  private static final long ERASE_NANOS = 1_500_000_000;
  private static final String SLOW_COUNTER = COUNTER.replace("1s", "1h");

  @Test
  void inPlaceOnOneBlockLives100000Writes() throws IOException {
    Scenario scenario =
        Scenario.parse("t", SMALL.replace("size = \"16K\"", "size = '8K'") + SLOW_COUNTER)
            .withLayout(Layouts.named("in-place"));
    Result result = new Lab().toWearOut().run(scenario);
    assertThat(result.life()).contains(new Result.Life(100_000, 100_000 / 8766.0, true, true, 0));
    assertThat(result.partitions().get(0).eraseCounts()).containsExactly(100_000L);
    assertThat(new Lab().run(scenario).life().orElseThrow().operations()).isEqualTo(100_000);
  }

  @Test
  void twoCopyOnTwoBlocksLives200000Writes() throws IOException {
    Result result = new Lab().toWearOut().run(small(COUNTER).withLayout(Layouts.named("two-copy")));
    // The first block gets there one write before the second.
    assertThat(result.life().orElseThrow().operations()).isBetween(199_999L, 200_001L);
  }

  @Test
  void countsLeaveOutTheSetUpAndRebootsAreNotOperations() throws IOException {
    Result result = new Lab().operations(10).run(small(activity("reboot", "1h"), SLOW_COUNTER));
    assertThat(result.operations()).isEqualTo(10);
    assertThat(result.measurement().traffic().reboots()).isEqualTo(10);
    assertThat(result.userBytes()).isEqualTo(40);
    assertThat(result.programmedBytes()).isEqualTo(80);
    assertThat(result.erasedBytes()).isEqualTo(10 * 8192);
    assertThat(result.partitions().get(0).eraseCounts()).containsExactly(10L, 0L);
    assertThat(result.partitions().get(0).mountNanos()).isPositive();
    assertThat(result.latency().maxNanos()).isBetween(ERASE_NANOS, ERASE_NANOS + 1_000_000);
    assertThat(result.life().orElseThrow().settled()).isFalse();
  }

  @Test
  void energyFollowsTheSupplyCurrents() throws IOException {
    double erasing = 24 * 1.5 * 3.3 * 0.020;
    double standby = 86_400 * 3.3 * 30e-6;
    assertThat(new Lab().operations(10).run(small(SLOW_COUNTER)).joulesPerDay().orElseThrow())
        .isCloseTo(erasing + standby, withinPercentage(0.1));
  }

  @Test
  void idleTimePassesOnTheChipsClockUnlessBackToBack() throws IOException {
    for (boolean backToBack : List.of(false, true)) {
      try (Simulation simulation = new Simulation(small(SLOW_COUNTER), backToBack)) {
        long start = simulation.chip().nanos();
        simulation.step();
        simulation.step();
        assertThat(simulation.chip().nanos() - start - ERASE_NANOS)
            .isCloseTo(backToBack ? ERASE_NANOS : 3_600_000_000_000L, withinPercentage(0.1));
      }
    }
  }

  @Test
  void aLifeMayOutlastTheChipsClock() throws IOException {
    Result result = new Lab().operations(1000).run(small(COUNTER.replace("1s", "3653d")));
    assertThat(result.life().orElseThrow().years()).isCloseTo(1e6, withinPercentage(0.1));
  }

  @Test
  void backgroundWorkThatOverstaysCountsAsLatency() throws IOException {
    FirstBlock greedy =
        new FirstBlock() {
          @Override
          public Storage mount(Flash flash, Map<String, Integer> files) {
            return new Mounted(flash, files) {
              @Override
              public void maintain(long budgetNanos) {
                flash.erase(1);
              }
            };
          }
        };
    Result result =
        new Lab().operations(2).run(small(COUNTER.replace("1s", "2s")).withLayout(greedy));
    assertThat(result.latency().maxNanos()).isCloseTo(2_500_000_000L, withinPercentage(0.1));
  }

  @Test
  void aLayoutThatLosesAWriteIsCaughtAfterTheRemount() throws IOException {
    FirstBlock lossy =
        new FirstBlock() {
          @Override
          public Storage mount(Flash flash, Map<String, Integer> files) {
            return new Mounted(flash, files) {
              private int writes;

              @Override
              public void write(String path, byte[] data) {
                if (++writes < 5) {
                  super.write(path, data);
                }
              }
            };
          }
        };
    Scenario scenario = small(COUNTER).withLayout(lossy);
    assertThatThrownBy(() -> new Lab().operations(10).run(scenario))
        .isInstanceOf(RunException.class)
        .hasMessageStartingWith("after a remount, data:n should be 4 bytes with");
  }

  @Test
  void aLogThatNeverRotatesFillsItsPartitionAndSaysWhy() throws IOException {
    Scenario scenario = small(activity("append", "1s", "path='log'", "size=1000"));
    assertThatThrownBy(() -> new Lab().run(scenario))
        .hasMessageStartingWith(
            "after 8 operations, partition \"data\" (first-block, 16 KiB) is full")
        .hasMessageContaining("\"log\" grows without end");
  }

  @Test
  void pastTheRatingAFullVolumeCountsTheBlocksThatWoreOut() throws IOException {
    String sixBlocks = SMALL.replace("offset = \"16K\"", "offset = '64K'").replace("16K", "384K");
    String log = activity("append", "1min", "path='l'", "size='4K'", "rotate='64K'", "keep=4");
    Scenario scenario = Scenario.parse("t", "endurance = 5\n" + sixBlocks + log);
    Result result = new Lab().pastRating().run(scenario.withLayout(Layouts.named("fs")));
    assertThat(result.end().orElseThrow().cause())
        .matches("[1-5] blocks? of \"data\" cannot take another cycle, and .* is full: .*");
  }

  @Test
  void pastTheRatingAFullLogIsNotBlamedOnWear() throws IOException {
    String log = activity("append", "1s", "path='log'", "size=1000");
    Scenario scenario = Scenario.parse("t", "endurance = 8\nseed = 2\n" + SMALL + log);
    Result result = new Lab().pastRating().run(scenario);
    assertThat(result.end().orElseThrow().cause())
        .startsWith("partition")
        .contains("grows without end")
        .doesNotContain("\n");
    assertThat(new Report().add(result).text()).doesNotContain("..");
  }

  @Test
  void aStoppedRunReportsWhatItHas() throws IOException {
    Result result = new Lab().toWearOut().monitor(done -> done < 0.01).run(small(COUNTER));
    assertThat(result.interrupted()).isTrue();
    assertThat(result.operations()).isBetween(1000L, 20_000L);
    assertThat(result.life().orElseThrow().measured()).isFalse();
    assertThat(new Report().add(result).text()).contains("Interrupted.", "cannot keep up");
  }

  @Test
  void aShortRunClaimsNothingBeyondItselfWhileALogStillGrows() throws IOException {
    Scenario scenario =
        small(COUNTER, activity("append", "100s", "path='l'", "size=1", "rotate=10", "keep=2"));
    assertThat(new Lab().operations(1010).run(scenario).lowYears() * 365.25 * 86_400)
        .isCloseTo(1000, within(1.0));
    assertThat(new Lab().operations(5000).run(scenario).lowYears() * 365.25 * 86_400)
        .isGreaterThan(90_000);
  }

  @Test
  void aTraceIsProjectedFromWholePasses(@TempDir Path directory) throws IOException {
    StringBuilder csv = new StringBuilder();
    for (int row = 0; row < 777; row++) {
      csv.append(row).append(",rewrite,n,,4\n");
    }
    Path trace = Files.writeString(directory.resolve("t.csv"), csv);
    Scenario scenario = small("[[activity]]\naction='trace'\nevery='1d'\nfrom='" + trace + "'");
    Result result = new Lab().operations(2000).run(scenario.withLayout(Layouts.named("in-place")));
    assertThat(result.life().orElseThrow().years())
        .isCloseTo(100_000 / 777.0 / 365.25, withinPercentage(1));
  }

  @Test
  void theHistoryOfALongRunStaysShort() throws IOException {
    Result result = new Lab().operations(10_000).run(small(COUNTER));
    assertThat(result.measurement().limiting().outlook().curve().points()).hasSizeBetween(64, 129);
  }
}
