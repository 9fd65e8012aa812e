package dev.norkit.chip.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Mistake.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading, programming and erasing, and the traps in them. */
class CommandsTest {
  @EachSpiPart
  void eachWriteNeedsItsOwnWriteEnable(String part) {
    Wire wire = new Wire(part);

    assertThat(wire.send("06").ask("05", 1)).isEqualTo("02");
    assertThat(wire.send("02 000100 12").ask("05", 1)).isEqualTo("03");
    assertThat(wire.settle().ask("05", 1)).isEqualTo("00");
    wire.send("02 000101 34", "20 000000", "C7", "01 1C", "06", "04", "02 000102 56").settle();

    assertThat(wire.ask("0B 000100 00", 3) + wire.ask("05", 1)).isEqualTo("12FFFF00");
    assertThat(wire.chip.mistakes()).containsExactly(new Mistake(Kind.NO_WRITE_ENABLE, 5, 0x101));
  }

  @EachSpiPart
  void aProgramWrapsInItsPageAndLaterBytesReplaceEarlierOnes(String part) {
    Wire wire =
        new Wire(part)
            .write("02 0001FE 01020304")
            .write("02 000300 0000" + "A5".repeat(254) + "5A");

    assertThat(wire.cells(0x1FE, 3) + wire.cells(0x100, 3)).isEqualTo("0102FF0304FF");
    assertThat(wire.cells(0x300, 3) + wire.cells(0x400, 1)).isEqualTo("5A00A5FF");
    assertThat(wire.chip.mistakes()).containsExactly(new Mistake(Kind.PAGE_WRAP, 2, 0x1FE));
  }

  @EachSpiPart
  void aOneOverAZeroIsAndedWithNoError(String part) {
    Wire wire = new Wire(part).write("02 000010 FF0F").write("02 000010 F0F3");

    assertThat(wire.cells(0x10, 2) + wire.ask("05", 1)).isEqualTo("F00300");
    assertThat(wire.chip.mistakes()).containsExactly(new Mistake(Kind.ONE_OVER_ZERO, 1, 0x11));
  }

  @ParameterizedTest
  @CsvSource({
    "20 01A234, 0x1A000, 0x1000",
    "52 01A234, 0x18000, 0x8000",
    "D8 01A234, 0x10000, 0x10000",
    "C7, 0, 0x400000",
    "60, 0, 0x400000"
  })
  void anEraseTakesAnyAddressInItsUnit(String command, int start, int size) {
    Wire wire = new Wire("GD25Q32C");
    wire.chip.load(0, new byte[0x30000]);

    byte[] cells = wire.write(command).chip.dump(0, 0x30000);

    byte[] expected = new byte[0x30000];
    Arrays.fill(expected, start, Math.min(start + size, 0x30000), (byte) 0xFF);
    assertThat(Arrays.mismatch(cells, expected)).isEqualTo(-1);
    assertThat(wire.chip.counters().erases()).isEqualTo(size / 4096);
    assertThat(wire.chip.eraseCount(0x1A)).isOne();
  }

  @EachSpiPart
  void aCommandOfTheWrongLengthIsDropped(String part) {
    Wire wire = new Wire(part).send("06", "20 0000", "20 000000 00", "C7 00", "02 000000", "01");

    assertThat(wire.ask("05", 1)).isEqualTo("02");
    assertThat(wire.chip.mistakes()).containsExactly(new Mistake(Kind.WRONG_LENGTH, 5, -1));
  }

  @EachSpiPart
  void whileBusyOnlyStatusIsHeard(String part) {
    Wire wire = new Wire(part).write("02 002000 42").send("06", "20 000000");

    assertThat(wire.ask("03 002000", 1) + wire.ask("9F", 1) + wire.ask("05", 2))
        .isEqualTo("FFFF0303");
    wire.send("04", "B9").settle();

    assertThat(wire.ask("0B 002000 00", 1)).isEqualTo("42");
    assertThat(wire.chip.mistakes())
        .containsExactly(
            new Mistake(Kind.READ_WHILE_BUSY, 1, 0x2000),
            new Mistake(Kind.COMMAND_WHILE_BUSY, 3, -1));
  }

  @Test
  void oneLongStatusReadSeesTheEndOfAProgram() {
    String status = new Wire("W25Q32JV").send("06", "02 000000 00").ask("05", 200);

    assertThat(status).isEqualTo("03".repeat(159) + "00".repeat(41));
  }

  @Test
  void aReadWrapsAtTheChipsEndAndIgnoresHigherAddressBits() {
    Wire wire = new Wire("W25Q32JV").write("02 000000 01").write("02 3FFFFF 02");

    assertThat(wire.ask("03 3FFFFF", 2) + wire.ask("03 C00000", 1)).isEqualTo("020101");
    assertThat(wire.ask("03 3FFFFE 00", 1)).as("a byte sent is a byte clocked").isEqualTo("02");
  }

  @Test
  void theW25q256ReachesItsUpperHalfInThreeWays() {
    Wire wire = new Wire("W25Q256JV").write("12 01000010 AA");
    assertThat(wire.ask("13 01000010", 1) + wire.ask("0C 01000010 00", 1)).isEqualTo("AAAA");
    assertThat(wire.ask("03 000010", 1)).isEqualTo("FF");

    assertThat(wire.write("C5 01").ask("C8", 1) + wire.ask("03 000010", 1)).isEqualTo("01AA");
    assertThat(wire.send("66", "99").settle().ask("C8", 1)).isEqualTo("00");

    assertThat(wire.send("B7").ask("15", 1) + wire.ask("03 01000010", 1)).isEqualTo("01AA");
    assertThat(wire.ask("5A 000000 00", 1)).as("SFDP keeps three bytes").isEqualTo("53");
    wire.write("52 01000000").send("E9").write("21 01008000").write("DC 01010000");
    assertThat(wire.chip.counters().erases()).isEqualTo(8 + 1 + 16);
    assertThat(wire.cells(0x1000010, 1) + wire.ask("15", 1)).isEqualTo("FF00");
    assertThat(wire.mistakes()).isEmpty();
  }

  @Test
  void adpMakesTheW25q256StartInFourByteMode() {
    Wire wire = new Wire("W25Q256JV").write("11 02");

    assertThat(wire.ask("15", 1) + wire.reboot().ask("15", 1)).isEqualTo("0203");
    assertThat(new Wire("W25Q128JV").send("B7").ask("15", 1)).isEqualTo("00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"W25Q32JV", "GD25Q32C"})
  void inDeepPowerDownOnlyAbIsHeard(String part) {
    Wire wire = new Wire(part).send("B9").settle().micros(1000);

    assertThat(wire.ask("05", 1) + wire.send("66", "99").ask("9F", 1)).isEqualTo("FFFF");
    assertThat(wire.send("AB").ask("05", 1)).as("still waking").isEqualTo("FF");
    assertThat(wire.settle().ask("05", 1)).isEqualTo("00");
    assertThat(wire.chip.sleepNanos()).isBetween(1_000_000L, 1_002_000L);
    assertThat(wire.mistakes()).containsExactly(Kind.COMMAND_WHILE_ASLEEP);
  }

  @Test
  void anMx25rWakesAtAnyPulseOfChipSelect() {
    Wire wire = new Wire("MX25R6435F").send("B9").settle();

    assertThat(wire.send("").settle().ask("9F", 1)).isEqualTo("C2");
    assertThat(wire.mistakes()).isEmpty();
    assertThat(wire.send("B9").settle().ask("9F", 1) + wire.settle().ask("9F", 1))
        .isEqualTo("FFC2");
  }

  @EachSpiPart
  void aResetMustComeStraightAfterItsEnableAndAbortsLikeACut(String part) {
    Wire wire = new Wire(SpiChip.builder(Parts.spi(part)).faults(FaultLevel.TORN));
    wire.chip.load(0, new byte[4096]);
    wire.send("06", "20 000000").micros(25_000);

    assertThat(wire.send("99", "66", "05", "99").chip.erasing()).isTrue();
    assertThat(wire.send("66", "99").chip.erasing()).isFalse();

    assertThat(wire.ask("9F", 1) + wire.settle().ask("05", 1)).isEqualTo("FF00");
    assertThat(wire.cells(0, 4096)).isNotIn("00".repeat(4096), "FF".repeat(4096));
  }

  @Test
  void afterPowerUpAWinbondReadsAtOnceButTakesNoWriteFor5ms() {
    Wire winbond = new Wire("W25Q32JV");
    Wire giga = new Wire("GD25Q32C");
    winbond.chip.powerCycle();
    giga.chip.powerCycle();

    assertThat(winbond.ask("9F", 1) + giga.ask("9F", 1)).isEqualTo("EFFF");
    assertThat(winbond.micros(4990).send("06").ask("05", 1)).isEqualTo("00");
    assertThat(winbond.micros(10).send("06").ask("05", 1)).isEqualTo("02");
  }

  @Test
  void onlyTheMx25rFlagsAWornBlock() {
    for (String part : List.of("MX25R6435F", "W25Q32JV")) {
      Wire wire = new Wire(part);
      wire.chip.failAt(0, 0, Failure.PROGRAM);
      wire.chip.failAt(1, 0, Failure.ERASE);
      boolean flags = part.startsWith("MX");

      assertThat(wire.write("02 000000 00").ask("2B", 1)).isEqualTo(flags ? "20" : "FF");
      assertThat(wire.write("02 002000 00").write("20 001000").ask("2B", 1))
          .isEqualTo(flags ? "40" : "FF");
      assertThat(wire.cells(0, 1) + wire.ask("05", 1)).isEqualTo("0100");
      assertThat(wire.cells(0x1000, 4096)).isNotEqualTo("FF".repeat(4096));
    }
  }

  @Test
  void theTraceSaysWhyACommandWasDropped() {
    Wire wire = new Wire("W25Q32JV");
    List<String> lines = new ArrayList<>();
    wire.chip.trace(lines::add);

    wire.send("20 001000", "83").ask("03 000000", 9);

    assertThat(lines.get(0)).contains("800 ns  spi 20001000  erase;", "no write enable");
    assertThat(lines.get(1)).endsWith("no command of this part");
    assertThat(lines.get(2)).endsWith("-> FFFFFFFFFFFFFFFF... (9 B)  read");
  }
}
