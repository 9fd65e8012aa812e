package dev.norkit.chip.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The fault model reaches the corners of what it may draw, and stays inside its bounds. */
class FaultReachTest {
  private static final int SIZE = 4096;
  private static final int OLD = 0x5A;

  private static ChipBuilder small() {
    return Chip.builder(
        Parts.named("M29W320DB").toBuilder().geometry(Geometry.uniform(2, SIZE)).build());
  }

  /** What many cuts leave of a block full of {@link #OLD}, this far into an erase of 800 ms. */
  private static List<byte[]> cutErases(long millis) {
    Socket socket = new Socket(small().faults(FaultLevel.TORN));
    byte[] old = new byte[SIZE];
    Arrays.fill(old, (byte) OLD);
    socket.chip.load(0, old);
    socket.erase(0).micros(1000 * millis);
    return IntStream.range(0, 400)
        .mapToObj(
            seed -> {
              Chip fork = socket.chip.fork();
              fork.powerOff(Outcome.RANDOM, seed);
              return fork.dump(0, SIZE);
            })
        .toList();
  }

  private static long count(byte[] block, int value) {
    return IntStream.range(0, SIZE).filter(i -> block[i] == (byte) value).count();
  }

  private static boolean allButAFew(byte[] block, int value) {
    long others = SIZE - count(block, value);
    return others > 1 && others < 32;
  }

  @Test
  void zeroingStopsNearEitherEndFromEitherEndAndNeverRaisesABit() {
    assertThat(cutErases(100))
        .anyMatch(b -> allButAFew(b, OLD) && b[0] == 0)
        .anyMatch(b -> allButAFew(b, OLD) && b[SIZE - 1] == 0)
        .anyMatch(b -> allButAFew(b, 0) && b[0] == OLD)
        .anyMatch(b -> allButAFew(b, 0) && b[SIZE - 1] == OLD)
        .anyMatch(b -> allButAFew(b, OLD) && b[0] == OLD && b[SIZE - 1] == OLD)
        .anyMatch(b -> allButAFew(b, 0) && b[0] == 0 && b[SIZE - 1] == 0)
        .anyMatch(b -> count(b, 0) + count(b, OLD) < SIZE)
        .allMatch(b -> IntStream.range(0, SIZE).allMatch(i -> (b[i] & ~OLD) == 0));
  }

  @Test
  void erasingRaisesAlmostNoBitsAlmostAllOrAlmostTheOldOnes() {
    assertThat(cutErases(500))
        .anyMatch(b -> allButAFew(b, 0))
        .anyMatch(b -> allButAFew(b, 0xFF))
        .anyMatch(b -> allButAFew(b, OLD) && b[0] != OLD)
        .anyMatch(b -> count(b, 0) + count(b, 0xFF) + count(b, OLD) < SIZE / 8);
  }

  @ParameterizedTest
  @EnumSource(Width.class)
  void noSeriesOfCutProgramsBreaksABound(Width width) {
    Random random = new Random(1);
    int barelyBegun = 0;
    for (int round = 0; round < 500; round++) {
      Machine machine = new Machine(new Settings(small().seed(round)), width);
      Socket socket = new Socket(new Chip(machine));
      int weak = 0;
      int solid = 0;
      for (int cuts = 1 + random.nextInt(6); cuts > 0; cuts--) {
        int data = (random.nextInt() | (random.nextBoolean() ? random.nextInt() : 0)) & ~solid;
        int before = weak;
        socket.program(0, data).chip.powerOff();
        socket.chip.powerOn();
        weak = Words.weakBits(machine.matrix, 0, width);
        solid = ~Words.held(machine.matrix, 0, width) & ~weak & width.ones();
        assertThat(weak & ~before & data).as("weak, but not being cleared").isZero();
        assertThat(Integer.bitCount(weak)).isLessThanOrEqualTo(solid == 0 ? 2 : 16);
        barelyBegun += solid == 0 && weak != 0 ? 1 : 0;
      }
      int data = random.nextInt() & ~solid & width.ones();
      assertThat(socket.program(0, data).settle().chip.ready()).as("no DQ5").isTrue();
      assertThat(socket.read(0) & ~data).isZero();
      assertThat(Words.weakBits(machine.matrix, 0, width) & ~weak).isZero();
    }
    assertThat(barelyBegun).isGreaterThan(50);
  }
}
