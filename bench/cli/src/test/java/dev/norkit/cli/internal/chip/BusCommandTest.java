package dev.norkit.cli.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusCommandTest {
  private static final String UNLOCK = "writew 0xaaa 0xaa\nwritew 0x554 0x55\n";
  private static final String PROGRAM = UNLOCK + "writew 0xaaa 0xa0\nwritew 0x10 0x1234\n";

  @TempDir Path directory;

  private static List<String> replies(String input, Object... options) {
    Object[] args =
        Stream.concat(Stream.of("bus", "--part", "m29w320db"), Stream.of(options)).toArray();
    Run run = Run.withInput(input, args);
    assertThat(run.status()).as(run.err()).isZero();
    return run.out().lines().toList();
  }

  @Test
  void programsAWordOnTheClock() {
    assertThat(
            replies(
                PROGRAM
                    + "\n# busy\nready\nclock_step\nready\nreadw 16\nclock_step 1us\nclock_step"))
        .containsExactly(
            "OK",
            "OK",
            "OK",
            "OK",
            "OK 0",
            "OK 10280",
            "OK 1",
            "OK 0x0000000000001234",
            "OK 11350",
            "OK 11350");
  }

  @Test
  void stepsToTheEndOfTheWindowAndThenOfTheErase() {
    assertThat(
            replies(
                UNLOCK
                    + "writew 0xaaa 0x80\n"
                    + UNLOCK
                    + "writew 0 0x30\nclock_step\nclock_step\nready"))
        .endsWith("OK 50420", "OK 800050420", "OK 1");
  }

  @Test
  void pinsProtectAndIdentify() {
    String protect = "protect 0x11\n" + PROGRAM + "clock_step\nreadw 0x10\n";
    assertThat(replies(protect)).endsWith("OK 0x000000000000ffff");
    assertThat(replies("pin reset vid\n" + protect)).endsWith("OK 0x0000000000001234");
    assertThat(replies("pin a9 vid\npin byte low\nreadb 2")).endsWith("OK 0x00000000000000cb");
    assertThat(replies("power off\n" + PROGRAM + "power on\nclock_step\nreadw 0x10"))
        .endsWith("OK 0x000000000000ffff");
  }

  @ParameterizedTest
  @CsvSource({
    "raedw 0, did you mean \"readw\"",
    "readb 0, the bus is x16",
    "readw 0x555, word 555h is at 0xaaa",
    "readw 0x400000, limit of 0x3fffff",
    "writew 0 0x10000, limit of 0xffff",
    "writew 0 -1, not a number",
    "writew 0xaaa, writew ADDR VALUE",
    "clock_step 99999999999999999999, above the limit",
    "clock_step 9223372036854775807, 280 years",
    "pin byte vid, unknown level",
    "power, power off|on"
  })
  void aBadLineFailsAndChangesNothing(String line, String reason) {
    List<String> replies = replies(UNLOCK + line + "\nwritew 0xaaa 0x90\nreadw 2\nclock_step");
    assertThat(replies.get(2)).startsWith("FAIL ").contains(reason);
    assertThat(replies).endsWith("OK 0x00000000000022cb", "OK 280");
  }

  @Test
  void readsLinesAsTheyAreSaved() {
    assertThat(replies("\uFEFFREADW\t0X10 # first\r\n" + "x".repeat(5000) + "\rready"))
        .containsExactly(
            "OK 0x000000000000ffff", "FAIL the line is above the limit of 1024 characters", "OK 1");
  }

  @Test
  void changesTheImageOnlyWhenAskedTo() throws IOException {
    Path image = directory.resolve("chip.bin");
    replies(PROGRAM + "clock_step", "--image", image, "--save");
    byte[] saved = Files.readAllBytes(image);
    assertThat(
            replies(
                "readw 0x10\n" + PROGRAM.replace("0x1234", "0") + "clock_step", "--image", image))
        .startsWith("OK 0x0000000000001234");
    assertThat(Arrays.mismatch(Files.readAllBytes(image), saved)).isEqualTo(-1);
  }

  @Test
  void tracesWhyACycleWasIgnored() {
    Run run = Run.withInput(UNLOCK, "bus", "--part", "M29F200B", "--trace");
    assertThat(run.out()).isEqualTo("OK\nOK\n");
    assertThat(run.err()).contains("55 ns  write 0x000AAA 00AA  ignored: wrong address");
  }
}
