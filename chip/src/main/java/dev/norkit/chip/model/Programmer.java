package dev.norkit.chip.model;

import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.Width;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.internal.cells.Outcomes;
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
  private boolean sound;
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
    sound = other.sound;
    worn = other.worn;
    failing = other.failing;
  }

  Effect start(int wordAddress, int word) {
    Matrix matrix = machine.matrix;
    Pins pins = machine.pins;
    address = wordAddress;
    width = pins.width;
    data = word & pins.ones;
    int block = machine.settings.blockAt(address);
    if (machine.isProtected(block) || machine.eraser.covers(block)) {
      return refuse(block);
    }
    sound = matrix.isSound(block, address, address + 2);
    int weakBits = sound ? 0 : Words.weakBits(matrix, address, width);
    boolean raises = (data & ~(Words.held(matrix, address, width) | weakBits)) != 0;
    int end = address + 1 + pins.wordShift;
    worn = !sound && matrix.blocks.firstUnprogrammable(block, address, end) < end;
    failing = worn || (raises && !machine.settings.part.has(Feature.SILENT_OVERPROGRAM));
    begin(State.BUSY, failing ? pins.programTime().maxNanos() : pins.programNanos);
    if (raises && !failing) {
      machine.tally.note(Mistake.Kind.ONE_OVER_ZERO, address);
    }
    matrix.blocks.programmed[block]++;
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
    if (state == State.BUSY && sound) {
      machine.matrix.cells.clear(address, width, ~data);
    } else if (state == State.BUSY) {
      int missing =
          worn ? Integer.lowestOneBit(Words.held(machine.matrix, address, width) & ~data) : 0;
      Words.program(machine.matrix, address, width, data | missing);
    }
    end(state == State.BUSY && failing ? State.FAILED : State.IDLE);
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
    end(State.IDLE);
    return inFlight;
  }

  void end(State next) {
    state = next;
    endsAt = Machine.NEVER;
    machine.reschedule();
  }

  private Effect refuse(int block) {
    begin(State.REFUSING, machine.settings.quirks.refusedProgramNanos());
    machine.advance(0);
    return machine.isProtected(block) ? Effect.PROGRAM_PROTECTED : Effect.PROGRAM_SUSPENDED_BLOCK;
  }

  private void begin(State next, long nanos) {
    state = next;
    startedAt = machine.now;
    endsAt = machine.now + nanos;
    machine.reschedule();
  }
}
