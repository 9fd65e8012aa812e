package dev.norkit.chip.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import java.util.BitSet;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fault levels on all three families, and what only the harsh one does. */
class HarshTest {
  private static final Geometry SMALL = Geometry.uniform(2, 512);
  private static final int SEEDS = 200;

  static Stream<FlashPart> rewritableParts() {
    return Stream.of(
        Parts.named("M29W320DB").toBuilder().geometry(SMALL).build(),
        spi(),
        Parts.mcu("STM32F407").toBuilder().geometry(SMALL).build());
  }

  @ParameterizedTest
  @MethodSource("rewritableParts")
  void aProgramThatLooksUntouchedMayReadAsFinishedAtALaterBootAndBlankAgainAfterThat(
      FlashPart part) {
    int swung = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      FlashChip chip = cut(part, FaultLevel.HARSH, Outcome.LOOKS_UNTOUCHED, seed);
      StringBuilder boots = new StringBuilder();
      for (int boot = 0; boot < 10; boot++) {
        int zeros = zeros(chip.flash().read(0, part.pageBytes()));
        boots.append(zeros == 0 ? 'b' : zeros == 8 * part.pageBytes() ? 'f' : '?');
        chip.powerCycle();
      }
      assertThat(boots).startsWith("b");
      swung += boots.toString().matches(".*f.*b.*") ? 1 : 0;
    }
    assertThat(swung).isGreaterThan(SEEDS / 6);
  }

  @ParameterizedTest
  @MethodSource("rewritableParts")
  void aWholeProgramMakesSolidWhatLastRead1AndNeverHealsWhatRead0(FlashPart part) {
    int length = part.pageBytes();
    int tried = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      FlashChip chip = cut(part, FaultLevel.HARSH, Outcome.RANDOM, seed);
      byte[] weak = everOne(chip.fork(), length);
      byte[] read = chip.flash().read(0, length);

      chip.flash().program(0, new byte[length]);

      byte[] expected = new byte[length];
      for (int i = 0; i < length; i++) {
        expected[i] = (byte) (weak[i] & ~read[i]);
      }
      assertThat(everOne(chip, length)).isEqualTo(expected);
      tried += zeros(expected) < 8 * length ? 1 : 0;
    }
    assertThat(tried).isGreaterThan(SEEDS / 3);
  }

  @Test
  void aCutTearsAnyBytesOfAPageInNoOrder() {
    Set<String> shapes = new HashSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      FlashChip chip = cut(spi(), FaultLevel.TORN, Outcome.RANDOM, seed);
      byte[] page = chip.dump(0, 256);
      shapes.add(HexFormat.of().formatHex(page));
      assertThat(everOne(chip, 256)).as("no weak bits").isEqualTo(page);
      assertThat(zeros(chip.dump(256, 256))).isZero();
    }
    for (String shape : List.of("(00)++(ff)++", "(ff)++(00)++", "(00)++(ff)++(00)++")) {
      assertThat(shapes.stream().filter(page -> page.matches(shape)).count())
          .as(shape)
          .isPositive();
    }
    assertThat(shapes.size()).isGreaterThan(SEEDS / 2);
  }

  @Test
  void aCleanCutLeavesAPageWholeOrBlankAndAnUnstableOneHasNoCapOnWeakBits() {
    Set<Integer> clean = new HashSet<>();
    int mostWeak = 0;
    for (int seed = 0; seed < SEEDS / 4; seed++) {
      clean.add(zeros(cut(spi(), FaultLevel.CLEAN, Outcome.RANDOM, seed).dump(0, 256)));
      FlashChip chip = cut(spi(), FaultLevel.UNSTABLE, Outcome.LOOKS_FINISHED, seed);
      assertThat(zeros(chip.flash().read(0, 256))).isEqualTo(2048);
      mostWeak = Math.max(mostWeak, 2048 - zeros(everOne(chip, 256)));
    }
    assertThat(clean).containsExactlyInAnyOrder(0, 2048);
    assertThat(mostWeak).isGreaterThan(1000);
  }

  @ParameterizedTest
  @MethodSource("rewritableParts")
  void aHeaderMayComeBackAfterAnEraseThatLookedFinished(FlashPart part) {
    int returned = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      FlashChip chip = FlashChip.builder(part).faults(FaultLevel.HARSH).build();
      chip.load(0, new byte[16]);
      chip.cutAt(2, Outcome.LOOKS_FINISHED, seed);
      assertThatThrownBy(() -> chip.flash().erase(0)).isInstanceOf(PowerCut.class);
      chip.powerOn();
      assertThat(zeros(chip.flash().read(0, 512))).isZero();
      chip.powerCycle();
      returned += zeros(chip.flash().read(0, 16)) == 128 ? 1 : 0;
    }
    assertThat(returned).isPositive();
  }

  private static SpiPart spi() {
    return Parts.spi("W25Q32JV").toBuilder().geometry(SMALL).build();
  }

  /** A chip whose program of zeros at address 0 was cut, with the power back. */
  private static FlashChip cut(FlashPart part, FaultLevel level, Outcome outcome, long seed) {
    FlashChip chip = FlashChip.builder(part).faults(level).build();
    chip.cutAt(0, outcome, seed);
    assertThatThrownBy(() -> chip.flash().program(0, new byte[part.pageBytes()]))
        .isInstanceOf(PowerCut.class);
    chip.powerOn();
    return chip;
  }

  /** The bits that read 1 at any of many boots, which are all but the solid zeros. */
  private static byte[] everOne(FlashChip chip, int length) {
    byte[] ones = new byte[length];
    for (int boot = 0; boot < 40; boot++) {
      chip.powerCycle();
      byte[] read = chip.dump(0, length);
      for (int i = 0; i < length; i++) {
        ones[i] |= read[i];
      }
    }
    return ones;
  }

  private static int zeros(byte[] bytes) {
    return 8 * bytes.length - BitSet.valueOf(bytes).cardinality();
  }
}
