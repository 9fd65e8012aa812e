package dev.norkit.chip.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Outcome;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The status registers, and what they protect. */
class ProtectionTest {
  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, 01 04, 0x3F0000, 0x400000",
    "W25Q32JV, 01 38, 0, 0x200000",
    "W25Q32JV, 01 1C, 0, 0x400000",
    "W25Q128JV, 01 04, 0xFC0000, 0x1000000",
    "W25Q128JV, 01 44, 0xFFF000, 0x1000000",
    "W25Q128JV, 01 78, 0, 0x8000",
    "W25Q128JV, 01 5C, 0, 0x1000000",
    "W25Q128JV, 01 0440, 0, 0xFC0000",
    "W25Q128JV, 31 40, 0, 0x1000000",
    "W25Q256JV, 01 04, 0x1FF0000, 0x2000000",
    "W25Q256JV, 01 64, 0, 0x1000000",
    "W25Q256JV, 01 3C, 0, 0x2000000",
    "GD25Q32C, 01 68, 0, 0x2000",
    "MX25R6435F, 01 08, 0x7E0000, 0x800000",
    "MX25R6435F, 01 0C08, 0, 0x40000",
    "MX25R6435F, 01 60, 0, 0x800000"
  })
  void theBitsProtectARangeThroughPowerCuts(String part, String statusWrite, int start, int end) {
    Wire wire = new Wire(part).write(statusWrite).reboot();
    int size = wire.chip.part().geometry().sizeBytes();

    for (int address : new int[] {0, start - 1, start, end - 1, end, size - 1}) {
      if (address >= 0 && address < size) {
        assertThat(wire.refuses(address))
            .as("0x%X", address)
            .isEqualTo(address >= start && address < end);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"W25Q32JV, 06", "GD25Q32C, 06", "MX25R6435F, 04"})
  void aRefusalLeavesTheLatchSetExceptOnAMacronix(String part, String status) {
    Wire wire = new Wire(part).write("01 04");

    assertThat(wire.send("06", "C7").ask("05", 1)).isEqualTo(status);
    assertThat(wire.chip.counters().erases()).isZero();
    assertThat(wire.mistakes()).containsExactly(Mistake.Kind.PROTECTED_AREA);
  }

  @Test
  void oneProtectedSectorStopsALargeEraseAroundIt() {
    Wire wire = new Wire("W25Q32JV").write("01 64").write("D8 00F000").write("20 00F000");

    assertThat(wire.chip.counters().erases()).isOne();
  }

  @EachSpiPart
  void srpWithWpLowLocksTheRegister(String part) {
    Wire wire = new Wire(part);
    wire.chip.writeProtect(true);

    assertThat(wire.write("01 84").write("01 00").send("04").ask("05", 1)).isEqualTo("84");
    wire.chip.writeProtect(false);
    assertThat(wire.write("01 00").ask("05", 1)).isEqualTo("00");
  }

  @Test
  void srlLocksTheRegistersUntilAPowerCut() {
    Wire wire = new Wire("W25Q32JV").write("31 01").send("66", "99").settle();

    assertThat(wire.write("01 04").send("04").ask("05", 1)).isEqualTo("00");
    assertThat(wire.reboot().write("01 04").ask("05", 1)).isEqualTo("04");
  }

  @Test
  void aWriteAfter50IsInstantAndVolatile() {
    Wire wire = new Wire("W25Q32JV").write("01 08");

    assertThat(wire.send("50", "01 1C").ask("05", 1)).isEqualTo("1C");
    assertThat(wire.refuses(0)).isTrue();
    assertThat(wire.send("66", "99").settle().ask("05", 1)).isEqualTo("08");
    assertThat(new Wire("MX25R6435F").send("50", "01 1C").ask("05", 1)).isEqualTo("00");
  }

  @Test
  void oneTimeBitsStaySet() {
    assertThat(new Wire("W25Q32JV").write("31 3A").write("31 00").ask("35", 1)).isEqualTo("38");
    assertThat(new Wire("MX25R6435F").write("01 0008").write("01 0000").ask("15", 1))
        .isEqualTo("08");
  }

  @Test
  void command01TakesTwoRegistersOnAWinbondAndIsDroppedOnAGigadevice() {
    Wire winbond = new Wire("W25Q32JV").write("01 0402").write("01 08");
    Wire giga = new Wire("GD25Q32C").write("01 0402").send("04");

    assertThat(winbond.ask("05", 1) + winbond.ask("35", 1)).isEqualTo("0802");
    assertThat(giga.ask("05", 1) + giga.ask("35", 1)).isEqualTo("0000");
    assertThat(giga.write("31 02").write("11 04").ask("35", 1) + giga.ask("15", 1))
        .isEqualTo("0200");
  }

  @Test
  void wpsUsesBlockLocksWhichAreAllSetAtPowerUp() {
    Wire wire = new Wire("W25Q32JV").write("11 04").write("39 001000").write("39 021000");

    assertThat(Stream.of(0, 0x1000, 0x2000, 0x20000, 0x2FFFF, 0x30000).map(wire::refuses))
        .containsExactly(true, false, true, false, false, true);
    assertThat(wire.ask("3D 000000", 1) + wire.ask("3D 001000", 1)).isEqualTo("0100");
    assertThat(wire.write("98").write("36 050000").refuses(0)).isFalse();
    assertThat(wire.refuses(0x5F000)).isTrue();
    assertThat(wire.write("7E").refuses(0)).isTrue();
    assertThat(wire.write("98").reboot().refuses(0)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"UNTOUCHED, 00", "FINISHED, 1C"})
  void aCutStatusWriteIsDoneOrNot(Outcome outcome, String status) {
    Wire wire = new Wire("W25Q32JV").send("06", "01 1C");

    wire.chip.powerOff(outcome, 1);
    wire.chip.powerOn();

    assertThat(wire.ask("05", 1)).isEqualTo(status);
  }
}
