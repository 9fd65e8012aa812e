package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.activity;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.norkit.wear.internal.report.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lab on norkit's own store and filesystem. */
class VolumeLayoutsTest {
  private static final int VOLUME_BYTES = 256 << 10;
  private static final String STATIC = "[[file]]\npath = 'www/static'\nsize = '64K'\n";
  private static final String SETTINGS =
      activity("rewrite", "1s", "path='s'", "count=4", "size='2K'");

  static List<String> bundled() {
    return Scenario.bundled();
  }

  @ParameterizedTest
  @MethodSource("bundled")
  void aBundledScenarioRunsAndItsReportFitsAScreen(String name) throws IOException {
    Result result = new Lab().operations(40).run(Scenario.load(name));
    assertThat(result.programmedBytes()).isGreaterThan(result.userBytes());
    assertThat(new Report().add(result).text().lines())
        .hasSizeLessThan(40)
        .allMatch(line -> line.length() <= 80);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fs", "store"})
  void everyActionSurvivesRebootsInAnyMix(String layout, @TempDir Path directory)
      throws IOException {
    List<String> actions = List.of("rewrite", "append", "overwrite", "replace", "delete", "reboot");
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder();
    for (int row = 0; row < 500; row++) {
      String action = actions.get(random.nextInt(actions.size()));
      int offset = action.equals("overwrite") ? random.nextInt(3000) : 0;
      int size = random.nextInt(4) * random.nextInt(2000);
      csv.append("%d,%s,a/b/%d,%d,%d\n".formatted(row, action, random.nextInt(4), offset, size));
    }
    Path trace = Files.writeString(directory.resolve("t.csv"), csv);
    Scenario scenario = volume(layout, 1000, "[[activity]]\naction='trace'\nfrom='" + trace + "'");
    try (Simulation simulation = new Simulation(scenario, false)) {
      for (int operation = 1; operation <= 1000; operation++) {
        simulation.step();
        if (operation % 10 == 0) {
          simulation.verify();
        }
      }
      assertThat(simulation.chip().counters().erases()).isGreaterThan(16);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"fs", "store"})
  void theProjectionIsNearALifeReallyRunAndBelowThePhysicalLimit(String layout) throws IOException {
    Scenario scenario = volume(layout, 2000, STATIC + SETTINGS);
    Result projected = new Lab().effort(0.006).run(scenario);
    Result.Life real = new Lab().toWearOut().run(scenario).life().orElseThrow();
    assertThat(real.measured()).isTrue();
    assertThat(projected.operations()).isLessThan(real.operations() / 2);
    assertThat(projected.life().orElseThrow().operations())
        .isCloseTo(real.operations(), withinPercentage(10));
    assertThat(real.operations()).isLessThan(VOLUME_BYTES * 2000L / 2048);
    assertThat(projected.measurement().traffic().levellingBytes()).isPositive();
  }

  @Tag("campaign")
  @ParameterizedTest
  @ValueSource(strings = {"datalogger", "counter", "settings", "logger", "firmware", "database"})
  void aBundledProjectionIsNearALifeOf5000Cycles(String name) throws IOException {
    Scenario scenario =
        Scenario.parse(name, "endurance = 5000\n" + Scenario.load(name).product().text());
    assertThat(new Lab().run(scenario).life().orElseThrow().operations())
        .isCloseTo(
            new Lab().toWearOut().run(scenario).life().orElseThrow().operations(),
            withinPercentage(10));
  }

  @Test
  void pastTheRatingAVolumeTurnsReadOnlyWithItsDataIntact() throws IOException {
    Result result = new Lab().pastRating().run(volume("fs", 100, STATIC + SETTINGS));
    Result.End end = result.end().orElseThrow();
    assertThat(end.cause()).contains("read-only");
    assertThat(end.loss()).isEmpty();
    assertThat(end.operations()).isGreaterThan(result.life().orElseThrow().operations());
  }

  @Test
  void withNoEraseThereIsNoLifeRatherThanAnInfiniteOne() throws IOException {
    Result result = new Lab().operations(5).run(volume("fs", 100_000, COUNTER));
    assertThat(result.life()).isEmpty();
    Report report = new Report().add(result);
    assertThat(report.text()).startsWith("t: no block was erased yet");
    assertThat(report.html(""))
        .contains("No block was erased yet")
        .doesNotContain("NaN", "Infinity");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fs", "store"})
  void aWorkloadThatDoesNotFitNamesItsPartition(String layout) throws IOException {
    Scenario scenario = volume(layout, 1000, activity("replace", "1h", "path='f'", "size='150K'"));
    assertThatThrownBy(() -> new Lab().run(scenario))
        .isInstanceOf(RunException.class)
        .hasMessageContaining("partition \"data\" (" + layout + ", 256 KiB) is full");
  }

  @Test
  void theTimelineShowsWritesInsideTheSuspensionsOfAnErase() throws IOException {
    Timeline timeline =
        Timeline.record(volume("store", 1000, SETTINGS).product(), 1000).orElseThrow();
    List<Timeline.Span> suspended = spans(timeline, Timeline.Kind.SUSPENDED);
    assertThat(suspended).hasSizeGreaterThan(2);
    assertThat(spans(timeline, Timeline.Kind.PROGRAMMING))
        .isNotEmpty()
        .allMatch(
            write ->
                suspended.stream()
                    .anyMatch(
                        gap ->
                            gap.startNanos() <= write.startNanos()
                                && write.endNanos() <= gap.endNanos()));
  }

  private static List<Timeline.Span> spans(Timeline timeline, Timeline.Kind kind) {
    return timeline.spans().stream().filter(span -> span.kind() == kind).toList();
  }

  private static Scenario volume(String layout, int endurance, String rest) throws IOException {
    return Scenario.parse(
        "t",
        """
        part = "M29W800AT"
        endurance = %d
        [[partition]]
        name = "data"
        size = %d
        layout = "%s"
        %s
        """
            .formatted(endurance, VOLUME_BYTES, layout, rest));
  }
}
