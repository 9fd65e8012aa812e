package dev.norkit.wear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Currents;
import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.model.FlashChip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Part files for SPI NOR and microcontrollers, and currents on all families. */
class ModernPartFileTest {
  @TempDir Path folder;

  @Test
  void aSizeAloneGivesMoreOfTheSameBlocks() throws IOException {
    SpiPart part = (SpiPart) read("like = 'w25q32jv'; size = '2M'; jedec_id = 'EF 40 15'");

    assertThat(part.geometry()).isEqualTo(Geometry.uniform(512, 4096));
    assertThat(part.jedecId()).isEqualTo(0xEF4015);
    assertThat(part.chipEraseTime().typicalNanos()).isEqualTo(5_000_000_000L);
    assertThat(part.largeErases()).hasSize(2);
    assertThat(part.currents()).isEqualTo(Parts.any("W25Q32JV").currents());
  }

  @Test
  void readsEveryKeyOfAnSpiPart() throws IOException {
    SpiPart part =
        (SpiPart)
            read(
                """
                family = "SPI"
                blocks = "64 x 8K"
                endurance = 1000
                jedec_id = 0x9D6013
                dialect = "gigadevice"
                page_size = 512
                max_clock = "50 MHz"
                plain_read_clock = "20MHz"
                program_time = ["1ms", "2ms"]
                byte_program_time = "10us"
                next_byte_time = "5us"
                erase_opcode = 0x40
                erase_time = "70ms"
                chip_erase_time = "3s"
                status_write_time = "2ms"
                suspend_latency = 0
                large_erases = { 64K = "0.2s", 256K = { opcode = 0xDB, time = ["1s", "2s"] } }
                delays = { power_up = "300us" }
                [currents]
                supply = "1.8 V"
                read = "4mA"
                read_clock = "8MHz"
                program = "15 mA"
                erase = "0.02A"
                standby = "8µA"
                sleep = "200nA"
                """);

    assertThat(part.programTime(3)).isEqualTo(new Time(20_000, 20_000));
    assertThat(part.programTime(512)).isEqualTo(new Time(1_000_000, 2_000_000));
    assertThat(part.largeErases())
        .containsExactly(
            new LargeErase(64 << 10, 0xD8, new Time(200_000_000, 200_000_000)),
            new LargeErase(256 << 10, 0xDB, new Time(1_000_000_000, 2_000_000_000)));
    assertThat(List.of(part.endurance(), part.eraseOpcode(), part.pageBytes()))
        .containsExactly(1000, 0x40, 512);
    assertThat(
            List.of(part.maxClockHertz(), part.plainReadClockHertz(), part.nanos(Delay.POWER_UP)))
        .containsExactly(50_000_000L, 20_000_000L, 300_000L);
    assertThat(part.dialect()).isEqualTo(SpiPart.Dialect.GIGADEVICE);
    assertThat(part.currents()).contains(new Currents(1.8, 4, 1e6, 15, 20, 0.008, 0.0002));
    assertThat(FlashChip.of(part).flash().suspendsErase()).isFalse();
  }

  @Test
  void aMicrocontrollerFromAFileKeepsItsRules() throws IOException {
    FlashPart part =
        read(
            "family = 'mcu'; blocks = '2 x 4K + 8K'; write_unit = 16; rewrite = 'refused'; ecc = true;"
                + " read_time = '20ns'; program_time = '118us'; erase_time = '1.5ms';"
                + " erase_time_by_size = { 8K = '3ms' };"
                + " currents = { supply = '3V', program = '2mA', erase = '1mA' }");
    Flash flash = FlashChip.of(part).flash();
    byte[] unit = HexFormat.of().parseHex("5A".repeat(16));

    flash.program(0, unit);

    assertThat(flash.nanos()).isEqualTo(118_020);
    assertThatThrownBy(() -> flash.program(0, unit)).isInstanceOf(FlashException.Failed.class);
    assertThat(flash.typicalEraseNanos(2)).isEqualTo(3_000_000);
    assertThat(part.currents().orElseThrow().joules(2, 1)).isEqualTo(0.006);
  }

  @Test
  void aParallelPartHasCurrentsToo() throws IOException {
    FlashPart part = read("like = 'M29W320DB'; [currents]; erase = '30mA'");

    assertThat(part.currents()).contains(new Currents(3.3, 5, 6e6, 20, 30, 0.035, 0.035));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "like = 'W25Q32JV'; unlock = [1, 2] | :2: unlock: only a part of family",
        "like = 'W25Q32JV'; family = 'mcu' | W25Q32JV, which this part is like",
        "like = 'W25Q32JV'; size = 5000 | whole number of blocks of 4 KiB",
        "like = 'W25Q32JV'; page_size = 300 | power of two",
        "like = 'W25Q32JV'; blocks = '8 x 100' | whole number of pages",
        "like = 'W25Q32JV'; erase_opcode = 3 | an erase opcode is",
        "like = 'W25Q32JV'; jedec_id = 'EF40' | not a whole number",
        "like = 'W25Q32JV'; large_erases = { 8M = '1s' } | no usual opcode",
        "like = 'W25Q32JV'; size = '96K'; large_erases = { 64K = '1s' } | :3: 64K: a large erase",
        "like = 'W25Q32JV'; currents = { read = 8 } | write it like 20mA",
        "like = 'W25Q32JV'; currents = { read = '3V' } | write it like 20mA",
        "like = 'W25Q32JV'; currents = { erase = '20A' } | from 0 to 1 A",
        "like = 'W25Q32JV'; [currents]; size = '1M' | belongs at the top",
        "like = 'STM32F407'; size = '512K' | add up to 1 MiB",
        "like = 'STM32L476'; rewrite = 'allowed' | with ECC",
        "like = 'STM32L476'; write_unit = 12 | power of two",
        "family = 'spi' | blocks, jedec_id, program_time, erase_time",
        "family = 'mcu'; blocks = '1K' | write_unit, rewrite, program_time"
      })
  void refusesAnInconsistentPart(String lines, String message) {
    assertThatThrownBy(() -> read(lines))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private FlashPart read(String lines) throws IOException {
    Files.writeString(folder.resolve("mine.toml"), lines.replace(';', '\n'));
    return PartFile.resolveAny("mine.toml", folder);
  }
}
