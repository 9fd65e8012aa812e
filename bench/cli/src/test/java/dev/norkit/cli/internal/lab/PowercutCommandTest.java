package dev.norkit.cli.internal.lab;

import static dev.norkit.cli.Run.norkit;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PowercutCommandTest {
  /** Settings in the two parameter blocks, and a short rotating log in the blocks after them. */
  private static final String SCENARIO =
      """
      part = "M29F200B"

      [[partition]]
      name = "config"
      offset = "16K"
      size = "16K"
      layout = "%s"

      [[partition]]
      name = "data"
      size = "96K"
      layout = "%s"

      [[activity]]
      partition = "config"
      action = "rewrite"
      path = "hours"
      size = 8
      every = "2s"

      [[activity]]
      partition = "data"
      action = "append"
      path = "log"
      size = 6
      rotate = 12
      keep = 2
      every = "1s"

      [[activity]]
      action = "reboot"
      every = "1h"
      """;

  @TempDir Path directory;

  private Run powercut(String config, String data, String options) throws IOException {
    Path file =
        Files.writeString(directory.resolve("my product.toml"), SCENARIO.formatted(config, data));
    List<Object> words = new ArrayList<>(List.of("powercut", file));
    words.addAll(List.of(options.split(" +")));
    return norkit(words.toArray());
  }

  private JsonNode json(String layout, String options) throws IOException {
    return ((ObjectNode) powercut(layout, layout, options + " --json").json())
        .without("hostSeconds");
  }

  @ParameterizedTest
  @CsvSource({
    "in-place, clean, 1", "in-place, torn, 1", "in-place, unstable, 1",
    "two-copy, clean, 0", "two-copy, torn, 0", "two-copy, unstable, 1"
  })
  void baselinesDoAsTheManualSays(String layout, String faults, int status) throws IOException {
    Run run = powercut(layout, layout, "--ops 9 --faults " + faults);
    assertThat(run.err()).isEmpty();
    assertThat(run.status()).as(run.out()).isEqualTo(status);
    assertThat(run.out()).contains("the first 9 operations", "Every first cut was tried");
  }

  @Test
  void failureNamesItsPartitionAndReplaysFromTheTokenAlone() throws IOException {
    Run run = powercut("two-copy", "in-place", "--ops 4 --faults torn --seed -5 --back-to-back");
    assertThat(run.out())
        .contains("append 6 bytes to log0", "POWER CUT", "{data:log0: ", "product.toml' --replay");
    String token = run.out().substring(run.out().lastIndexOf(' ')).strip();
    Run again = powercut("two-copy", "in-place", "--replay " + token);
    assertThat(again.status()).isOne();
    assertThat(again.out()).endsWith(run.out().substring(run.out().indexOf("Power-cut check")));
  }

  @Test
  void tokenOfTheFirstReleaseStillNamesItsFailure() throws IOException {
    Run run = powercut("two-copy", "two-copy", "--replay unstable-4-s1-183-c643");
    assertThat(run.status()).isOne();
    assertThat(run.out()).contains("did not stick", "at 0x8006 looks finished", "weak bits 537A");
  }

  @Test
  void threadsAndShardsDoNotChangeTheResult() throws IOException {
    String options = "--ops 3 --depth 1 --nested 2";
    JsonNode whole = json("two-copy", options + " --threads 1");
    assertThat(json("two-copy", options + " --threads 3")).isEqualTo(whole);
    assertThat(whole.at("/coverage/nested").asLong()).isPositive();
    assertThat(whole.at("/firstFailure/description").asText()).contains("POWER CUT");
    JsonNode odd = json("two-copy", options + " --shard 1/2");
    JsonNode even = json("two-copy", options + " --shard 2/2");
    for (String key : List.of("cuts", "failures")) {
      assertThat(odd.get(key).asLong() + even.get(key).asLong()).isEqualTo(whole.get(key).asLong());
    }
  }

  @Test
  void withNoOpsItAgesAndSaysThatItSampled() throws IOException {
    Run run = powercut("two-copy", "two-copy", "--faults torn --cuts 90");
    assertThat(run.out()).contains("after ageing by", "0 of 90 cuts failed", "were sampled");
    assertThat(json("two-copy", "--faults torn --cuts 9").get("firstFailure").isNull()).isTrue();
  }

  @Test
  void storeAndFilesystemSurviveTogetherWhileBothCollect() throws IOException {
    Run run = powercut("store", "fs", "--cuts 150 --depth 1 --nested 1 --back-to-back --json");
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.json().at("/coverage/eraseErasing").asLong()).isPositive();
    assertThat(run.json().at("/coverage/suspendedErase").asLong()).isPositive();
  }

  @Test
  void workloadThatDoesNotFitIsAFindingOfItsOwn() throws IOException {
    String text = SCENARIO.formatted("two-copy", "two-copy").replace("size = 8", "size = 9000");
    Run run = norkit("powercut", Files.writeString(directory.resolve("big.toml"), text), "--json");
    assertThat(run.json().at("/firstFailure/description").asText()).contains("is full");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("\"config\"", "is full");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--ops 0 | --ops must be 1 to",
        "--depth 9 | --depth must be 0 to 8",
        "--nested 3 | needs --depth",
        "--shard 0/4 | I from 1 to N",
        "--shard 5/4 | I from 1 to N",
        "--faults rough | TORN",
        "--replay nonsense | not a replay token",
        "--replay torn-1-s1-999999-0000 | went differently"
      })
  void badOptionSaysWhatWouldBeRight(String options, String advice) throws IOException {
    Run run = powercut("in-place", "in-place", options);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).containsIgnoringCase(advice);
    assertThat(run.out()).isEmpty();
  }
}
