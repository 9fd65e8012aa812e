package dev.norkit.chip.model;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Width;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A chip's whole state, and the clock that moves it. Time jumps from one event to the next. */
final class Machine {
  static final long NEVER = Long.MAX_VALUE;

  final Settings settings;
  final Matrix matrix;
  final Decoder decoder;
  final Programmer programmer;
  final Eraser eraser;
  final Recovery recovery;
  final Tally tally;
  private final Status status;
  Pins pins;
  long now;
  private long nextEvent = NEVER;

  /**
   * Until then nothing happens and nothing is amiss, so one comparison clears a bus cycle. It is
   * zero while the chip is off, held, identifying, recovering or showing an error.
   */
  private long calmUntil = NEVER;

  /** Whether the pins, the supply or a recovery keep the chip from being calm. */
  private boolean disturbed;

  long cutPoints;

  /** What the last power cut did, for as long as power is off. */
  @Nullable Damage outage;

  /** Who is watching. A copy starts with nobody. */
  Watchers watchers = new Watchers();

  Machine(Settings settings, Width width) {
    this.settings = settings;
    matrix = new Matrix(settings);
    decoder = new Decoder(this, settings.part);
    programmer = new Programmer(this);
    eraser = new Eraser(this);
    status = new Status(settings.seed);
    recovery = new Recovery();
    tally = new Tally();
    pins = new Pins(settings, width);
  }

  /** A copy of a machine that owns none of its pages. It only reads the other one. */
  Machine(Machine other) {
    settings = other.settings;
    matrix = new Matrix(other.matrix);
    decoder = new Decoder(this, other.decoder);
    programmer = new Programmer(this, other.programmer);
    eraser = new Eraser(this, other.eraser);
    status = new Status(other.status);
    recovery = new Recovery(other.recovery);
    tally = new Tally(other.tally);
    pins = other.pins;
    now = other.now;
    nextEvent = other.nextEvent;
    calmUntil = other.calmUntil;
    disturbed = other.disturbed;
    cutPoints = other.cutPoints;
    outage = other.outage;
  }

  Machine copy() {
    matrix.cells.share();
    return new Machine(this);
  }

  int read(int busAddress) {
    int address = busAddress & ~pins.wordShift;
    int cell = settings.wrap(address);
    if (!calmCycle()) {
      eventfulCycle();
    }
    tally.reads++;
    if (isAtRest() && eraser.state == Eraser.State.IDLE) {
      return matrix.read(cell, pins.width, now);
    }
    return output(address, cell) & pins.ones;
  }

  Effect write(int busAddress, int value) {
    int address = busAddress & ~pins.wordShift;
    if (calmUntil == NEVER) {
      now += settings.cycleNanos;
      return decoder.whileIdle(address, value);
    }
    if (!calmCycle()) {
      eventfulCycle();
      if (pins.held || now < recovery.writesFrom) {
        return pins.held ? Effect.HELD : Effect.RECOVERING;
      }
    }
    return decoder.write(address, value);
  }

  /** Whether the chip reads its array, takes any command, and will stay so if left alone. */
  boolean isAtRest() {
    return calmUntil == NEVER && decoder.isAtRest();
  }

  boolean ready() {
    requirePower();
    return programmer.state == Programmer.State.IDLE
        && !eraser.isBusy()
        && now >= recovery.readsFrom;
  }

  /** When the chip next changes in a way that the bus can show. */
  long nextVisibleEvent() {
    long recovered = recovery.writesFrom > now ? recovery.writesFrom : NEVER;
    return Math.min(recovered, Math.min(programmer.endsAt, eraser.nextVisibleEvent()));
  }

  void drive(Pin pin, Level level) {
    Pins before = pins;
    pins = pins.with(pin, level);
    if (pins.held && !before.held) {
      if (programmer.state != Programmer.State.IDLE || eraser.state != Eraser.State.IDLE) {
        recovery.afterResetPin(this);
      }
      interrupt(null, ownSeed());
    } else if (before.held && !pins.held) {
      matrix.weak.boot(matrix.cells);
    }
    if (!pins.supplied) {
      recovery.clear();
    }
    if (pins.held != before.held || (pins.accelerated() != before.accelerated() && followsVpp())) {
      decoder.restart(pins.accelerated());
    }
    review();
  }

  /** VPP may rise only in read mode. Anywhere else, the seed says whether the commands notice. */
  private boolean followsVpp() {
    boolean reading =
        decoder.isAtRest() && programmer.state == Programmer.State.IDLE && !eraser.isBusy();
    return !pins.accelerated() || reading || noise() < 0;
  }

  void advance(long nanos) {
    long target = now + nanos;
    if (nextEvent <= target) {
      runUntil(target);
    }
    now = target;
  }

  /** To be called whenever the programmer or the eraser changes its state or its plans. */
  void reschedule() {
    nextEvent = Math.min(programmer.endsAt, eraser.nextEvent);
    boolean failed =
        programmer.state == Programmer.State.FAILED || eraser.state == Eraser.State.FAILED;
    calmUntil = disturbed || failed ? 0 : nextEvent;
  }

  /** To be called whenever the pins, the supply or the recovery change. */
  void review() {
    disturbed = outage != null || pins.held || pins.identifying || now < recovery.writesFrom;
    reschedule();
  }

  /** To be called once the state is consistent, as a watcher may copy it or cut the power. */
  void passCutPoint(CutPoint.Kind kind, int address) {
    long number = cutPoints++;
    if (watchers.want(number, 1)) {
      announce(number, kind, address);
    }
  }

  /**
   * Ends whatever is in flight. The outcome goes to the word if there is one, else to the erase.
   */
  Damage interrupt(@Nullable Outcome outcome, long seed) {
    Dice dice = new Dice(Dice.hash(seed, cutPoints));
    matrix.weak.stir(dice.next());
    List<Supplier<String>> wounds = new ArrayList<>();
    boolean hitWord = programmer.interrupt(outcome, dice, wounds);
    eraser.interrupt(hitWord ? null : outcome, dice, wounds);
    return new Damage(wounds);
  }

  Damage powerOff(@Nullable Outcome outcome, long seed) {
    if (outage == null) {
      outage = interrupt(outcome, seed);
      review();
    }
    return outage;
  }

  void powerOn() {
    outage = null;
    recovery.clear();
    review();
    decoder.restart(pins.accelerated());
    matrix.weak.boot(matrix.cells);
  }

  /** A seed for damage that nobody chose one for. */
  long ownSeed() {
    return Dice.hash(settings.seed, now);
  }

  /** What undefined data lines carry at this moment. */
  int noise() {
    return (int) ownSeed();
  }

  boolean isProtected(int block) {
    return block == pins.guardedBlock
        || (matrix.blocks.isProtected(block) && pins.reset != Level.HIGH_VOLTAGE);
  }

  /** What drives the data lines in a read of a cell's address. */
  Source source(int address) {
    if (disturbed && (pins.held || now < recovery.readsFrom)) {
      return Source.NOTHING;
    } else if (programmer.state != Programmer.State.IDLE) {
      return Source.PROGRAM_STATUS;
    } else if (eraser.isBusy()) {
      return Source.ERASE_STATUS;
    } else if (pins.identifying || decoder.mode != Decoder.Mode.ARRAY) {
      return Source.IDENTITY;
    }
    return eraser.state == Eraser.State.SUSPENDED && eraser.covers(settings.blockAt(address))
        ? Source.SUSPENDED_STATUS
        : Source.ARRAY;
  }

  private int output(int busAddress, int address) {
    Source source = source(address);
    if (source == Source.ARRAY) {
      return matrix.read(address, pins.width, now);
    } else if (source == Source.ERASE_STATUS) {
      return status.ofErase(this, settings.blockAt(address));
    } else if (source == Source.SUSPENDED_STATUS) {
      return status.ofSuspendedBlock(this);
    } else if (source == Source.PROGRAM_STATUS) {
      return status.ofProgram(this, address);
    }
    return source == Source.IDENTITY ? Identity.read(this, busAddress) : noise();
  }

  /** Spends a bus cycle if it is a calm one, and says whether it was. */
  private boolean calmCycle() {
    long end = now + settings.cycleNanos;
    if (end >= calmUntil) {
      return false;
    }
    now = end;
    return true;
  }

  private void eventfulCycle() {
    requirePower();
    advance(settings.cycleNanos);
    review();
  }

  private void runUntil(long target) {
    while (nextEvent <= target) {
      now = nextEvent;
      if (programmer.endsAt == now) {
        programmer.finish();
      } else {
        eraser.step();
      }
    }
  }

  private void announce(long number, CutPoint.Kind kind, int address) {
    List<Outcome> outcomes = Outcomes.at(kind, settings.faults);
    int block = settings.blockAt(address);
    watchers.tell(
        this, new CutPoint(number, kind, address, block, eraser.suspendedBlock(), outcomes));
    requirePower();
  }

  private void requirePower() {
    if (outage != null) {
      throw new PowerCut(outage);
    }
  }
}
