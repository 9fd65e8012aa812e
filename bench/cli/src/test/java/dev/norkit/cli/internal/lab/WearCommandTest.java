package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.norkit.chip.Flash;
import dev.norkit.cli.Run;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Layouts;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WearCommandTest {
  private static final String HOURLY =
      """
      part = "M29W800AB"
      [[partition]]
      name = "config"
      offset = "16K"
      size = "16K"
      layout = "in-place"
      [[activity]]
      action = "rewrite"
      path = "hours"
      size = 4
      every = "1h"
      """;

  @TempDir Path directory;
  private Path scenario;

  /** Listed as a service only in the jar that the test makes. */
  public static final class Mine implements Layout {
    @Override
    public String name() {
      return "mine";
    }

    @Override
    public Storage mount(Flash flash, Map<String, Integer> files) {
      return Layouts.named("two-copy").mount(flash, files);
    }
  }

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(directory.resolve("meter.toml"), HOURLY);
  }

  @Test
  void theReportLeadsWithTheAnswerAndFitsAScreen() {
    Run run = norkit("wear", scenario);
    assertThat(run.status()).isZero();
    assertThat(run.out()).startsWith("meter: the flash lasts 11.4 years.");
    assertThat(run.out().lines()).hasSizeLessThan(24).allMatch(line -> line.length() <= 80);
  }

  @Test
  void jsonHasTheContractsKeysAndRepeatsExactly() throws IOException {
    JsonNode run = figures(norkit("wear", scenario, "--ops", 50, "--json"));
    assertThat(run.get("scenario").asText()).isEqualTo("meter");
    assertThat(run.get("part").asText()).isEqualTo("M29W800AB");
    assertThat(run.get("userBytes").asLong()).isEqualTo(200);
    assertThat(run.get("erasedBytes").asLong()).isEqualTo(50 * 8192);
    assertThat(run.at("/life/operations").asLong()).isEqualTo(100_000);
    assertThat(run.at("/life/measured").asBoolean(true)).isFalse();
    assertThat(run.at("/latencyMs/p99").asDouble()).isBetween(1500.0, 1510.0);
    assertThat(run.at("/partitions/0/eraseCounts")).hasToString("[50,0]");
    assertThat(run).isEqualTo(figures(norkit("wear", scenario, "--ops", 50, "--json")));
  }

  @Test
  void requirementsSetTheExitStatus() {
    assertThat(norkit("wear", scenario, "--require-years", 11, "--require-latency", "2s").status())
        .isZero();
    Run years = norkit("wear", scenario, "--require-years", 11.5);
    assertThat(years.status()).isEqualTo(1);
    assertThat(years.err()).contains("lasts 11.4 years, short of the 11.5 required");
    Run latency = norkit("wear", scenario, "--require-latency", "10ms");
    assertThat(latency.status()).isEqualTo(1);
    assertThat(latency.err()).contains("the limit is 10 ms");
  }

  @Test
  void aLogThatFillsItsPartitionLongAfterTheRunStillMissesTheYears() throws IOException {
    Files.writeString(
        scenario,
        HOURLY.replace("rewrite", "append").replace("1h", "1d").replace("in-place", "fs"));
    Run run = norkit("wear", scenario, "--ops", 100, "--require-years", 12);
    assertThat(run.out()).contains("\"config\" will be full within 11.2 years");
    assertThat(run.err()).contains("short of the 12 required: \"config\" is full by then");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void badOptionsExit2BeforeAnythingRuns() throws IOException {
    for (Object[] options :
        new Object[][] {
          {"--ops", 0},
          {"--ops", 5, "--to-wear-out"},
          {"--past-rating", "--to-wear-out"},
          {"--require-years", "NaN"},
          {"--require-latency", 10},
          {"--layout", "inplace2"},
          {"--layout", "boot=two-copy"},
          {"--vary", "config.size"},
          {"--vary", "config.size=8K,,16K"},
          {"--vary", "colour=red"},
          {"--plugin", scenario},
          {"--html", directory.resolve("missing/report.html")},
          {"--html", scenario}
        }) {
      Object[] args = new Object[options.length + 2];
      args[0] = "wear";
      args[1] = scenario;
      System.arraycopy(options, 0, args, 2, options.length);
      Run run = norkit(args);
      assertThat(run.status()).as(run.err()).isEqualTo(2);
      assertThat(run.out()).isEmpty();
      assertThat(run.err()).doesNotContain("Exception");
    }
    assertThat(scenario).hasContent(HOURLY);
  }

  @Test
  void aComparisonGoesOnPastALayoutThatDoesNotFit() throws IOException {
    Files.writeString(scenario, HOURLY.replace("size = 4", "size = '10K'"));
    Path page = directory.resolve("report.html");
    Run run = norkit("wear", scenario, "--layout", "two-copy,config=in-place", "--html", page);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("partition \"config\" (two-copy, 16 KiB) is full");
    assertThat(run.out()).startsWith("Only \"in-place\" gave a life: 11.4 years.");
    assertThat(page).content().contains("--layout two-copy,config=in-place", "is full");
  }

  @Test
  void varyComparesValuesUnderTheirOwnNames() {
    Run run = norkit("wear", scenario, "--vary", "part=M29W800AB,STM32L476");
    assertThat(run.out())
        .startsWith("\"part=M29W800AB\" lasts longest: 11.4 years, 10 times as long as");
  }

  @Test
  void aRunThatFillsItsPartitionExits1AndIsListedWithThatLife() throws IOException {
    Files.writeString(scenario, HOURLY.replace("rewrite", "append").replace("1h", "1d"));
    Run run = norkit("wear", scenario, "--json");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.json().at("/failures/0/message").asText()).contains("is full");
    assertThat(run.json().at("/runs/0/life/endedBy").asText()).isEqualTo("full");
    assertThat(run.json().at("/runs/0/life/lowYears").asDouble()).isEqualTo(1024 / 365.25);
  }

  @Test
  void aLayoutPlugsInFromAJar() throws IOException {
    Path jar = directory.resolve("mine.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new JarEntry("META-INF/services/" + Layout.class.getName()));
      out.write(Mine.class.getName().getBytes(StandardCharsets.UTF_8));
    }
    assertThat(norkit("wear", scenario, "--layout", "mine").status()).isEqualTo(2);
    assertThat(norkit("wear", scenario, "--plugin", jar, "--layout", "in-place,mine").out())
        .startsWith("\"mine\" lasts longest: 22.");
  }

  private static JsonNode figures(Run run) throws IOException {
    ObjectNode first = (ObjectNode) run.json().at("/runs/0");
    assertThat(first.remove("hostSeconds").asDouble()).isPositive();
    return first;
  }
}
