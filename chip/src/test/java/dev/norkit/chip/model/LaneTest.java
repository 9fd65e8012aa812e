package dev.norkit.chip.model;

import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Parts;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Appends that run through all the pages of a 64 KiB block. */
class LaneTest {
  private final Chip chip = Chip.of(Parts.named("M29W320DB"));
  private final Flash flash = chip.flash();
  private final byte[] data = new byte[0x20000];

  /** Only pages that the chip has written and erased itself can take a lane. */
  @BeforeEach
  void useAndErase() {
    new Random(1).nextBytes(data);
    flash.program(HERE, data);
    flash.erase(4);
    flash.erase(5);
  }

  private void append(int bytes) {
    for (int at = 0; at < bytes; at += 256) {
      flash.program(HERE + at, data, at, 256);
    }
  }

  @Test
  void everyWordCostsItsTimeAndLeavesItsPageProgrammed() {
    long start = chip.nanos();
    append(data.length);
    assertThat(chip.nanos() - start).isEqualTo(0x10000 * (10_000L + 5 * 70));
    assertThat(chip.programmedWords(4)).isEqualTo(2 * 0x8000);
    assertThat(Arrays.equals(chip.dump(HERE, data.length), data)).isTrue();
    for (int at = HERE + 0xFF0; at < HERE + data.length; at += 0x1000) {
      int address = at;
      assertThatThrownBy(() -> flash.program(address, new byte[] {-1, -1}))
          .isInstanceOf(FlashException.Failed.class);
    }
  }

  @Test
  void stopsAtAProgrammedWordInALaterPage() {
    chip.load(HERE + 0x3010, new byte[2]);
    assertThatThrownBy(() -> append(0x4000)).hasMessageEndingWith("at 0x13010");
  }

  @Test
  void stopsAtAProtectedNeighbour() {
    chip.protect(5);
    assertThatThrownBy(() -> append(data.length)).isInstanceOf(FlashException.Protected.class);
    assertThat(chip.dump(THERE, 256)).containsOnly(-1);
  }

  @Test
  void stopsAtACutArmedInALaterPage() {
    chip.cutAt(chip.cutPoints() + 0x3010 / 2, Outcome.UNTOUCHED, 1);
    assertThatThrownBy(() -> append(0x4000)).isInstanceOf(PowerCut.class);
    assertThat(Arrays.mismatch(chip.dump(HERE, 0x4000), data)).isEqualTo(0x3010);
  }

  @Test
  void neverWritesIntoAPageThatASnapshotShares() {
    Snapshot blank = chip.snapshot();
    append(0x4000);
    assertThat(blank.fork().dump(HERE, 0x4000)).containsOnly(-1);
  }

  @Test
  void aRangeOutsideTheDataOrTheChipProgramsNothing() {
    append(256);
    assertThatThrownBy(() -> flash.program(HERE + 256, new byte[4], 2, 4))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> flash.program(-2, data, 0, 4))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> flash.program(0x3FFFFE, data, 0, 4))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThat(chip.programmedWords()).isEqualTo(0x10000 + 128);
  }
}
