package dev.norkit.chip.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.SpiPartBuilder;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.Mistake;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpiDriverTest {
  @EachSpiPart
  void probesSplitsAtPagesAndMakesNoMistakeAfterPowerUp(String part) {
    SpiChip chip = SpiChip.of(Parts.spi(part));
    chip.powerCycle();
    byte[] data = new byte[700];
    new Random(1).nextBytes(data);
    int address = chip.part().geometry().sizeBytes() - 4096 - 100;

    SpiDriver flash = SpiDriver.probe(chip);
    flash.program(address, data);

    assertThat(flash.part()).isSameAs(chip.part());
    assertThat(chip.dump(address, 700)).isEqualTo(data).isEqualTo(flash.read(address, 700));
    assertThat(chip.cutPoints()).isEqualTo(4);
    assertThat(chip.mistakes()).isEmpty();
    assertThat(List.of(flash.wordOrdered(), flash.rewritable(), flash.suspendsErase()))
        .containsExactly(false, true, true);
  }

  @Test
  void knowsWinbondsSecondId() {
    SpiPart im = Parts.spi("W25Q128JV").toBuilder().jedecId(0xEF7018).build();

    assertThat(SpiDriver.probe(SpiChip.of(im)).part().name()).isEqualTo("W25Q128JV");
  }

  @ParameterizedTest
  @CsvSource({"W25Q256JV, 64, 160, 20", "MX25R6435F, 48, 480, 40", "GD25Q32C, 50, 50, 0"})
  void describesAnUnknownChipFromItsSfdpTable(
      String like, long blockMillis, long largeMillis, long suspendMicros) {
    SpiChip chip = SpiChip.of(Parts.spi(like).toBuilder().jedecId(0x123456).build());
    int last = chip.part().geometry().blockCount() - 1;
    chip.load(last * 4096, new byte[1]);

    SpiDriver flash = SpiDriver.probe(chip);
    flash.startErase(last);
    flash.program(0, new byte[300]);
    flash.awaitErase(last, Long.MAX_VALUE);

    SpiPart part = flash.part();
    assertThat(part.geometry()).isEqualTo(chip.part().geometry());
    assertThat(part.eraseTime(0).typicalNanos()).isEqualTo(blockMillis * 1_000_000);
    assertThat(part.largeErases()).extracting(LargeErase::opcode).containsExactly(0x52, 0xD8);
    assertThat(part.largeErases().get(1).time().typicalNanos()).isEqualTo(largeMillis * 1_000_000);
    assertThat(part.nanos(Delay.SUSPEND)).isEqualTo(suspendMicros * 1000);
    assertThat(chip.dump(last * 4096, 1)).containsExactly(0xFF);
    assertThat(chip.mistakes()).isEmpty();
  }

  @Test
  void aChangedPartDescribesItselfAndAnUnevenOneCannot() {
    SpiPartBuilder builder = Parts.spi("W25Q32JV").toBuilder().jedecId(0x123456).pageBytes(64);
    SpiPart own = builder.geometry(Geometry.uniform(64, 1024)).eraseOpcode(0x81).build();
    SpiPart uneven = builder.geometry(Geometry.of(1024, 2048)).build();

    SpiPart found = SpiDriver.probe(SpiChip.of(own)).part();

    assertThat(found.geometry()).isEqualTo(own.geometry());
    assertThat(List.of(found.pageBytes(), found.eraseOpcode())).containsExactly(64, 0x81);
    assertThat(found.eraseTime(0).maxNanos()).isGreaterThanOrEqualTo(own.eraseTime(0).maxNanos());
    assertThatThrownBy(() -> SpiDriver.probe(SpiChip.of(uneven))).hasMessageContaining("ID 123456");
  }

  @ParameterizedTest
  @ValueSource(strings = {"B9", "06,20 000000", "06,D8 000000,75", "06,C7", "B7", "06,C5 01"})
  void takesOverAChipInAnyStateThatAProcessorResetLeaves(String before) {
    Wire wire = new Wire("W25Q256JV").write("02 020000 42").send(before.split(",")).micros(100);

    Flash flash = SpiDriver.probe(wire.chip);

    assertThat(flash.read(0x20000, 1)).containsExactly(before.endsWith("C7") ? 0xFF : 0x42);
    assertThat(wire.chip.erasing()).isFalse();
    assertThat(wire.mistakes()).isEmpty();
  }

  @Test
  void usesTheLargestErasesThatFit() {
    SpiChip chip = SpiChip.of(Parts.spi("W25Q32JV"));
    Flash flash = chip.flash().partition(0x7000, 0x20000);

    flash.startErase(0, 27);
    flash.awaitErase(26, Long.MAX_VALUE);

    long nanos = (45 + 120 + 150 + 45 + 45) * 1_000_000L;
    assertThat(chip.counters().eraseNanos())
        .isEqualTo(nanos)
        .isEqualTo(flash.typicalEraseNanos(0, 27));
    assertThat(IntStream.range(6, 35).mapToLong(chip::eraseCount).sum()).isEqualTo(27);
    assertThat(chip.eraseCount(6) + chip.eraseCount(34)).isZero();
  }

  @EachSpiPart
  void readsDuringAnEraseWaitUnderAMillisecondAndNeverStarveIt(String part) {
    SpiChip chip = SpiChip.of(Parts.spi(part));
    Flash flash = chip.flash();

    flash.startErase(0);
    for (int reads = 0; !flash.awaitErase(0, 0); reads++) {
      long start = chip.nanos();
      flash.read(4096, 16);
      assertThat(chip.nanos() - start).isLessThan(600_000);
      assertThat(reads).isLessThan(200);
    }

    assertThat(chip.counters().suspensions()).isGreaterThan(50);
    assertThat(chip.mistakes()).isEmpty();
  }

  @Test
  void readingBackFindsWhatTheChipKeepsQuietAbout() {
    SpiChip chip = SpiChip.of(Parts.spi("W25Q32JV"));
    Flash flash = chip.flash();
    chip.failAt(1, 0, Failure.PROGRAM);
    flash.program(255, new byte[] {0x0F});
    byte[] data = {0x33, 0x44};

    assertThatThrownBy(() -> flash.program(4096, data)).hasMessageContaining("a worn cell");
    assertThatThrownBy(() -> flash.program(255, data))
        .hasMessage("cannot program 33 over 03 without an erase at 0xFF");
    flash.programUnverified(255, data, 0, 2);

    assertThat(flash.read(255, 2)).containsExactly(0x03, 0x44);
    assertThat(chip.mistakes()).containsExactly(new Mistake(Mistake.Kind.ONE_OVER_ZERO, 2, 255));
  }

  @ParameterizedTest
  @CsvSource({"W25Q32JV, 01 24", "MX25R6435F, 01 0408"})
  void reportsProtection(String part, String statusWrite) {
    Flash flash = new Wire(part).write(statusWrite).chip.flash();

    assertThatThrownBy(() -> flash.program(0, new byte[1]))
        .isInstanceOf(FlashException.Protected.class);
    assertThatThrownBy(() -> flash.erase(15)).isInstanceOf(FlashException.Protected.class);
    flash.erase(16);
  }

  @Test
  void findsTheOneBadBlockOfAFailedLargeErase() {
    SpiChip chip = SpiChip.of(Parts.spi("MX25R6435F"));
    chip.failAt(5, 0, Failure.ERASE);
    Flash flash = chip.flash();

    flash.startErase(0, 16);

    assertThat(flash.awaitErase(15, Long.MAX_VALUE) && flash.awaitErase(4, 0)).isTrue();
    assertThatThrownBy(() -> flash.awaitErase(5, 0)).hasMessageEndingWith("failed erase at 0x5000");
  }

  @EachSpiPart
  void sleepFinishesErasesAndTheNextAccessWakesTheChip(String part) {
    SpiChip chip = SpiChip.of(Parts.spi(part));
    chip.flash().startErase(0, 2);

    chip.sleep();
    chip.idle(1_000_000_000);
    chip.flash().program(0, new byte[1]);

    assertThat(chip.sleepNanos()).isBetween(1_000_000_000L, 1_000_001_000L);
    assertThat(chip.counters().erases()).isEqualTo(2);
    assertThat(chip.mistakes()).isEmpty();
  }
}
