package dev.norkit.chip.model;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.Width;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The embedded algorithm that programs one word. */
final class Programmer {
  enum State {
    IDLE,
    BUSY,
    /** Busy for a moment, on a word that it will leave alone. */
    REFUSING,
    /** Shows DQ5 until F0. */
    FAILED
  }

  private final Machine machine;
  State state = State.IDLE;
  long startedAt;
  long endsAt = Machine.NEVER;
  int data;
  int address;
  private Width width = Width.X16;
  private boolean worn;
  private boolean failing;

  Programmer(Machine machine) {
    this.machine = machine;
  }

  Programmer(Machine machine, Programmer other) {
    this.machine = machine;
    state = other.state;
    startedAt = other.startedAt;
    endsAt = other.endsAt;
    data = other.data;
    address = other.address;
    width = other.width;
    worn = other.worn;
    failing = other.failing;
  }

  Effect start(int wordAddress, int word) {
    Matrix matrix = machine.matrix;
    Settings settings = machine.settings;
    address = wordAddress;
    width = machine.pins.width;
    data = word & width.ones();
    int block = settings.blockAt(address);
    if (machine.isProtected(block) || machine.eraser.covers(block)) {
      begin(State.REFUSING, settings.quirks.refusedProgramNanos());
      machine.advance(0);
      return machine.isProtected(block) ? Effect.PROGRAM_PROTECTED : Effect.PROGRAM_SUSPENDED_BLOCK;
    }
    int end = address + width.bytes();
    int solidZeros = ~(matrix.word(address, width) | matrix.weakBits(address, width));
    boolean raises = (data & solidZeros) != 0;
    worn = matrix.blocks.firstUnprogrammable(block, address, end) < end;
    failing = worn || (raises && !settings.part.has(Feature.SILENT_OVERPROGRAM));
    Time time = machine.pins.programTime(settings.part);
    begin(State.BUSY, failing ? time.maxNanos() : settings.timing.of(time));
    matrix.blocks.programmedWords[block]++;
    machine.tally.programmedWords++;
    machine.passCutPoint(CutPoint.Kind.PROGRAM, address);
    return raises ? Effect.PROGRAM_OVER_ZERO : Effect.PROGRAM;
  }

  /** How long the word in flight has taken so far. */
  long busyNanos() {
    return state == State.BUSY ? machine.now - startedAt : 0;
  }

  void finish() {
    machine.tally.programNanos += busyNanos();
    if (state == State.BUSY) {
      int missing = worn ? Integer.lowestOneBit(machine.matrix.word(address, width) & ~data) : 0;
      machine.matrix.program(address, width, data | missing);
    }
    state = state == State.BUSY && failing ? State.FAILED : State.IDLE;
    endsAt = Machine.NEVER;
  }

  /** Stops at once, and says whether a word was in flight. */
  boolean interrupt(@Nullable Outcome wanted, Dice dice, List<Supplier<String>> wounds) {
    machine.tally.programNanos += busyNanos();
    boolean inFlight = state == State.BUSY;
    if (inFlight) {
      Outcome outcome =
          Outcomes.choose(wanted, CutPoint.Kind.PROGRAM, machine.settings.faults, dice);
      wounds.add(TornWord.tear(machine.matrix, address, width, data, outcome, dice));
    }
    state = State.IDLE;
    endsAt = Machine.NEVER;
    return inFlight;
  }

  private void begin(State next, long nanos) {
    state = next;
    startedAt = machine.now;
    endsAt = machine.now + nanos;
    machine.reschedule();
  }
}
