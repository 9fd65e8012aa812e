package dev.norkit.chip.internal.cells;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Damage;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.PowerCut;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A chip's whole state, and the clock that moves it. Time jumps from one event to the next. Each
 * family adds its commands.
 */
public abstract class Die {
  public static final long NEVER = Long.MAX_VALUE;

  /** Some 280 years, which leaves the clock room for any operation that starts before then. */
  private static final long END_OF_TIME = Long.MAX_VALUE - (Long.MAX_VALUE >> 5);

  public final Setup setup;
  public final Matrix matrix;
  public final Tally tally;
  public long now;
  public long cutPoints;

  /** What the last power cut did, for as long as power is off. */
  public @Nullable Damage outage;

  /** Who is watching. A copy starts with nobody. */
  public Watchers watchers = new Watchers();

  protected long nextEvent = NEVER;

  protected Die(Matrix matrix) {
    this.setup = matrix.setup;
    this.matrix = matrix;
    this.tally = new Tally();
  }

  protected Die(Die other) {
    setup = other.setup;
    matrix = other.matrix.twin();
    tally = new Tally(other.tally);
    now = other.now;
    cutPoints = other.cutPoints;
    outage = other.outage;
    nextEvent = other.nextEvent;
  }

  /** A copy of a die that owns none of its pages. It only reads this one. */
  public abstract Die twin();

  public abstract Erasure erasure();

  /** How long the program in flight has run without a break. */
  public abstract long programmingNanos();

  public abstract boolean ready();

  /** When the chip next changes in a way that firmware can see. */
  public abstract long nextVisibleEvent();

  /** Sets {@link #nextEvent}. To be called whenever an operation changes its state or its plans. */
  public abstract void reschedule();

  /** Does what is due at {@link #nextEvent}. */
  protected abstract void step();

  /** Ends the program in flight, and says whether there was one. */
  protected abstract boolean interruptProgram(
      @Nullable Outcome outcome, Dice dice, List<Supplier<String>> wounds);

  /** Called once {@link #outage} has begun or ended. */
  protected void supplyChanged() {}

  /** As {@link #advance}, for a time that comes from outside. */
  public final void pass(long nanos) {
    if (nanos > END_OF_TIME - now || nanos < 0) {
      throw new InputException(
          "cannot wait " + nanos + " ns; the clock runs forward, for 280 years");
    }
    advance(nanos);
  }

  public final void advance(long nanos) {
    long target = now + nanos;
    while (nextEvent <= target) {
      now = nextEvent;
      step();
    }
    now = target;
  }

  /** To be called once the state is consistent, as a watcher may copy it or cut the power. */
  public final void passCutPoint(CutPoint.Kind kind, int address) {
    long number = cutPoints++;
    if (watchers.want(number, 1)) {
      announce(number, kind, address);
    }
  }

  /** Ends all that is in flight. The outcome is the program's if there is one, else the erase's. */
  public final Damage interrupt(@Nullable Outcome outcome, long seed) {
    Dice dice = new Dice(Dice.hash(seed, cutPoints));
    matrix.weak.stir(dice.next());
    List<Supplier<String>> wounds = new ArrayList<>();
    boolean hitProgram = interruptProgram(outcome, dice, wounds);
    erasure().interrupt(hitProgram ? null : outcome, dice, wounds);
    return new Damage(wounds);
  }

  /** A seed for damage that nobody chose one for. */
  public final long ownSeed() {
    return Dice.hash(setup.seed, now);
  }

  public final void requirePower() {
    if (outage != null) {
      throw new PowerCut(outage);
    }
  }

  public final Damage powerOff(@Nullable Outcome outcome, long seed) {
    if (outage == null) {
      outage = interrupt(outcome, seed);
      supplyChanged();
    }
    return outage;
  }

  public final void powerOn() {
    outage = null;
    supplyChanged();
    matrix.boot();
  }

  private void announce(long number, CutPoint.Kind kind, int address) {
    List<Outcome> outcomes = Outcomes.at(kind, setup.faults);
    int block = setup.blockAt(address);
    watchers.tell(
        this, new CutPoint(number, kind, address, block, erasure().suspendedBlock(), outcomes));
    requirePower();
  }
}
