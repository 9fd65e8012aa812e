package dev.norkit.chip.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Timing;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ProbeTest {
  @ParameterizedTest
  @EnumSource(Width.class)
  void findsEachPartEvenIfItsArrayPosesAsAnother(Width width) {
    for (Part part : Parts.all()) {
      for (Part posed : List.of(part, Parts.named("M29W320DT"), Parts.named("MX29LV800B"))) {
        Chip chip = Chip.builder(part).width(width).build();
        byte[] ids = {
          (byte) posed.makerId(), 0, (byte) posed.deviceId(), (byte) (posed.deviceId() >> 8)
        };
        chip.load(0, ids);
        Driver driver = Driver.probe(chip);
        assertThat(driver.part()).isSameAs(part);
        assertThat(driver.read(0, 4)).isEqualTo(ids);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Width.class)
  void learnsAnUnknownPartFromCfi(Width width) {
    for (Geometry geometry :
        List.of(
            Parts.named("M29W800AT").geometry(),
            Geometry.uniform(65_536, 4096),
            Geometry.of(128, 256, 512, 256, 1024, 2048, 4096, 8192))) {
      Chip chip =
          Chip.builder(Parts.named("M29W320DB").toBuilder().geometry(geometry).build())
              .width(width)
              .timing(Timing.MAX)
              .build();
      Driver driver = Driver.probe(chip);
      assertThat(driver.geometry()).isEqualTo(geometry);
      driver.program(geometry.sizeBytes() - 1, new byte[1]);
      driver.erase(geometry.blockCount() - 1);
      assertThat(driver.read(geometry.sizeBytes() - 1, 1)).containsOnly(-1);
    }
  }

  @Test
  void namesTheIdsOfAChipThatItCannotPlace() {
    Chip chip = Chip.of(Parts.named("M29F200B").toBuilder().makerId(1).deviceId(0x2257).build());
    assertThatThrownBy(() -> Driver.probe(chip)).hasMessageContaining("maker 01 and device 2257");
  }

  @Test
  void finishesAnEraseThatARestartFoundSuspended() {
    for (Part part : Parts.all()) {
      Chip chip = Chip.builder(part).faults(FaultLevel.TORN).build();
      Flash before = chip.flash();
      before.program(0, new byte[64]);
      before.startErase(0);
      before.holdErase();
      before.read(0x10000, 2);
      assertThat(Driver.probe(chip).read(0, 64)).containsOnly(-1);
    }
  }

  @Test
  void leavesUnlockBypassAndAHalfWrittenCommand() {
    Chip chip = Chip.of(Parts.named("M29W320DB"));
    chip.load(0, new byte[] {1, 2});
    chip.write(0xAAA, 0xAA);
    chip.write(0x554, 0x55);
    chip.write(0xAAA, 0x20);
    chip.write(0, 0xA0);
    assertThat(Driver.probe(chip).read(0, 2)).containsExactly(1, 2);
  }

  @Test
  void timesOutOnAChipThatIsSlowerThanItsDatasheet() {
    Part part = Parts.named("M29W320DB");
    Time slow = new Time(60_000_000_000L, 60_000_000_000L);
    Part broken = part.toBuilder().programTime(slow).eraseTime(slow).suspendLatency(slow).build();
    assertThatThrownBy(() -> Driver.open(Chip.of(broken), part).program(6, new byte[2]))
        .isInstanceOf(FlashException.TimedOut.class)
        .hasMessage("a program does not end at 0x6");
    assertThatThrownBy(() -> Driver.open(Chip.of(broken), part).erase(1))
        .isInstanceOf(FlashException.TimedOut.class)
        .hasMessage("an erase does not end at 0x4000");
    Flash flash = Driver.open(Chip.of(broken), part);
    flash.startErase(1);
    assertThatThrownBy(() -> flash.read(0, 2)).hasMessage("an erase does not suspend at 0x4000");
  }
}
