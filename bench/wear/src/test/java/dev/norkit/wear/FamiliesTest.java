package dev.norkit.wear;

import static dev.norkit.wear.Scenarios.activity;
import static dev.norkit.wear.Scenarios.json;
import static dev.norkit.wear.Scenarios.partition;
import static dev.norkit.wear.Scenarios.small;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.norkit.chip.Currents;
import dev.norkit.chip.Flash;
import dev.norkit.chip.Parts;
import dev.norkit.wear.internal.run.Player;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The lab on SPI NOR and microcontroller flash, and on devices that sleep or are switched off. */
class FamiliesTest {
  private static final String HOURLY = activity("rewrite", "1h", "path='a'", "size=37");

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, 16K",
    "MX25R6435F, 16K",
    "STM32L476, 8K",
    "nRF52840, 16K",
    "STM32H743, 512K",
    "STM32F407, 64K"
  })
  void theBaselinesRunOnEveryPartWithNoMistake(String part, String size) throws IOException {
    for (String layout : List.of("in-place", "two-copy")) {
      Scenario scenario =
          on(
              part,
              partition("data", size, layout),
              HOURLY,
              activity("append", "2h", "path='l'", "size=5", "ring=50"));
      Result result = new Lab().operations(60).run(scenario);
      assertThat(result.erasedBytes()).isPositive();
      assertThat(json(result).get("warnings").findValuesAsText("kind")).doesNotContain("mistake");
      assertThat(scenario.flashPart().name()).isEqualTo(part);
    }
  }

  @ParameterizedTest
  @CsvSource({"W25Q32JV, fs", "W25Q32JV, store", "STM32L476, fs", "nRF52840, store"})
  void aRingKeepsItsNewestRecordsThroughWakes(String part, String layout) throws IOException {
    String ring = activity("append", "1min", "path='l'", "size=50", "ring='4K'");
    Result result =
        new Lab()
            .operations(600)
            .run(on(part, partition("data", "32K", layout), ring, "[power]\nbetween = 'off'"));
    assertThat(result.erasedBytes()).isPositive();
    assertThat(json(result).get("warnings").findValuesAsText("kind")).doesNotContain("mistake");
  }

  @Test
  void theFilesystemDropsTheFrontOfARingWithoutWritingTheRestAgain() throws IOException {
    String ring = activity("append", "1min", "path='l'", "size=200", "ring='32K'");
    Result result =
        new Lab().operations(1000).run(on("W25Q32JV", partition("data", "256K", "fs"), ring));
    assertThat(result.programmedBytes()).isLessThan(2 * result.userBytes());
  }

  @Test
  void askingAVolumeForItsFiguresTakesNoChipTime() throws IOException {
    Scenario scenario =
        on(
            "W25Q32JV",
            partition("data", "256K", "fs"),
            "ram = '4K'\n",
            activity("rewrite", "1s", "path='a'", "size=20", "count=500"));
    try (Player player = new Player(scenario.product(), true)) {
      long before = player.chip().nanos();
      assertThat(player.tally(0).ramBytes()).isPositive();
      assertThat(player.chip().nanos()).isEqualTo(before);
    }
  }

  @Test
  void aSlowerClockMakesAWriteSlower() throws IOException {
    String rest =
        partition("data", "16K", "in-place") + activity("rewrite", "1h", "path='a'", "size=4000");
    double usual = new Lab().operations(1).run(on("W25Q32JV", rest)).latency().meanNanos();
    double slow =
        new Lab().operations(1).run(on("W25Q32JV", "clock = '1MHz'\n", rest)).latency().meanNanos();
    // The block is read, programmed and read back: three times 32,000 bits.
    assertThat(slow - usual).isCloseTo(3 * 32_000 * (1000 - 25), withinPercentage(10));
    assertThatThrownBy(() -> on("W25Q32JV", "clock = '900MHz'\n", rest))
        .hasMessageStartingWith("t:2: clock: ");
    assertThatThrownBy(() -> on("M29W800AT", "clock = '1MHz'\n", rest))
        .hasMessageContaining("only an SPI part");
    assertThatThrownBy(() -> on("W25Q32JV", "bus = 'x8'\n", rest))
        .hasMessageContaining("only a parallel part");
  }

  @Test
  void aMistakeThatTheChipSwallowsIsAWarning() throws IOException {
    Layout careless =
        new FirstBlock() {
          @Override
          public Storage mount(Flash flash, Map<String, Integer> files) {
            flash.programUnverified(0x1000, new byte[] {0}, 0, 1);
            flash.programUnverified(0x1000, new byte[] {1}, 0, 1);
            return super.mount(flash, files);
          }
        };
    Result result =
        new Lab()
            .operations(2)
            .run(on("W25Q32JV", partition("data", "16K", "in-place"), HOURLY).withLayout(careless));
    assertThat(json(result).get("warnings").findValuesAsText("kind")).contains("mistake");
    assertThat(new Report().add(result).text().replace('\n', ' '))
        .contains("a 1 was programmed over a 0", "0x1000");
  }

  @Test
  void aDeviceThatIsSwitchedOffMountsOnceAWakeAndDrawsNothingBetween() throws IOException {
    String second = activity("rewrite", "2h", "path='b'", "size=4");
    Scenario scenario =
        small(HOURLY, second, "[power]\nbetween = 'off'\nbefore = '100ms'\nafter = '1s'");
    Result result = new Lab().operations(30).run(scenario);
    assertThat(result.measurement().traffic().reboots()).isEqualTo(20);
    assertThat(json(result).at("/wake/ms").asDouble())
        .isCloseTo(100 + 1.5 * 1500 + 1000, withinPercentage(0.1));
    double joules = 3.3 * (0.020 * 1.5 * 1.5 + 30e-6 * 1.1);
    assertThat(json(result).at("/wake/joules").asDouble()).isCloseTo(joules, withinPercentage(0.1));
    assertThat(result.joulesPerDay().orElseThrow()).isCloseTo(24 * joules, withinPercentage(0.1));
  }

  @Test
  void aSleepingChipDrawsItsSleepCurrentAndIsNotMountedAgain() throws IOException {
    String rest = partition("data", "16K", "two-copy") + HOURLY;
    Result awake = new Lab().operations(24).run(on("W25Q32JV", rest));
    Result asleep =
        new Lab().operations(24).run(on("W25Q32JV", rest, "[power]\nbetween = 'sleep'"));
    Currents chip = Parts.any("W25Q32JV").currents().orElseThrow();
    assertThat(awake.joulesPerDay().orElseThrow() - asleep.joulesPerDay().orElseThrow())
        .isCloseTo(
            chip.joules(chip.standbyMilliamps() - chip.sleepMilliamps(), 86_400),
            withinPercentage(1));
    assertThat(asleep.measurement().traffic().reboots()).isZero();
    assertThat(json(awake).get("wake").isNull()).isTrue();
  }

  @Test
  void aPartitionAloneStillMountsAtEveryWakeOfTheOthers() throws IOException {
    Scenario scenario =
        on(
            "W25Q32JV",
            partition("a", "16K", "two-copy") + partition("b", "16K", "two-copy"),
            activity("rewrite", "1h", "partition='a'", "path='a'", "size=4"),
            activity("rewrite", "1d", "partition='b'", "path='b'", "size=4"),
            "[power]\nbetween = 'off'");
    assertThat(new Lab().operations(3).run(scenario.only("b")).measurement().traffic().reboots())
        .isEqualTo(49);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 0x10000, 0x08010000, 0x90010000L})
  void aRawTraceWearsTheBlocksThatItErasesWhereverItsAddressesStart(long base) throws IOException {
    Scenario scenario =
        raw(
            "millis,op,addr,len\n0,erase,0x%X,4096\n10,program,0x%1$X,250\n20,program,%d,3\n30,read,%2$d,64\n40,erase,%d,\n"
                .formatted(base + 0x1000, base + 0x2001, base + 0x1000));
    for (Scenario onPart : List.of(scenario, scenario.with("part", "nRF52840"))) {
      Result result = new Lab().operations(50).run(onPart);
      assertThat(result.partitions().get(0).eraseCounts()).containsExactly(0L, 20L, 0L, 0L);
      assertThat(result.userBytes()).isEqualTo(2530);
      assertThat(result.life().orElseThrow().years() * 8766)
          .isCloseTo(onPart.flashPart().endurance() / 2.0, withinPercentage(1));
      assertThat(json(result).get("warnings").findValuesAsText("kind"))
          .contains("raw-trace")
          .doesNotContain("mistake");
    }
  }

  @Test
  void aRawTraceOfAnotherChipOrPartitionIsRefused() {
    assertThatThrownBy(() -> raw("time,action,offset,size\n0,erase,0,2048\n"))
        .hasMessageContaining("t.csv:2: the erase is not of whole blocks");
    assertThatThrownBy(() -> raw("time,action,offset,size\n0,erase,0x8000,4096\n"))
        .hasMessageContaining("do not lie in partition");
    assertThatThrownBy(() -> raw("time,action,path,size\n0,rewrite,a,4\n"))
        .hasMessageContaining("takes only erase, program and read");
  }

  private Scenario raw(String csv) throws IOException {
    Path trace = Files.writeString(directory.resolve("t.csv"), csv);
    return on(
        "W25Q32JV",
        partition("data", "16K", "raw"),
        "offset = '64K'\n",
        activity("trace", "1h", "from='" + trace + "'"));
  }

  private static Scenario on(String part, String... rest) throws IOException {
    return Scenario.parse("t", "part = '" + part + "'\n" + String.join("", rest));
  }
}
