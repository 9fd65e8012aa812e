package dev.norkit.chip.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Failure;
import dev.norkit.chip.model.PowerCut;
import dev.norkit.chip.model.Timing;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class DriverTest {
  private static final byte[] DATA = {1, 2, 3, 4, 5, 6, 7};

  static Stream<Chip> chips() {
    List<Chip> chips = new ArrayList<>();
    for (Part real : Parts.all()) {
      Part part = real.toBuilder().eraseTime(new Part.Time(100_000_000, 300_000_000)).build();
      for (Width width : Width.values()) {
        Timing timing = part.topBoot() ? Timing.MAX : Timing.TYPICAL;
        chips.add(Chip.builder(part).width(width).timing(timing).suspendStarvation(true).build());
      }
    }
    return chips.stream();
  }

  @ParameterizedTest
  @MethodSource("chips")
  void programsOddRangesBesideEarlierBytesAndErasesThem(Chip chip) {
    Flash flash = chip.flash();
    flash.program(1, DATA);
    flash.program(11, DATA, 0, 2);
    flash.program(8, DATA, 0, 3);
    flash.program(0, DATA, 6, 1);
    assertThat(flash.read(0, 14)).containsExactly(7, 1, 2, 3, 4, 5, 6, 7, 1, 2, 3, 1, 2, -1);
    flash.erase(0);
    assertThat(flash.read(0, 14)).containsOnly(-1);
    assertThat(chip.eraseCount(0)).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("chips")
  void queuedErasesFinishUnderConstantProgrammingFromAnotherPartition(Chip chip) {
    Geometry geometry = chip.part().geometry();
    Flash erased = chip.flash().partition(0, geometry.blockEnd(1));
    Flash busy = chip.flash().partition(geometry.blockStart(2), geometry.blockSize(2));
    erased.program(0, DATA);
    erased.startErase(0);
    erased.startErase(1);
    assertThatThrownBy(() -> erased.read(0, 1)).isInstanceOf(IllegalStateException.class);
    int rounds = 0;
    while (!erased.awaitErase(1, 0) && rounds++ < 100_000) {
      busy.program(0, DATA, 0, 2);
    }
    assertThat(rounds).isBetween(100, 99_999);
    assertThat(erased.awaitErase(0, 0)).isTrue();
    assertThat(erased.read(0, 7)).containsOnly(-1);
    assertThat(busy.read(0, 2)).containsExactly(1, 2);
  }

  @ParameterizedTest
  @MethodSource("chips")
  void tellsProtectedFromFailedAndGoesOnWorking(Chip chip) {
    Flash flash = chip.flash();
    int second = flash.geometry().blockStart(1);
    chip.protect(1);
    chip.failAt(2, 1, Failure.ERASE);
    flash.program(0, new byte[2]);
    flash.program(flash.geometry().blockStart(3), DATA);
    flash.startErase(3);

    assertThatThrownBy(() -> flash.program(0, DATA)).isInstanceOf(FlashException.Failed.class);
    assertThatThrownBy(() -> flash.program(second, DATA))
        .isInstanceOfSatisfying(
            FlashException.Protected.class, e -> assertThat(e.address()).isEqualTo(second));
    assertThatThrownBy(() -> flash.erase(1)).isInstanceOf(FlashException.Protected.class);
    assertThatThrownBy(() -> flash.erase(2)).isInstanceOf(FlashException.Failed.class);
    assertThat(flash.awaitErase(2, 0)).isTrue();
    assertThat(flash.awaitErase(3, 0)).isTrue();
    assertThat(flash.read(flash.geometry().blockStart(3), 4096)).containsOnly(-1);
  }

  @Test
  void costsWhatTheDatasheetAddsUpTo() {
    Flash flash = Chip.of(Parts.named("M29W320DB")).flash();
    flash.read(0, 2);
    long start = flash.nanos();
    flash.program(0, new byte[200]);
    assertThat(flash.nanos() - start).isEqualTo(100 * 10_350);
    flash.read(0, 200);
    assertThat(flash.nanos() - start).isEqualTo(100 * (10_350 + 70));
    start = flash.nanos();
    flash.erase(5);
    assertThat(flash.nanos() - start).isBetween(800_050_000L, 800_051_000L);
  }

  @ParameterizedTest
  @MethodSource("chips")
  void zerosCanBeProgrammedOverWhateverACutLeft(Chip chip) {
    Flash flash = chip.flash();
    for (int at = 0; at < 400; at += 2) {
      int address = at;
      chip.cutAt(chip.cutPoints());
      assertThatThrownBy(() -> flash.program(address, DATA, 0, 2)).isInstanceOf(PowerCut.class);
      assertThatThrownBy(() -> flash.read(0, 1)).isInstanceOf(PowerCut.class);
      chip.powerOn();
      flash.program(address, new byte[2]);
      assertThat(flash.read(address, 2)).containsOnly(0);
    }
  }

  @ParameterizedTest
  @MethodSource("chips")
  void neverTakesARefusedEraseForDoneNorATemporarilyUnprotectedOneForRefused(Chip chip) {
    Flash flash = chip.flash();
    flash.program(0, DATA);
    chip.protect(0);
    for (int attempt = 0; attempt < 16; attempt++) {
      assertThatThrownBy(() -> flash.erase(0)).isInstanceOf(FlashException.Protected.class);
    }
    chip.pin(Bus.Pin.RESET, Bus.Level.HIGH_VOLTAGE);
    flash.erase(0);
    assertThat(flash.read(0, 7)).containsOnly(-1);
  }
}
