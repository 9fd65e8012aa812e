package dev.norkit.cli.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.cli.Run;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpiBusTest {
  @Test
  void programsAndReadsBackWithTimeOnTheWire() {
    Run run =
        bus(
            "W25Q32JV",
            "spi 9f 3; clock_step 0; spi 06; spi 0200100012AB; spi 05 1; ready; clock_step; spi 03001000 3");

    assertThat(run.out().lines())
        .containsExactly(
            "OK ef4016", "OK 800", "OK", "OK", "OK 03", "OK 0", "OK 37200", "OK 12abff");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void namesSilentMistakesOnRequestAndAtTheEnd() {
    Run run = bus("GD25Q32C", "mistakes; spi 0200100000; spi 06; spi 020000ff0102; mistakes");

    assertThat(run.out().lines())
        .containsExactly("OK", "OK", "OK", "OK", "OK no_write_enable=1@0x1000 page_wrap=1@0xff");
    assertThat(run.err()).contains("no write enable was dropped (once, at 0x1000)");
    assertThat(run.status()).isZero();
  }

  @Test
  void hasASupplyAndAWriteProtectPin() {
    Run run =
        bus(
            "W25Q32JV",
            "spi 06; spi 0184; clock_step; power off; spi 9f 1; ready; power on; clock_step 5ms;"
                + " pin wp low; spi 06; spi 0100; spi 04; spi 05 1");

    assertThat(run.out().lines()).containsSequence("OK ff", "OK 0").endsWith("OK 84");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "spi 9 | two digits a byte",
        "spi 01 00 | no spaces between them",
        "spi 02 00 10 00 | the form is: spi HEX [N]",
        "spi 03000000 99999999999 | above the limit",
        "readw 0 | unknown request",
        "pin reset low | unknown pin"
      })
  void aBadLineFailsAndTakesNoTime(String line, String reason) {
    List<String> replies = bus("W25Q32JV", line + "; clock_step 0").out().lines().toList();

    assertThat(replies.get(0)).startsWith("FAIL").contains(reason);
    assertThat(replies.get(1)).isEqualTo("OK 0");
  }

  @Test
  void takesAClockAndALineLongerThanAPage() {
    Run run =
        Run.withInput(
            "spi 05" + "00".repeat(999) + "\nclock_step",
            "bus",
            "--part",
            "W25Q32JV",
            "--clock",
            "8MHz");

    assertThat(run.out().lines()).containsExactly("OK", "OK 1000000");
  }

  @ParameterizedTest
  @CsvSource({
    "bus --part STM32L476, no bus to drive",
    "bus --part W25Q32JV --x8, are for parallel parts",
    "bus --part W25Q32JV --clock 200MHz, to 133 MHz",
    "bus --part W25Q32JV --clock 40, needs a unit",
    "bus --part M29F200B --clock 1MHz, only an SPI part",
    "serprog --part M29F200B, not an SPI part",
    "serprog --part W25Q32JV --port 70000, 0 to 65535",
    "serprog --part W25Q32JV --save, needs --image"
  })
  void refusesWhatThePartDoesNotHave(String command, String reason) {
    Run run = Run.norkit((Object[]) command.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(reason);
  }

  private static Run bus(String part, String lines) {
    return Run.withInput(lines.replace(';', '\n'), "bus", "--part", part);
  }
}
