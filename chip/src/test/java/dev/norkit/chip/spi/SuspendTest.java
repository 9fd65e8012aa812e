package dev.norkit.chip.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Damage;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Mistake.Kind;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SuspendTest {
  @EachSpiPart
  void anEraseSuspendAllowsReadsAndProgramsElsewhere(String part) {
    Wire wire = new Wire(part).write("02 000000 00").send("06", "20 000000").micros(1000);

    assertThat(wire.send("75").ask("05", 1)).as("busy for the latency").isEqualTo("03");
    assertThat(wire.settle().ask("05", 1)).isEqualTo("00");
    assertThat(wire.write("02 001000 42").ask("0B 001000 00", 1)).isEqualTo("42");
    assertThat(wire.micros(1_000_000).chip.erasing()).isTrue();
    wire.send("7A").settle();

    assertThat(wire.cells(0, 1)).isEqualTo("FF");
    assertThat(wire.chip.counters().eraseNanos())
        .isEqualTo(wire.chip.part().eraseTime(0).typicalNanos());
    assertThat(wire.mistakes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, 75, 7A, 35, 80, 80",
    "GD25Q32C, 75, 7A, 35, 80, 04",
    "MX25R6435F, B0, 30, 2B, 08, 04"
  })
  void aRegisterShowsWhatIsSuspended(
      String part, String suspend, String resume, String register, String erase, String program) {
    Wire wire = new Wire(part);

    assertThat(wire.send("06", "D8 000000", suspend).settle().ask(register, 1)).isEqualTo(erase);
    wire.send(resume).settle().send("06", "02 000000" + "00".repeat(256), suspend).settle();
    assertThat(wire.ask(register, 1) + wire.ask("03 000100", 1)).isEqualTo(program + "FF");
    assertThat(wire.send(resume).settle().ask(register, 1) + wire.cells(255, 1)).isEqualTo("0000");
    assertThat(wire.mistakes()).isEmpty();
  }

  @EachSpiPart
  void aSuspensionBarsErasesStatusWritesAndItsOwnArea(String part) {
    Wire wire = new Wire(part).send("06", "52 008000", "75").settle();

    wire.write("20 000000").write("01 1C").write("02 00FFFF 00").send("04");
    String read = wire.ask("0B 007FF0 00", 32);

    assertThat(read).startsWith("FF".repeat(16)).isNotEqualTo("FF".repeat(32));
    assertThat(wire.ask("05", 1)).isEqualTo("00");
    assertThat(wire.chip.mistakes())
        .containsExactly(
            new Mistake(Kind.COMMAND_WHILE_BUSY, 2, 0),
            new Mistake(Kind.SUSPENDED_AREA, 2, 0xFFFF));
  }

  @Test
  void suspendDoesNotNestNorStopAChipEraseOrAStatusWrite() {
    Wire wire = new Wire("W25Q32JV");

    assertThat(wire.send("06", "C7", "75").busyMicros()).isGreaterThan(9_999_000);
    assertThat(wire.send("06", "01 00", "75").busyMicros()).isGreaterThan(9990);
    wire.send("06", "20 000000", "75").settle();
    assertThat(wire.send("06", "02 001000" + "00".repeat(256), "75", "7A").busyMicros())
        .isEqualTo(399);
    assertThat(wire.ask("35", 1)).isEqualTo("80");
  }

  @ParameterizedTest
  @CsvSource({"W25Q32JV, 512", "MX25R6435F, 280", "GD25Q32C, 100"})
  void suspendingTooSoonAfterEachResumeStarvesTheErase(String part, int leastMicros) {
    for (int micros : new int[] {leastMicros - 1, leastMicros}) {
      Wire wire = new Wire(part).send("06", "20 003000", "75").settle();
      for (int round = 0; round < 1000 && wire.chip.erasing(); round++) {
        wire.send("7A").micros(micros).send("75").settle();
      }

      assertThat(wire.chip.erasing()).isEqualTo(micros < leastMicros);
      assertThat(wire.chip.mistakes())
          .isEqualTo(
              micros < leastMicros
                  ? List.of(new Mistake(Kind.STARVED_ERASE, 1000, 0x3000))
                  : List.of());
    }
  }

  @Test
  void aPowerCutForgetsTheSuspensionAndDamagesBothOperations() {
    Wire wire = new Wire("W25Q32JV").send("06", "20 000000").micros(30_000).send("75").settle();

    Damage damage = wire.send("06", "02 001000 0000").chip.powerOff(Outcome.ONE_BIT_SHORT, 1);
    wire.chip.powerOn();

    assertThat(damage.toString())
        .contains("2 B at 0x1000 is one bit short", "the erase of block 0");
    assertThat(wire.send("7A").ask("35", 1) + wire.ask("05", 1)).isEqualTo("0000");
  }
}
