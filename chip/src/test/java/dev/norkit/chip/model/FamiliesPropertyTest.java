package dev.norkit.chip.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.SpiPart;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** What holds for SPI and microcontroller flash under any use of the driver. */
@StatisticsReport(onFailureOnly = true)
class FamiliesPropertyTest {
  private static final Geometry SMALL = Geometry.of(256, 768, 1024, 2048, 4096);
  private static final int SIZE = SMALL.sizeBytes();
  private static final Time ERASE = new Time(3_000_000, 9_000_000);
  private static final int STEPS = 60;

  @Provide
  Arbitrary<FlashChipBuilder<?>> chips() {
    List<FlashPart> parts = new ArrayList<>();
    for (FlashPart part : Parts.every()) {
      if (part instanceof SpiPart spi) {
        parts.add(spi.toBuilder().geometry(SMALL).pageBytes(64).eraseTime(ERASE).build());
      } else if (part instanceof McuPart mcu) {
        parts.add(mcu.toBuilder().geometry(SMALL).eraseTime(ERASE).build());
      }
    }
    parts.add(
        Parts.spi("GD25Q32C").toBuilder()
            .geometry(Geometry.uniform(16, 512))
            .eraseTime(ERASE)
            .largeErase(2048, 0x52, ERASE)
            .build());
    return Combinators.combine(
            Arbitraries.of(parts),
            Arbitraries.of(Timing.TYPICAL, Timing.TYPICAL, Timing.TYPICAL, Timing.MAX),
            Arbitraries.of(FaultLevel.class),
            Arbitraries.longs())
        .as(
            (part, timing, faults, seed) -> {
              FlashChipBuilder<?> chip = FlashChip.builder(part).timing(timing).faults(faults);
              if (part instanceof SpiPart && seed % 2 == 0) {
                chip.spiClock(seed % 4 == 0 ? 100_000 : 7_000_001);
              }
              return chip.seed(seed).endurance(2).wearOut(seed % 3 == 0);
            });
  }

  @Property(tries = 500, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void theShortcutsEqualDrivingAccessByAccess(
      @ForAll("chips") FlashChipBuilder<?> builder, @ForAll long seed) {
    FlashChip fast = builder.build();
    FlashChip slow = builder.build();
    long[] accesses = {0};
    // A trace needs each access, so it turns the shortcuts off.
    slow.trace(line -> accesses[0]++);
    boolean weak = false;
    for (int step = 0; step < STEPS; step++) {
      String result = use(fast, seed * 1000 + step);
      assertThat(result).isEqualTo(use(slow, seed * 1000 + step));
      // Looking makes the chip settle its accounts, so it must not always be looked at.
      if (step % 3 == 2) {
        assertThat(state(fast).equals(state(slow))).as("step %s: %s", step, result).isTrue();
      }
      weak |= result.contains("weak");
    }
    assertThat(accesses[0]).isGreaterThanOrEqualTo(slow.cutPoints() / 3);
    assertThat(fast.mistakes())
        .extracting(Mistake::kind)
        .isSubsetOf(Mistake.Kind.ONE_OVER_ZERO, Mistake.Kind.TOO_MANY_WRITES);
    Statistics.label("weak bits")
        .collect(weak)
        .coverage(c -> c.check(true).percentage(p -> p > 15));
    Statistics.label("suspended")
        .collect(fast.counters().suspensions() > 0)
        .coverage(c -> c.check(true).percentage(p -> p > 30));
  }

  @Property(tries = 200, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void aSnapshotIsUnmovedByWhatFollowsAndReplaysIt(
      @ForAll("chips") FlashChipBuilder<?> builder, @ForAll long seed) {
    FlashChip chip = builder.build();
    play(chip, seed);
    chip.cutAt(-1);
    ChipState snapshot = chip.snapshot();
    List<Object> then = state(chip);
    FlashChip fork = chip.fork();
    List<String> results = play(fork, seed + 1);
    play(chip, seed + 2);

    assertThat(state(snapshot.fork())).isEqualTo(then);
    chip.restore(snapshot);
    chip.cutAt(-1);
    assertThat(play(chip, seed + 1)).isEqualTo(results);
    assertThat(state(chip)).isEqualTo(state(fork));
  }

  private static List<String> play(FlashChip chip, long seed) {
    return IntStream.range(0, STEPS / 2).mapToObj(step -> use(chip, seed * 1000 + step)).toList();
  }

  private static List<Object> state(FlashChip chip) {
    return List.of(
        ByteBuffer.wrap(chip.dump()),
        chip.nanos(),
        chip.counters(),
        chip.cutPoints(),
        chip.mistakes(),
        chip.sleepNanos(),
        IntStream.range(0, 5)
            .mapToObj(b -> chip.eraseCount(b) + "/" + chip.programmedBytes(b))
            .toList());
  }

  private static String use(FlashChip chip, long seed) {
    Random random = new Random(new Random(seed).nextLong());
    Flash flash = chip.flash();
    int address = random.nextInt(SIZE) & -flash.writeUnit();
    byte[] data = new byte[Math.min(random.nextInt(200), SIZE - address) & -flash.writeUnit()];
    int block = flash.geometry().blockAt(address);
    int kind = random.nextInt(16);
    if (kind > 0) {
      random.nextBytes(data);
    }
    try {
      switch (kind) {
        case 0, 1 -> flash.program(address, data);
        case 2, 3 -> {
          // In pieces that follow each other, as a log's do.
          int piece = flash.writeUnit() << random.nextInt(4);
          for (int at = 0; at < data.length; at += piece) {
            flash.program(address + at, data, at, Math.min(piece, data.length - at));
          }
        }
        case 4 -> flash.programUnverified(address, data, 0, data.length);
        case 5 -> flash.startErase(block);
        case 6 ->
            flash.startErase(block, 1 + random.nextInt(flash.geometry().blockCount() - block));
        case 7 -> {
          return "done " + flash.awaitErase(block, random.nextInt(9_000_000));
        }
        case 8 -> chip.idle(random.nextInt(20_000_000));
        case 9, 10 -> chip.cutAt(chip.cutPoints() + random.nextInt(4));
        case 11 -> chip.sleep();
        case 12 -> chip.snapshot();
        case 13 -> throw new PowerCut(chip.powerOff());
        default -> {
          return "sum " + Arrays.hashCode(flash.read(address, Math.min(2000, SIZE - address)));
        }
      }
      return "";
    } catch (FlashException | IllegalStateException e) {
      return e.toString();
    } catch (PowerCut e) {
      chip.powerOn();
      return e.toString();
    }
  }
}
