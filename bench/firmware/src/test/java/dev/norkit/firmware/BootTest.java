package dev.norkit.firmware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.PowerCut;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one boot of C can do, and what is said when it goes wrong. */
class BootTest {
  private final Firmware code = Toolchain.build("misbehave.c");
  private final FlashChip chip = FlashChip.of(Parts.any("M29W320DB"));

  private FirmwareException failureOf(int step) {
    return catchThrowableOfType(FirmwareException.class, () -> code.boot(chip).mount().step(step));
  }

  private static String placeOf(String comment) throws IOException {
    List<String> lines = Files.readAllLines(Toolchain.source("misbehave.c"));
    int index =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).endsWith("/* " + comment + " */"))
            .findFirst()
            .orElseThrow();
    return "(misbehave.c:" + (index + 1) + ")";
  }

  @Test
  void assertShowsItsTextItsStackAndOnlyTheLastOutput() throws IOException {
    FirmwareException failure = failureOf(0);
    assertThat(failure.getMessage())
        .startsWith("assert(value < 10) failed at misbehave.c:")
        .containsSubsequence(
            "at check " + placeOf("assert"),
            "at nk_step " + placeOf("calls check"),
            "line 992",
            "line 999")
        .doesNotContain("line 991", "\033", "norkit_runtime", "nk_assert_failed");
    assertThat(failure.getStackTrace())
        .extracting(StackTraceElement::getMethodName)
        .containsExactly("check", "nk_step");
  }

  @ParameterizedTest
  @CsvSource({
    "1, endless loop, loop",
    "2, access through a null pointer, null",
    "5, flash address out of range, past the end",
    "6, erase of part of a block, part of a block",
    "7, trap: integer divide by zero, divide",
    "8, trap: call through a null or wrong function pointer, no function",
    "9, access outside memory, wild buffer"
  })
  void eachCrashIsNamedWithItsLine(int step, String cause, String comment) throws IOException {
    assertThat(failureOf(step).getMessage())
        .startsWith(cause)
        .contains("\n   at nk_step " + placeOf(comment));
  }

  @ParameterizedTest
  @CsvSource({"3, deep", "4, deep_with_no_frame"})
  void stackOverflowIsNamedInAFewLines(int step, String function) {
    String message = failureOf(step).getMessage();
    assertThat(message)
        .startsWith("stack overflow")
        .contains("at " + function + " (", "more calls");
    assertThat(message.lines()).hasSizeLessThan(20);
  }

  @Test
  void errorsThatAreReturnedAreNamed() {
    assertThat(failureOf(12)).hasMessage("nk_step returned -84").matches(e -> !e.isFull());
    assertThat(failureOf(99))
        .hasMessage("nk_step returned NK_FULL")
        .matches(FirmwareException::isFull);
    assertThat(failureOf(15)).hasMessageStartingWith("exit was called: with status 3");
  }

  @Test
  void errorOfTheChipIsShownWhereTheCodeMetIt() throws IOException {
    assertThat(failureOf(16).getMessage())
        .containsSubsequence(
            "nk_step returned NK_IO", "after a flash call gave NK_IO", placeOf("one over zero"));
  }

  @Test
  void codeFindsNoFilesEnvironmentOrClockAndItsMemoryIsCapped() {
    assertThat(failureOf(10)).isNull();
  }

  @Test
  void eraseRunsInTheBackgroundDuringADelay() {
    assertThat(failureOf(13)).isNull();
    assertThat(chip.eraseCount(1)).isOne();
  }

  @Test
  void driverReachesTheBusOnlyIfItHasTheWholeChip() {
    assertThatThrownBy(() -> code.boot(chip.flash()).step(14)).hasMessageStartingWith("no bus");
    assertThat(failureOf(14)).isNull();
  }

  @Test
  void eachBootHasFreshGlobals() {
    Boot first = code.boot(chip).mount();
    code.boot(chip).mount();
    assertThatThrownBy(first::mount).hasMessage("nk_mount returned -1");
  }

  @Test
  void noCodeRunsAfterThePowerHasFailed() {
    Boot boot = code.boot(chip).mount();
    chip.cutAt(chip.cutPoints() + 1);
    assertThatThrownBy(() -> boot.step(16)).isInstanceOf(PowerCut.class);
    assertThatThrownBy(boot::observe).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void ramCountsVariablesAndPeaksButNoConstantsOrArguments() {
    Boot boot = code.withParam("state", 200_000).boot(chip).mount();
    assertThat(boot.observe()).hasSize(200_000).containsOnly(7);
    assertThat(boot.ram().heapBytes()).isZero();
    boot.step(11);
    assertThat(boot.ram().staticBytes()).isBetween(3000, 6000);
    assertThat(boot.ram().heapBytes()).isBetween(9000, 9100);
    assertThat(boot.ram().stackBytes()).isBetween(5000, 5200);
  }
}
