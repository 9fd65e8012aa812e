package dev.norkit.chip;

import static dev.norkit.chip.Parts.micros;
import static dev.norkit.chip.Parts.millis;

import dev.norkit.chip.McuPart.Rewrite;
import dev.norkit.chip.Part.Time;
import java.util.Arrays;
import java.util.List;

/** The built-in microcontrollers. docs/parts.md says which of the figures are unconfirmed. */
final class McuParts {
  private static final int KIB = 1024;

  private McuParts() {}

  static List<McuPart> all() {
    return List.of(stm32f407(), stm32l476(), stm32h743(), nrf52840());
  }

  private static McuPart stm32f407() {
    int[] blocks = new int[12];
    Arrays.setAll(blocks, block -> (block < 4 ? 16 : block == 4 ? 64 : 128) * KIB);
    return new McuPartBuilder("STM32F407", Geometry.of(blocks))
        .wordBytes(4)
        .readNanos(9)
        .programTime(micros(16, 100))
        .eraseTime(millis(1000, 2000))
        .eraseTime(16 * KIB, millis(250, 500))
        .eraseTime(64 * KIB, millis(550, 1100))
        .chipEraseTime(millis(8000, 16_000))
        .currents(whileWriting(12))
        .build();
  }

  private static McuPart stm32l476() {
    return new McuPartBuilder("STM32L476", Geometry.uniform(512, 2 * KIB))
        .writeUnit(8)
        .rewrite(Rewrite.REFUSED)
        .ecc(true)
        .readNanos(63)
        .programTime(new Time(81_700, 90_800))
        .eraseTime(micros(22_020, 24_470))
        .chipEraseTime(micros(22_130, 24_600))
        .currents(whileWriting(3.5))
        .build();
  }

  private static McuPart stm32h743() {
    return new McuPartBuilder("STM32H743", Geometry.uniform(16, 128 * KIB))
        .writeUnit(32)
        .rewrite(Rewrite.SPOILS)
        .ecc(true)
        .readNanos(25)
        .programTime(micros(100, 200))
        .eraseTime(millis(1000, 2000))
        .currents(whileWriting(35))
        .build();
  }

  private static McuPart nrf52840() {
    return new McuPartBuilder("nRF52840", Geometry.uniform(256, 4 * KIB))
        .writeUnit(4)
        .rewrite(Rewrite.TWICE)
        .readNanos(47)
        .programTime(micros(41, 41))
        .eraseTime(millis(85, 85))
        .chipEraseTime(millis(169, 169))
        .currents(whileWriting(4))
        .build();
  }

  /** Datasheets count reading and standby with the processor's own current. */
  private static Currents whileWriting(double milliamps) {
    return new Currents(3.3, 0, 1e9, milliamps, milliamps, 0, 0);
  }
}
