package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.changes;
import static dev.norkit.wear.Scenarios.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import dev.norkit.wear.internal.scenario.Contents;
import dev.norkit.wear.internal.scenario.Workload;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorkloadTest {
  @Test
  void activitiesFireAtZeroAndThenOnTheirPeriodsInFileOrder() throws IOException {
    Scenario scenario =
        small(activity("reboot", "2s"), COUNTER, activity("replace", "1.5s", "path='f'", "size=9"));
    assertThat(changes(scenario, 7))
        .containsExactly(
            "0 reboot",
            "0 rewrite n with 4 bytes",
            "0 replace f with 9 bytes",
            "1000 rewrite n with 4 bytes",
            "1500 replace f with 9 bytes",
            "2000 reboot",
            "2000 rewrite n with 4 bytes");
    assertThat(scenario.product().operationsPerSecond()).isCloseTo(1 + 1 / 1.5, within(1e-12));
  }

  @Test
  void aLogLeavesKeepFilesCountingTheNewOne() throws IOException {
    Scenario scenario = small(activity("append", "1s", "path='l'", "size=4", "rotate=7", "keep=2"));
    assertThat(changes(scenario, 6))
        .containsExactly(
            "0 append 4 bytes to l0",
            "1000 append 4 bytes to l0",
            "2000 append 4 bytes to l1",
            "3000 append 4 bytes to l1",
            "4000 delete l0",
            "4000 append 4 bytes to l0");
    assertThat(scenario.product().maxSizes(0))
        .containsEntry("l0", 8)
        .containsEntry("l1", 8)
        .hasSize(2);
  }

  @Test
  void aFullRingDropsASixteenthOfItsRecordsBeforeTheNextAppend() throws IOException {
    Scenario scenario = small(activity("append", "1s", "path='l'", "size=4", "ring=130"));
    assertThat(changes(scenario, 36).subList(31, 36))
        .containsExactly(
            "31000 append 4 bytes to l",
            "32000 drop the first 8 bytes of l",
            "32000 append 4 bytes to l",
            "33000 append 4 bytes to l",
            "34000 drop the first 8 bytes of l");
    assertThat(after(scenario, 33).get(0))
        .isEqualTo(Arrays.copyOfRange(after(scenario, 32).get(0), 8, 128));
  }

  @Test
  void overwritesReachEveryWholeRecordAndNothingElse() throws IOException {
    Scenario scenario = small(activity("overwrite", "1ns", "path='d'", "size=4", "file_size=14"));
    assertThat(changes(scenario, 100).stream().distinct())
        .containsExactlyInAnyOrder(
            "0 overwrite 4 bytes at 0 in d",
            "0 overwrite 4 bytes at 4 in d",
            "0 overwrite 4 bytes at 8 in d");
  }

  @Test
  void skewFollowsZipfsLaw() throws IOException {
    List<String> changes =
        changes(
            small(activity("rewrite", "1ns", "path='s'", "size=1", "count=3", "skew=1")), 11_000);
    for (int rank = 0; rank < 3; rank++) {
      assertThat(Collections.frequency(changes, "0 rewrite s" + rank + " with 1 bytes"))
          .isCloseTo(6000 / (rank + 1), within(200));
    }
  }

  @Test
  void theSeedAloneDecidesThePayloads() throws IOException {
    Scenario scenario = small(COUNTER);
    assertThat(after(scenario, 5)).isEqualTo(after(small(COUNTER), 5));
    assertThat(after(scenario, 5)).isNotEqualTo(after(scenario, 6));
    assertThat(after(scenario, 5)).isNotEqualTo(after(scenario.withSeed(2), 5));
  }

  @Test
  void operationsMakeNoGarbage() throws IOException {
    Scenario scenario =
        small(
            activity("rewrite", "1s", "path='s'", "size=20", "count=8", "skew=1"),
            activity("append", "1s", "path='l'", "size=4", "rotate=64"),
            activity("overwrite", "1s", "path='d'", "size=4", "file_size=64"));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = threads.getCurrentThreadAllocatedBytes();
    after(scenario, 1000);
    long middle = threads.getCurrentThreadAllocatedBytes();
    after(scenario, 101_000);
    long extra = threads.getCurrentThreadAllocatedBytes() - middle - (middle - start);
    assertThat(extra).isLessThan(10_000);
  }

  private static Contents after(Scenario scenario, int changes) {
    Contents contents = Contents.initial(scenario.product());
    try (Workload workload = new Workload(scenario.product())) {
      for (int i = 0; i < changes; i++) {
        contents.apply(workload.next());
      }
    }
    return contents;
  }
}
