package dev.norkit.chip.internal.cells;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Mistake;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The embedded algorithm that erases blocks. All the selected blocks go through its three phases
 * together, so an interruption damages every one of them.
 */
public class Erasure {
  private static final CutPoint.Kind[] PHASES = {
    CutPoint.Kind.ERASE_ZEROING, CutPoint.Kind.ERASE_ERASING, CutPoint.Kind.ERASE_VERIFYING
  };

  /** The tenths of the time that are left when each phase ends. */
  private static final int[] TENTHS_LEFT = {6, 1, 0};

  public enum State {
    IDLE,
    /** Waits for more blocks, as parallel NOR does. */
    WINDOW,
    RUNNING,
    SUSPENDED,
    /** Has ended badly, and stays so until it is stopped. */
    FAILED
  }

  private final Die die;
  protected final BlockSet selected;

  public State state = State.IDLE;
  public long nextEvent = Die.NEVER;
  private int phase;
  private long totalNanos;

  /** What will be left of the erase when this phase ends. */
  private long afterPhaseNanos;

  /** When the window or the erase ends, unless suspended. */
  protected long endsAt;

  /** What was left of the erase at the last suspension, or else all of it. */
  private long leftNanos;

  private long starvesUntil;
  private long suspendsAt = Die.NEVER;
  private boolean starved;

  public Erasure(Die die) {
    this.die = die;
    selected = new BlockSet();
  }

  public Erasure(Die die, Erasure other) {
    this.die = die;
    selected = new BlockSet(other.selected);
    state = other.state;
    nextEvent = other.nextEvent;
    phase = other.phase;
    totalNanos = other.totalNanos;
    afterPhaseNanos = other.afterPhaseNanos;
    endsAt = other.endsAt;
    leftNanos = other.leftNanos;
    starvesUntil = other.starvesUntil;
    suspendsAt = other.suspendsAt;
    starved = other.starved;
  }

  /** Whether an interruption would damage cells. */
  public boolean inFlight() {
    return (state == State.RUNNING || state == State.SUSPENDED) && !isEmpty();
  }

  public boolean isEmpty() {
    return selected.size() == 0;
  }

  public boolean covers(int block) {
    return selected.containsAny(block, block);
  }

  public boolean coversAny(int firstBlock, int lastBlock) {
    return selected.containsAny(firstBlock, lastBlock);
  }

  /** The first block that a cut would damage now though the erase is suspended, or -1. */
  public int suspendedBlock() {
    return state == State.SUSPENDED && !isEmpty() ? selected.get(0) : -1;
  }

  /** How long the erase has run since it started or was resumed. */
  public long busyNanos() {
    return state == State.RUNNING && !isEmpty() ? leftNanos - (endsAt - die.now) : 0;
  }

  /** Starts erasing a run of blocks with one command that takes the given time. */
  public void start(int firstBlock, int blockCount, Time time) {
    for (int i = 0; i < blockCount; i++) {
      selected.add(firstBlock + i);
    }
    countCycles();
    run(duration(time, anyFails()));
  }

  /** Whether a suspension has been asked for, and has not yet taken effect. */
  public boolean isSuspending() {
    return suspendsAt != Die.NEVER;
  }

  /** Asks for a suspension, and says whether it came so early that the erase loses its progress. */
  public boolean suspendAfter(long latencyNanos) {
    starved = die.now < starvesUntil;
    if (starved && !isEmpty()) {
      die.tally.note(Mistake.Kind.STARVED_ERASE, die.setup.geometry.blockStart(selected.get(0)));
    }
    suspendsAt = die.now + latencyNanos;
    plan();
    return starved;
  }

  /** Resumes the erase, which must then run for some time to make any progress. */
  public void resume(long leastNanos) {
    state = State.RUNNING;
    endsAt = die.now + leftNanos;
    starvesUntil = die.setup.suspendStarvation ? die.now + leastNanos : 0;
    plan();
  }

  /** The next event other than a change of phase, which does not show from outside. */
  public long nextVisibleEvent() {
    return state == State.RUNNING || state == State.WINDOW
        ? Math.min(suspendsAt, endsAt)
        : Die.NEVER;
  }

  /** Does what is due at {@link #nextEvent}. */
  public void step() {
    if (suspendsAt < endsAt - afterPhaseNanos) {
      die.tally.eraseNanos += busyNanos();
      die.tally.suspensions++;
      state = State.SUSPENDED;
      suspendsAt = Die.NEVER;
      leftNanos = starved ? leftNanos : endsAt - die.now;
      plan();
    } else if (afterPhaseNanos > 0) {
      enter(phase + 1);
    } else {
      finish();
    }
  }

  /** Stops at once, and damages the blocks if the erase had begun. */
  public void interrupt(@Nullable Outcome wanted, Dice dice, List<Supplier<String>> wounds) {
    for (int i = 0; inFlight() && i < selected.size(); i++) {
      Outcome outcome = Outcomes.choose(wanted, PHASES[phase], die.setup.faults, dice);
      wounds.add(new TornBlock(die.matrix, selected.get(i), dice).tear(PHASES[phase], outcome));
    }
    stop();
  }

  public void stop() {
    die.tally.eraseNanos += busyNanos();
    state = State.IDLE;
    selected.clear();
    starvesUntil = 0;
    suspendsAt = Die.NEVER;
    plan();
  }

  protected void plan() {
    nextEvent =
        state == State.RUNNING
            ? Math.min(suspendsAt, endsAt - afterPhaseNanos)
            : nextVisibleEvent();
    die.reschedule();
  }

  protected void countCycles() {
    for (int i = 0; i < selected.size(); i++) {
      die.matrix.blocks.erases[selected.get(i)]++;
    }
    die.tally.erases += selected.size();
  }

  /** An erase that will fail goes on trying for as long as it may. */
  protected long duration(Time time, boolean failing) {
    return failing ? time.maxNanos() : die.setup.nanos(time);
  }

  protected void run(long nanos) {
    state = State.RUNNING;
    totalNanos = nanos;
    leftNanos = nanos;
    endsAt = die.now + nanos;
    enter(isEmpty() ? PHASES.length - 1 : 0);
  }

  private void enter(int nextPhase) {
    phase = nextPhase;
    afterPhaseNanos = totalNanos / 10 * TENTHS_LEFT[phase];
    plan();
    if (!isEmpty()) {
      die.passCutPoint(PHASES[phase], die.setup.geometry.blockStart(selected.get(0)));
    }
  }

  private void finish() {
    for (int i = 0; i < selected.size(); i++) {
      die.matrix.erase(selected.get(i));
    }
    if (anyFails()) {
      die.tally.eraseNanos += busyNanos();
      state = State.FAILED;
      plan();
    } else {
      stop();
    }
  }

  protected boolean anyFails() {
    boolean any = false;
    for (int i = 0; i < selected.size(); i++) {
      any |= die.matrix.blocks.failsErase(selected.get(i));
    }
    return any;
  }
}
