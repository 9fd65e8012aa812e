package dev.norkit.chip.model;

import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Width;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Die;
import dev.norkit.chip.internal.cells.Erasure;
import dev.norkit.chip.internal.cells.Matrix;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A parallel chip's whole state. */
final class Machine extends Die {
  final Settings settings;
  final Decoder decoder;
  final Programmer programmer;
  final Eraser eraser;
  final Recovery recovery;
  private final Status status;
  Pins pins;

  /**
   * Until then nothing happens and nothing is amiss, so one comparison clears a bus cycle. It is
   * zero while the chip is off, held, identifying, recovering or showing an error.
   */
  private long calmUntil = NEVER;

  /** Whether the pins, the supply or a recovery keep the chip from being calm. */
  private boolean disturbed;

  Machine(Settings settings, Width width) {
    super(new Matrix(settings, 0));
    this.settings = settings;
    decoder = new Decoder(this, settings.part);
    programmer = new Programmer(this);
    eraser = new Eraser(this);
    status = new Status(settings.seed);
    recovery = new Recovery();
    pins = new Pins(settings, width);
  }

  private Machine(Machine other) {
    super(other);
    settings = other.settings;
    decoder = new Decoder(this, other.decoder);
    programmer = new Programmer(this, other.programmer);
    eraser = new Eraser(this, other.eraser);
    status = new Status(other.status);
    recovery = new Recovery(other.recovery);
    pins = other.pins;
    calmUntil = other.calmUntil;
    disturbed = other.disturbed;
  }

  @Override
  public Machine twin() {
    return new Machine(this);
  }

  @Override
  public Erasure erasure() {
    return eraser;
  }

  @Override
  public long programmingNanos() {
    return programmer.busyNanos();
  }

  @Override
  protected void step() {
    if (programmer.endsAt == now) {
      programmer.finish();
    } else {
      eraser.step();
    }
  }

  @Override
  protected boolean interruptProgram(
      @Nullable Outcome outcome, Dice dice, List<Supplier<String>> wounds) {
    return programmer.interrupt(outcome, dice, wounds);
  }

  @Override
  protected void supplyChanged() {
    if (outage == null) {
      recovery.clear();
      decoder.restart(pins.accelerated());
    }
    review();
  }

  int read(int busAddress) {
    int address = busAddress & ~pins.wordShift;
    int cell = settings.wrap(address);
    if (!calmCycle()) {
      eventfulCycle();
    }
    tally.reads++;
    if (isAtRest() && eraser.state == Erasure.State.IDLE) {
      return Words.read(matrix, cell, pins.width, now);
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

  @Override
  public boolean ready() {
    requirePower();
    return programmer.state == Programmer.State.IDLE
        && !eraser.isBusy()
        && now >= recovery.readsFrom;
  }

  @Override
  public long nextVisibleEvent() {
    long recovered = recovery.writesFrom > now ? recovery.writesFrom : NEVER;
    return Math.min(recovered, Math.min(programmer.endsAt, eraser.nextVisibleEvent()));
  }

  void drive(Pin pin, Level level) {
    Pins before = pins;
    pins = pins.with(pin, level);
    if (pins.held && !before.held) {
      if (programmer.state != Programmer.State.IDLE || eraser.state != Erasure.State.IDLE) {
        recovery.afterResetPin(this);
      }
      interrupt(null, ownSeed());
    } else if (before.held && !pins.held) {
      matrix.boot();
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

  @Override
  public void reschedule() {
    nextEvent = Math.min(programmer.endsAt, eraser.nextEvent);
    boolean failed =
        programmer.state == Programmer.State.FAILED || eraser.state == Erasure.State.FAILED;
    calmUntil = disturbed || failed ? 0 : nextEvent;
  }

  /** To be called whenever the pins, the supply or the recovery change. */
  void review() {
    disturbed = outage != null || pins.held || pins.identifying || now < recovery.writesFrom;
    reschedule();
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
    return eraser.state == Erasure.State.SUSPENDED && eraser.covers(settings.blockAt(address))
        ? Source.SUSPENDED_STATUS
        : Source.ARRAY;
  }

  private int output(int busAddress, int address) {
    Source source = source(address);
    if (source == Source.ARRAY) {
      return Words.read(matrix, address, pins.width, now);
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
}
