package dev.norkit.fs.guarantees;

import static dev.norkit.fs.guarantees.Rigs.KIB;
import static dev.norkit.fs.guarantees.Rigs.bytes;
import static dev.norkit.fs.guarantees.Rigs.cutAfter;
import static dev.norkit.fs.guarantees.Rigs.same;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.fs.life.Chips;
import dev.norkit.fs.life.Chips.Kind;
import dev.norkit.fs.life.Subject;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Volume;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Eight churned blocks of 64 KiB that hold 200 KiB grow to twelve and shrink to six, but not to
 * three.
 */
class ResizeTest {
  private static final int BLOCK = 64 * KIB;

  private final FlashChip chip = Chips.of(Kind.SPI, Geometry.uniform(12, BLOCK), 1);

  @Test
  void aVolumeGrowsAndShrinksWithItsDataThroughCuts() {
    Subject subject = Subject.format(true, blocks(8));
    IntStream.range(0, 300).forEach(i -> subject.put("f" + i * 7 % 50, bytes(i, 4 * KIB)));
    Map<String, byte[]> truth = subject.contents();
    long free = subject.volume().freeBytes();

    assertThat(resize(8, 12, truth).freeBytes()).isGreaterThan(free + 3 * BLOCK);
    assertThat(resize(12, 6, truth).freeBytes()).isBetween(1L, free - BLOCK);

    chip.powerCycle();
    long points = chip.cutPoints();
    assertThatThrownBy(() -> ObjectLog.resize(chip.flash(), 3 * BLOCK))
        .isInstanceOf(StorageException.Full.class);
    assertThat(chip.cutPoints()).as("programs and erases").isEqualTo(points);
    assertThat(same(Subject.mount(true, blocks(6)).contents(), truth)).isTrue();
  }

  /** Tries again after each cut, and cuts later each time. */
  private Volume resize(int from, int to, Map<String, byte[]> truth) {
    chip.powerCycle();
    int cuts = 0;
    while (cutAfter(chip, 1L << cuts, () -> ObjectLog.resize(chip.flash(), to * BLOCK))) {
      assertThat(same(mountEither(from, to).contents(), truth)).as("cut %d", cuts++).isTrue();
      chip.powerCycle();
    }
    assertThat(cuts).isGreaterThan(3);
    Subject resized = Subject.mount(true, blocks(to));
    assertThat(same(resized.contents(), truth)).isTrue();
    return resized.volume();
  }

  private Subject mountEither(int from, int to) {
    try {
      return Subject.mount(true, blocks(from));
    } catch (StorageException.WrongGeometry e) {
      return Subject.mount(true, blocks(to));
    }
  }

  private Flash blocks(int count) {
    return chip.flash().partition(0, count * BLOCK);
  }
}
