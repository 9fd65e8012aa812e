package dev.norkit.chip.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Parts;
import dev.norkit.chip.Width;
import dev.norkit.chip.driver.Driver;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

@StatisticsReport(onFailureOnly = true)
class ChipPropertyTest {
  private static final Geometry SMALL = Geometry.of(256, 4096, 512, 4352);
  private static final int SIZE = SMALL.sizeBytes();

  /** One step of a sequence: what to do, and two numbers to do it with. */
  record Step(int kind, int address, int value) {}

  /** A bus that hides the chip's shortcuts. */
  private record Cycles(Chip chip) implements Bus {
    @Override
    public Width width() {
      return chip.width();
    }

    @Override
    public int read(int address) {
      return chip.read(address);
    }

    @Override
    public void write(int address, int value) {
      chip.write(address, value);
    }

    @Override
    public boolean ready() {
      return chip.ready();
    }

    @Override
    public void pin(Pin pin, Level level) {
      chip.pin(pin, level);
    }

    @Override
    public long nanos() {
      return chip.nanos();
    }

    @Override
    public void waitNanos(long nanos) {
      chip.waitNanos(nanos);
    }
  }

  @Provide
  Arbitrary<ChipBuilder> chips() {
    return Combinators.combine(
            Arbitraries.of(Parts.all()),
            Arbitraries.of(Width.class),
            Arbitraries.of(Timing.TYPICAL, Timing.TYPICAL, Timing.TYPICAL, Timing.MAX),
            Arbitraries.longs())
        .as(
            (part, width, timing, seed) ->
                Chip.builder(
                        part.toBuilder()
                            .geometry(SMALL)
                            .eraseTime(new Time(3_000_000, 9_000_000))
                            .build())
                    .width(width)
                    .timing(timing)
                    .seed(seed)
                    .suspendStarvation(true)
                    .endurance(2)
                    .wearOut(seed % 3 == 0));
  }

  @Provide
  Arbitrary<List<Step>> steps() {
    return Combinators.combine(
            Arbitraries.of(IntStream.range(0, 16).boxed().toList()),
            Arbitraries.longs().map(seed -> new Random(seed).nextInt(SIZE)),
            Arbitraries.integers().between(0, 0xFFFF))
        .as(Step::new)
        .list()
        .ofMinSize(20)
        .ofMaxSize(60);
  }

  @Property(tries = 300, seed = "1")
  void noBusSequenceRaisesABitWithoutAnEraseOrChangesAProtectedBlockOrThrows(
      @ForAll("chips") ChipBuilder builder, @ForAll("steps") List<Step> steps) {
    // A weak bit may read either way by definition, so this is about solid ones.
    Socket socket = new Socket(builder.faults(FaultLevel.TORN));
    Chip chip = socket.chip;
    byte[] before = new byte[SIZE];
    new Random(1).nextBytes(before);
    chip.load(0, before);
    chip.protect(2);
    for (Step step : steps) {
      boolean wasErasing = chip.erasing();
      long erases = chip.counters().erases();
      drive(socket, step);
      boolean erased = wasErasing || chip.counters().erases() > erases;
      byte[] after = chip.dump();
      for (int at = Arrays.mismatch(before, after); at >= 0 && at < SIZE; at++) {
        if (before[at] != after[at]) {
          int block = SMALL.blockAt(at);
          boolean allowed =
              block != 2
                  && ((after[at] & ~before[at]) == 0 || (erased && chip.eraseCount(block) > 0));
          if (!allowed) {
            throw new AssertionError(step + " changed byte " + at);
          }
        }
      }
      before = after;
    }
    Statistics.label("erased")
        .collect(chip.counters().erases() > 0)
        .coverage(c -> c.check(true).percentage(p -> p > 30));
    Statistics.label("programmed")
        .collect(chip.programmedWords() > 0)
        .coverage(c -> c.check(true).percentage(p -> p > 30));
  }

  private static void drive(Socket socket, Step step) {
    int[] codes = {0xF0, 0xB0, 0x30, 0x90, 0x98, 0xA0, 0x80, 0x20, 0x10, 0xB8, 0x00};
    int code = codes[step.value % codes.length];
    switch (step.kind) {
      case 0, 1 -> socket.program(step.address, step.value);
      case 2 -> socket.erase(step.address).micros(step.value % 200);
      case 3 -> socket.command(code);
      case 4 -> socket.command(0x80).command(0x10);
      case 5 -> socket.write(step.address, code);
      case 6 -> socket.write(0xAA, code).read(step.address * 0x10001 * step.value);
      case 7 -> socket.write(-step.address, step.value);
      case 8 -> socket.write(0, 0xB0).micros(25);
      case 9 -> socket.write(0, 0xF0);
      case 10 ->
          socket
              .pin(step.value % 2 == 0 ? Pin.RESET : Pin.VCC, Level.LOW)
              .write(0, code)
              .pin(Pin.RESET, Level.HIGH)
              .pin(Pin.VCC, Level.HIGH);
      case 11 -> socket.pin(Pin.BYTE, step.value % 2 == 0 ? Level.LOW : Level.HIGH);
      case 12 -> socket.read(step.address);
      case 13 -> socket.chip.waitForEvent();
      default -> socket.micros(step.value / 8);
    }
  }

  @Property(tries = 300, seed = "1")
  void theFastPathEqualsCycleByCycleDriving(
      @ForAll("chips") ChipBuilder builder, @ForAll("steps") List<Step> steps) {
    Chip fast = builder.build();
    Chip slow = builder.build();
    Driver fastDriver = Driver.open(fast, fast.part());
    Driver slowDriver = Driver.open(new Cycles(slow), slow.part());
    boolean cut = false;
    for (Step step : steps) {
      String result = use(fast, fastDriver, step);
      assertThat(result).isEqualTo(use(slow, slowDriver, step));
      // Looking makes the chip settle its accounts, so it must not always be looked at.
      if (step.value % 3 == 0) {
        assertThat(state(fast)).isEqualTo(state(slow));
      }
      cut |= result.contains("weak");
    }
    assertThat(state(fast)).isEqualTo(state(slow));
    Statistics.label("weak bits").collect(cut).coverage(c -> c.check(true).percentage(p -> p > 10));
    Statistics.label("suspended")
        .collect(fast.counters().suspensions() > 0)
        .coverage(c -> c.check(true).percentage(p -> p > 30));
  }

  @Property(tries = 100, seed = "1")
  void aSnapshotIsUnmovedByWhatFollowsAndReplaysIt(
      @ForAll("chips") ChipBuilder builder, @ForAll("steps") List<Step> steps) {
    Socket socket = new Socket(builder);
    steps.forEach(step -> drive(socket, step));
    Snapshot snapshot = socket.chip.snapshot();
    List<Object> then = state(socket.chip);
    steps.forEach(step -> drive(socket, step));
    List<Object> later = state(socket.chip);

    assertThat(state(snapshot.fork())).isEqualTo(then);
    socket.chip.restore(snapshot);
    steps.forEach(step -> drive(socket, step));
    assertThat(state(socket.chip)).isEqualTo(later);
  }

  private static List<Object> state(Chip chip) {
    return List.of(
        ByteBuffer.wrap(chip.dump()),
        chip.nanos(),
        chip.counters(),
        chip.cutPoints(),
        IntStream.range(0, 4)
            .mapToObj(b -> chip.eraseCount(b) + "/" + chip.programmedWords(b))
            .toList());
  }

  private static String use(Chip chip, Driver flash, Step step) {
    int block = SMALL.blockAt(step.address);
    int length = Math.min(step.value % 300, SIZE - step.address);
    try {
      switch (step.kind) {
        case 0, 1, 2, 3, 4 -> {
          byte[] data = new byte[length];
          new Random(step.value).nextBytes(data);
          // In pieces that follow each other, as a log's do.
          int piece = 1 + step.value % 90;
          for (int at = 0; at < length; at += piece) {
            flash.program(
                step.address + at,
                step.kind == 0 ? new byte[length] : data,
                at,
                Math.min(piece, length - at));
          }
        }
        case 5, 6 -> flash.startErase(block);
        case 7 -> {
          return "done " + flash.awaitErase(block, step.value * 100L);
        }
        case 8 -> chip.waitNanos(step.value * 50L);
        case 9 -> chip.cutAt(chip.cutPoints() + step.value % 40);
        case 10 -> chip.protect(step.value % 8 == 0 ? block : 0);
        case 11 -> {
          return "sum " + Arrays.hashCode(flash.read(0, SIZE));
        }
        case 12 -> chip.snapshot();
        case 13 -> throw new PowerCut(chip.powerOff());
        default -> {
          return Arrays.toString(flash.read(step.address, length));
        }
      }
      return "";
    } catch (FlashException | IllegalStateException e) {
      return e.toString();
    } catch (PowerCut e) {
      chip.powerOn();
      flash.restart();
      return e.toString();
    }
  }
}
