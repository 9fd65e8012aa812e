package dev.norkit.chip.model;

import static dev.norkit.chip.model.Socket.HERE;
import static dev.norkit.chip.model.Socket.THERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Parts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FaultTest {
  private static final int BLOCK_BYTES = 0x10000;
  private static final int SEEDS = 24;

  private static Socket socket(FaultLevel level) {
    Socket socket = new Socket(Chip.builder(Parts.named("M29W320DB")).faults(level));
    byte[] old = new byte[BLOCK_BYTES];
    Arrays.fill(old, (byte) 0x5A);
    socket.chip.load(HERE, old);
    return socket;
  }

  private static Chip cut(Socket socket, Outcome outcome, long seed) {
    Chip fork = socket.chip.fork();
    fork.powerOff(outcome, seed);
    fork.powerOn();
    return fork;
  }

  /** The bits of a word that do not always read the same, over many reads and boots. */
  private static int weakBits(Chip chip, int address) {
    Chip fork = chip.fork();
    int first = fork.read(address);
    int changed = 0;
    for (int boot = 0; boot < 64; boot++) {
      changed |= (fork.read(address) ^ first) | (fork.read(address) ^ first);
      fork.powerCycle();
    }
    return changed;
  }

  @Test
  void aCleanCutLeavesTheWordDoneOrNotAndATornOneAnySteadySubset() {
    for (FaultLevel level : List.of(FaultLevel.CLEAN, FaultLevel.TORN)) {
      Socket socket = socket(level).program(HERE, 0x5A10);
      Set<Integer> seen = new HashSet<>();
      for (int seed = 0; seed < 100; seed++) {
        Chip chip = cut(socket, Outcome.RANDOM, seed);
        seen.add(chip.read(HERE));
        assertThat(weakBits(chip, HERE)).isZero();
      }
      assertThat(seen).contains(0x5A5A, 0x5A10).hasSize(level == FaultLevel.CLEAN ? 2 : 8);
    }
  }

  @ParameterizedTest
  @CsvSource({"LOOKS_UNTOUCHED, 0xFFFF", "LOOKS_FINISHED, 0x1200"})
  void aWordKeepsUpItsLooksForABootAndIsWeakUntilErased(Outcome outcome, int looks) {
    Socket socket = socket(FaultLevel.UNSTABLE).program(THERE, 0x1200);
    for (int seed = 0; seed < SEEDS; seed++) {
      Chip chip = cut(socket, outcome, seed);
      assertThat(List.of(chip.read(THERE), chip.read(THERE))).containsOnly(looks);
      assertThat(weakBits(chip, THERE)).isNotZero().matches(bits -> (bits & 0x1200) == 0);
      chip.flash().erase(socket.block(THERE));
      assertThat(weakBits(chip, THERE)).isZero();
    }
  }

  @Test
  void theThreeBoundsOnWeakBitsHold() {
    int stillWeak = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      Socket socket = socket(FaultLevel.UNSTABLE);
      for (int cuts = 0; cuts < 10; cuts++) {
        socket.program(THERE, 0).chip.powerOff(Outcome.LOOKS_UNTOUCHED, seed + 100L * cuts);
        socket.chip.powerOn();
      }
      int weak = weakBits(socket.chip, THERE);
      assertThat(Integer.bitCount(weak)).isBetween(1, 2);
      assertThat(socket.program(THERE, 0xFFFF).settle().chip.ready()).as("no DQ5").isTrue();
      assertThat(socket.program(THERE, 0).settle().read(THERE)).isZero();
      assertThat(weakBits(socket.chip, THERE) & ~weak).isZero();
      stillWeak += weakBits(socket.chip, THERE) == 0 ? 0 : 1;
    }
    assertThat(stillWeak).as("programming again is no cure").isBetween(1, SEEDS - 1);
  }

  @Test
  void someWeakBitsFlickerAndOthersChangeOnlyWithABoot() {
    Socket socket = socket(FaultLevel.UNSTABLE).program(THERE, 0);
    Set<Boolean> flickers = new HashSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Chip chip = cut(socket, Outcome.RANDOM, seed);
      flickers.add(IntStream.range(0, 32).map(i -> chip.read(THERE)).distinct().count() > 1);
    }
    assertThat(flickers).containsOnly(true, false);
  }

  @Test
  void anEraseHasACutPointAtTheStartOfEachPhase() {
    Socket socket = socket(FaultLevel.UNSTABLE);
    List<String> points = new ArrayList<>();
    socket.chip.onCutPoint(point -> points.add(socket.chip.nanos() / 1_000_000 + " ms " + point));
    socket.suspendErase(HERE).program(THERE, 0).micros(10).write(0, 0x30).settle();
    assertThat(points)
        .containsExactly(
            "0 ms cut point 0: erasing block 4, phase 1 of 3",
            "1 ms cut point 1: programming 0x20000 in block 5, with the erase of block 4 suspended",
            "320 ms cut point 2: erasing block 4, phase 2 of 3",
            "720 ms cut point 3: erasing block 4, phase 3 of 3");
  }

  @ParameterizedTest
  @CsvSource({
    "100, LOOKS_UNTOUCHED, 0x5A, 0x5A",
    "100, HEAD_ZEROED, 0, 0x5A",
    "100, TAIL_ZEROED, 0x5A, 0",
    "100, ALL_ZERO, 0, 0",
    "750, LOOKS_FINISHED, 0xFF, 0xFF"
  })
  void aCutEraseLooksAsNamedAndIsWeak(long millis, Outcome outcome, int head, int tail) {
    Socket socket = socket(FaultLevel.UNSTABLE).erase(HERE).micros(1000 * millis);
    for (int seed = 0; seed < SEEDS; seed++) {
      Chip chip = cut(socket, outcome, seed);
      byte[] first = chip.flash().read(HERE, BLOCK_BYTES);
      assertThat(List.of(first[0] & 0xFF, first[BLOCK_BYTES - 1] & 0xFF))
          .containsExactly(head, tail);
      assertThat(chip.eraseCount(4)).isEqualTo(1);
      chip.powerCycle();
      assertThat(Arrays.equals(chip.flash().read(HERE, BLOCK_BYTES), first)).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"TORN", "UNSTABLE"})
  void dataProgrammedAfterALateCutHoldsOnlyAtTheTornLevel(FaultLevel level) {
    Chip chip = cut(socket(level).erase(HERE).micros(790_000), Outcome.LOOKS_FINISHED, 1);
    chip.flash().program(HERE + 0xF000, new byte[64]);
    chip.powerCycle();
    assertThat(Arrays.equals(chip.dump(HERE + 0xF000, 64), new byte[64]))
        .isEqualTo(level == FaultLevel.TORN);
  }

  @Test
  void aCutUnderASuspendedEraseDamagesBothAndSaysSo() {
    Socket socket = socket(FaultLevel.TORN).erase(HERE).micros(400_000).write(0, 0xB0).micros(15);
    socket.chip.cutAt(socket.chip.cutPoints(), Outcome.ONE_BIT_SHORT, 1);
    assertThatThrownBy(() -> socket.program(THERE, 0))
        .isInstanceOf(PowerCut.class)
        .hasMessageContaining("the program of 0000 over FFFF at 0x20000 is one bit short")
        .hasMessageContaining("the erase of block 4 at 0x10000 left");
    assertThatThrownBy(() -> socket.read(0)).isInstanceOf(PowerCut.class);
    socket.chip.powerOn();
    assertThat(Integer.bitCount(socket.read(THERE))).isEqualTo(1);
    assertThat(socket.read(THERE - 2)).isNotEqualTo(0x5A5A);
  }

  @Test
  void resetDoesTheDamageOfACutToEverySelectedBlock() {
    Socket socket =
        socket(FaultLevel.TORN).zero(THERE).erase(HERE).write(THERE, 0x30).micros(1_500_000);
    socket.pin(Pin.RESET, Level.LOW).settle().pin(Pin.RESET, Level.HIGH);
    assertThat(List.of(socket.read(HERE), socket.read(THERE))).containsOnly(0xFFFF);
  }

  @Test
  void wornBlocksFailInAllThreeWaysAndNeverWithinTheirRating() {
    Chip chip = Chip.builder(Parts.named("M29W320DB")).endurance(5).wearOut(true).build();
    Flash flash = chip.flash();
    Set<Failure> seen = new HashSet<>();
    byte[] blank = chip.dump(HERE, BLOCK_BYTES);
    for (int block = 4; block < 30; block++) {
      int start = flash.geometry().blockStart(block);
      Failure next = Failure.ERASE;
      try {
        while (chip.eraseCount(block) < 20) {
          next = Failure.ERASE;
          flash.erase(block);
          next =
              Arrays.equals(flash.read(start, BLOCK_BYTES), blank)
                  ? Failure.PROGRAM
                  : Failure.STUCK_BIT;
          flash.program(start, next == Failure.PROGRAM ? new byte[BLOCK_BYTES] : blank);
        }
      } catch (FlashException.Failed e) {
        seen.add(next);
      }
      assertThat(chip.eraseCount(block)).isBetween(6L, 10L);
    }
    assertThat(seen).containsOnly(Failure.values());
  }

  @Test
  void aFlippedBitStaysFlipped() {
    Socket socket = socket(FaultLevel.CLEAN);
    socket.chip.flipBit(HERE + 1, 0);
    socket.chip.powerCycle();
    assertThat(socket.read(HERE)).isEqualTo(0x5B5A);
  }
}
