package dev.norkit.chip.spi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Timing;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each part's identity and times, as they show on the wire. */
class DatasheetTest {
  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, EF4016, 15, 4", "W25Q128JV, EF4018, 17, 16", "W25Q256JV, EF4019, 18, 32",
    "MX25R6435F, C22817, 17, 8", "MX25R6435F-HP, C22817, 17, 8", "GD25Q32C, C84016, 15, 4"
  })
  void givesItsIds(String part, String id, String device, int mebibytes) {
    Wire wire = new Wire(part);
    String maker = id.substring(0, 2);

    assertThat(wire.ask("9F", 3)).isEqualTo(id);
    assertThat(wire.ask("90 000000", 3)).isEqualTo(maker + device + maker);
    assertThat(wire.ask("90 000001", 1)).isEqualTo(device);
    assertThat(wire.ask("AB 000000", 2)).isEqualTo(device + device);
    assertThat(wire.chip.part().geometry()).isEqualTo(Geometry.uniform(256 * mebibytes, 4096));
    assertThat(wire.chip.endurance()).isEqualTo(100_000);
  }

  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, 000000, 53464450050100FF00050110800000FFFF",
    "W25Q32JV, 000080, E520F9FFFFFFFF01",
    "W25Q32JV, 0000A8, 82EA14C2",
    "W25Q128JV, 0000A8, 82EA14C9E96376337A757A75F7A2D55C19F74DFFE930F880FF",
    "W25Q256JV, 000080, E520FBFFFFFFFF0F",
    "W25Q256JV, 0000BC, E970F9A5",
    "MX25R6435F, 000030, E520F1FFFFFFFF03",
    "MX25R6435F, 000060, 30B030B0",
    "GD25Q32C, 000000, 53464450000101FF00000109300000FFC8000103600000FFFF",
    "GD25Q32C, 000050, 10D800FFFFFFFFFFFFFFFFFFFFFFFFFF003600279EF97764FCEBFFFF",
    "GD25Q32C, FFFFFF, FFFF"
  })
  void givesItsMakersSfdpTableAfterADummyByte(String part, String address, String bytes) {
    Wire wire = new Wire(part);

    assertThat(wire.ask("5A" + address + "00", bytes.length() / 2)).isEqualTo(bytes);
    assertThat(wire.ask("5A" + address, bytes.length() / 2 + 1)).isEqualTo("FF" + bytes);
  }

  /** In microseconds: a byte, two bytes, a page, 4K, 32K, 64K, the chip, a status write. */
  @ParameterizedTest
  @CsvSource({
    "W25Q32JV, TYPICAL, 32 35 400 45000 120000 150000 10000000 10000",
    "W25Q32JV, MAX, 192 210 3000 400000 1600000 2000000 50000000 15000",
    "W25Q128JV, TYPICAL, 32 35 400 45000 120000 150000 40000000 10000",
    "W25Q256JV, MAX, 192 210 3000 400000 1600000 2000000 400000000 15000",
    "MX25R6435F, TYPICAL, 40 52 3200 58000 1000000 800000 120000000 10000",
    "MX25R6435F, MAX, 100 138 10000 240000 3000000 3500000 240000000 30000",
    "MX25R6435F-HP, TYPICAL, 32 35 850 40000 240000 480000 50000000 9500",
    "GD25Q32C, TYPICAL, 30 32 600 50000 150000 250000 15000000 5000",
    "GD25Q32C, MAX, 50 62 2400 300000 1600000 2000000 30000000 30000"
  })
  void isBusyForItsDatasheetTimes(String part, Timing timing, String micros) {
    Wire wire = new Wire(SpiChip.builder(Parts.spi(part)).timing(timing));

    Stream<String> commands =
        Stream.of(
            "02 000000 00",
            "02 000000 0000",
            "02 000000" + "00".repeat(256),
            "20 000000",
            "52 000000",
            "D8 000000",
            "C7",
            "01 00");

    assertThat(commands.map(hex -> "" + wire.send("06", hex).busyMicros()))
        .containsExactly(micros.split(" "));
  }

  /** In microseconds: suspend, sleep, wake, reset, reset in an erase, power-up. */
  @ParameterizedTest
  @CsvSource({
    "W25Q128JV, 20 3 3 30 30 5000",
    "MX25R6435F, 60 10 35 30 12000 800",
    "MX25R6435F-HP, 40 10 35 30 12000 800",
    "GD25Q32C, 20 20 20 30 12000 1800"
  })
  void takesItsShortDelays(String part, String micros) {
    Wire wire = new Wire(part);

    long suspend = wire.send("06", "20 000000", "75").busyMicros();
    long sleep = wire.send("7A").settle().send("B9").busyMicros();
    long wake = wire.send("AB").busyMicros();
    long reset = wire.send("66", "99").busyMicros();
    long abort = wire.send("06", "20 000000", "66", "99").busyMicros();
    wire.chip.powerCycle();

    assertThat(
            Stream.of(suspend, sleep, wake, reset, abort, wire.busyMicros()).map(String::valueOf))
        .containsExactly(micros.split(" "));
  }

  @Test
  void eachByteTakesEightClocks() {
    Wire usual = new Wire("W25Q32JV");
    Wire slow = new Wire(SpiChip.builder(Parts.spi("W25Q32JV")).spiClock(1_000_000));

    usual.ask("03 000000", 96);
    slow.ask("03 000000", 96);

    assertThat(usual.chip.nanos()).isEqualTo(20_000);
    assertThat(slow.chip.nanos()).isEqualTo(800_000);
    assertThat(slow.chip.counters().reads()).isEqualTo(100);
    assertThat(new Wire("MX25R6435F").chip.clockHertz()).isEqualTo(33_000_000);
  }

  @Test
  void aPlainReadHasALowerClockLimitThanAFastRead() {
    Wire wire = new Wire(SpiChip.builder(Parts.spi("W25Q32JV")).spiClock(104_000_000));

    wire.ask("0B 000010 00", 1);
    wire.ask("03 000020", 1);

    assertThat(wire.chip.mistakes())
        .containsExactly(new Mistake(Mistake.Kind.CLOCK_TOO_FAST, 1, 0x20));
  }

  @Test
  void anMx25rSwitchesPowerModeUntilThePowerIsCut() {
    Wire wire = new Wire("MX25R6435F");

    assertThat(wire.send("06", "01 000002").busyMicros()).isEqualTo(20);
    assertThat(wire.ask("15", 2)).isEqualTo("0002");
    assertThat(wire.send("06", "D8 000000").busyMicros()).isEqualTo(480_000);
    assertThat(wire.reboot().ask("15", 2)).isEqualTo("0000");
    assertThat(wire.send("06", "D8 000000").busyMicros()).isEqualTo(800_000);
    assertThat(new Wire("MX25R6435F-HP").write("01 000000").send("06", "20 000000").busyMicros())
        .isEqualTo(58_000);
  }
}
