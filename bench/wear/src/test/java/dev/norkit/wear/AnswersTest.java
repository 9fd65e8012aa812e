package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.COUNTER;
import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.json;
import static dev.norkit.wear.Scenarios.partition;
import static dev.norkit.wear.Scenarios.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.norkit.chip.Flash;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Products for which a plain extrapolation of the highest erase count gives a wrong life. */
class AnswersTest {
  private static final Lab QUICK = new Lab().effort(0.01);
  private static final double DAYS = 365.25;

  @Test
  void aLogThatFillsItsPartitionEndsTheLifeAndFailsTheGate() throws IOException {
    Scenario scenario =
        product(
            "",
            partition("config", "256K", "store") + partition("log", "256K", "fs"),
            activity("rewrite", "1min", "partition='config'", "path='a'", "size=1000"),
            activity("append", "1d", "partition='log'", "path='l'", "size=32"));
    Result result = QUICK.requireYears(20).run(scenario);
    assertThat(result.life().orElseThrow().years()).isCloseTo(10.1, within(0.05));
    assertThat(result.findings()).singleElement().asString().contains("\"log\" is full by then");
    assertThat(json(result).at("/life/endedBy").asText()).isEqualTo("full");
    assertThat(json(result).at("/partitions/1/fullYears").asDouble()).isCloseTo(10.1, within(0.05));
    assertThat(json(result).at("/partitions/0/years").asDouble())
        .isCloseTo(48.6, withinPercentage(3));
    assertThat(new Report().add(result).text())
        .startsWith("t: the flash lasts 10.1 years; partition \"log\" is full");
  }

  /** The young volume's rate would give 20.9 years. Run to its end, it lasts 13.05. */
  @Test
  void growingDataRaisesTheCostOfCollection() throws IOException {
    Scenario scenario =
        product(
            "endurance = 3000",
            partition("data", "384K", "fs"),
            activity("rewrite", "10min", "path='a'", "size=1000"),
            activity("append", "1d", "path='l'", "size=32"));
    Result result = new Lab().effort(0.1).run(scenario);
    assertThat(result.life().orElseThrow().measured()).isFalse();
    assertThat(result.life().orElseThrow().years()).isCloseTo(13.05, withinPercentage(10));
    assertThat(13.05).isBetween(result.lowYears(), result.highYears());
  }

  @Test
  void oneEraseAtTimeZeroIsNotARate() throws IOException {
    Scenario scenario =
        product(
            "endurance = 1000",
            partition("config", "256K", "store") + partition("slot", "256K", "in-place"),
            activity("rewrite", "1s", "partition='config'", "path='a'", "size=1000"),
            activity("replace", "30d", "partition='slot'", "path='fw'", "size='200K'"));
    JsonNode slot = json(QUICK.run(scenario)).at("/partitions/1");
    assertThat(slot.get("years").asDouble()).isCloseTo(1000 * 30 / DAYS, withinPercentage(1));
  }

  @Test
  void aChipThatCannotKeepUpIsAFindingAndDrawsNoMoreThanItCan() throws IOException {
    Scenario scenario = small(activity("rewrite", "100ms", "path='a'", "size=32"));
    Result result = QUICK.run(scenario.withLayout(Layouts.named("two-copy")));
    assertThat(result.findings()).singleElement().asString().contains("cannot keep up", "15 times");
    assertThat(result.joulesPerDay().orElseThrow()).isBetween(5600.0, 3.3 * 0.020 * 86_400);
  }

  @Test
  void aRareLongWriteAtTheStartIsNoOverload() throws IOException {
    assertThat(new Lab().operations(3).run(counterAndFirmware("")).findings()).isEmpty();
  }

  @Test
  void aLifeIsNeverAboveThatOfPerfectLevelling() throws IOException {
    Scenario scenario =
        product(
            "",
            partition("data", "1M", "fs"),
            activity("reboot", "2h"),
            activity("rewrite", "2h", "path='a'", "size=32"));
    Result result = new Lab().operations(1400).run(scenario);
    double bytesInAYear = (double) result.programmedBytes() / result.operations() * 12 * DAYS;
    double perfect = 100_000.0 * (1 << 20) / bytesInAYear;
    assertThat(result.life().orElseThrow().years()).isBetween(result.lowYears(), perfect * 1.001);
    assertThat(result.life().orElseThrow().settled()).isFalse();
    assertThat(result.highYears()).isLessThan(perfect * 1.05);
  }

  @Test
  void aProductThatMostlyRebootsEndsWithItsBudgetAndGivesALowEnd() throws IOException {
    Result result = QUICK.run(mostlyReboots());
    assertThat(result.operations()).isEqualTo(1);
    assertThat(result.lowYears()).isPositive();
    assertThat(json(result).at("/warnings/0/kind").asText()).isEqualTo("unsettled");
  }

  @Test
  void aRunStopsBetweenRebootsAndReports() throws IOException {
    AtomicInteger polls = new AtomicInteger();
    Result result =
        new Lab().toWearOut().monitor(done -> polls.incrementAndGet() < 3).run(mostlyReboots());
    assertThat(result.interrupted()).isTrue();
    assertThat(new Report().add(result).text()).contains("Interrupted.");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-3, 1e-2})
  void theRangeHoldsALayoutThatMovesItsHotBlockOnlyNowAndThen(double effort) throws IOException {
    Scenario scenario =
        product(
                "",
                partition("data", "1M", "in-place"),
                activity("rewrite", "1h", "path='a'", "size=4"))
            .withLayout(new Wanderer());
    Result result = new Lab().effort(effort).run(scenario);
    double truth = 16 * 100_000 / 24 / DAYS;
    assertThat(truth).isBetween(result.lowYears(), result.highYears());
    Result.Life life = result.life().orElseThrow();
    assertThat(!life.settled() || Math.abs(life.years() / truth - 1) < 0.1).isTrue();
  }

  @Test
  void aRareWriteThatFitsOnlyWhileTheLogIsShortIsNotPassed() throws IOException {
    Scenario scenario =
        product(
            "",
            partition("data", "512K", "fs"),
            activity("append", "1s", "path='l'", "size='1K'", "rotate='100K'", "keep=2"),
            activity("replace", "1y", "path='fw'", "size='120K'"));
    Result result = QUICK.requireYears(1.2).run(scenario);
    assertThat(result.lowYears()).isLessThan(1);
    assertThat(result.findings()).singleElement().asString().contains("not certain");
    assertThat(json(result).at("/life/endedBy").asText()).isEqualTo("full");
  }

  @Test
  void aLogThatFillsUpBeforeItIsEmptiedIsNotPassed() throws IOException {
    Scenario scenario =
        product(
            "",
            partition("data", "256K", "fs"),
            activity("rewrite", "1s", "path='a'", "size=1000"),
            activity("append", "1h", "path='l'", "size=100"),
            activity("rewrite", "1y", "path='l'", "size=1"));
    assertThat(QUICK.run(scenario).lowYears()).isLessThan(256 * 1024 / 100 / 24 / DAYS);
  }

  @Test
  void eachActivityHasItsOwnLatencyAndLimit() throws IOException {
    Lab lab = QUICK.requireLatency(10_000_000);
    assertThat(lab.run(counterAndFirmware("")).findings())
        .singleElement()
        .asString()
        .contains("\"firmware\"", "10 ms");
    Result result = lab.run(counterAndFirmware("max_latency = '1min'"));
    assertThat(result.findings()).isEmpty();
    assertThat(json(result).at("/activities/0/name").asText()).isEqualTo("rewrite n");
    assertThat(json(result).at("/activities/0/latencyMs/max").asDouble()).isLessThan(10);
    assertThat(json(result).at("/activities/1/latencyMs/mean").asDouble()).isGreaterThan(1000);
    assertThat(QUICK.run(counterAndFirmware("max_latency = '1s'")).findings()).hasSize(1);
  }

  @Test
  void aProjectionRepeatsExactlyAndAllItsFormsGiveTheSameWarnings() throws IOException {
    Scenario scenario =
        product(
            "",
            partition("data", "256K", "fs"),
            COUNTER,
            activity("append", "1d", "path='l'", "size=32"));
    Result result = new Lab().effort(0.002).run(scenario);
    assertThat(json(result)).isEqualTo(json(new Lab().effort(0.002).run(scenario)));
    Report report = new Report().add(result);
    assertThat(json(result).get("warnings")).isNotEmpty();
    for (JsonNode warning : json(result).get("warnings")) {
      String message = warning.get("message").asText();
      assertThat(report.text().replace('\n', ' ')).contains(message);
      assertThat(report.html("").replace("&quot;", "\"").replace("&#39;", "'")).contains(message);
    }
  }

  private static Scenario mostlyReboots() throws IOException {
    return product(
        "",
        partition("data", "1M", "fs"),
        activity("reboot", "1s"),
        activity("rewrite", "1month", "path='a'", "size=32"));
  }

  private static Scenario counterAndFirmware(String limit) throws IOException {
    return product(
        "",
        partition("data", "1M", "fs"),
        COUNTER,
        activity("replace", "1month", "name='firmware'", "path='fw'", "size='256K'", limit));
  }

  /** Its volumes have format 1, which is frozen, and so are its figures. */
  private static Scenario product(String settings, String... sections) throws IOException {
    String toml = "part = 'M29W320DB'\n" + settings + "\n" + String.join("", sections);
    toml = toml.replaceAll("layout = '(fs|store)'", "$0\nformat = 1");
    return Scenario.parse("t", toml.replaceFirst("(?m)^size = ", "offset = '64K'\nsize = "));
  }

  /** Rewrites one block in place, and moves on to the next after 500 erases. */
  private static final class Wanderer implements Layout {
    @Override
    public String name() {
      return "wanderer";
    }

    @Override
    public Storage mount(Flash flash, Map<String, Integer> files) {
      int blocks = flash.geometry().blockCount();
      return new Storage() {
        private long writes;

        @Override
        public byte[] read(String path) {
          return IntStream.range(0, blocks)
              .mapToObj(block -> flash.read(flash.geometry().blockStart(block), 12))
              .max(Comparator.comparingLong(record -> ByteBuffer.wrap(record).getLong(4)))
              .map(record -> Arrays.copyOf(record, 4))
              .orElseThrow();
        }

        @Override
        public void write(String path, byte[] data) {
          int block = (int) (writes / 500 % blocks);
          flash.erase(block);
          flash.program(
              flash.geometry().blockStart(block),
              ByteBuffer.allocate(12).put(data).putLong(writes++).array());
        }

        @Override
        public void delete(String path) {
          throw new UnsupportedOperationException();
        }
      };
    }
  }
}
