package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The embedded algorithm that erases blocks. All the selected blocks go through its three phases
 * together, so an interruption damages every one of them.
 */
final class Eraser {
  private static final long STARVATION_NANOS = 500_000;

  /** How long an erase of nothing but protected blocks shows status, its window included. */
  private static final long REFUSAL_NANOS = 100_000;

  private static final CutPoint.Kind[] PHASES = {
    CutPoint.Kind.ERASE_ZEROING, CutPoint.Kind.ERASE_ERASING, CutPoint.Kind.ERASE_VERIFYING
  };

  /** The tenths of the time that are left when each phase ends. */
  private static final int[] TENTHS_LEFT = {6, 1, 0};

  enum State {
    IDLE,
    /** Waits for more blocks. */
    WINDOW,
    RUNNING,
    SUSPENDED,
    /** Shows DQ5 until F0. */
    FAILED
  }

  private final Machine machine;
  private final BlockSet selected;

  /** The blocks that the command named, but that are protected. */
  private final BlockSet skipped;

  State state = State.IDLE;
  long nextEvent = Machine.NEVER;
  private boolean wholeChip;
  private int phase;
  private long totalNanos;

  /** What will be left of the erase when this phase ends. */
  private long afterPhaseNanos;

  /** When the window or the erase ends, unless suspended. */
  private long endsAt;

  /** What was left of the erase at the last suspension, or else all of it. */
  private long leftNanos;

  private long starvesUntil;
  private long suspendsAt = Machine.NEVER;
  private boolean starved;

  Eraser(Machine machine) {
    this.machine = machine;
    selected = new BlockSet();
    skipped = new BlockSet();
  }

  Eraser(Machine machine, Eraser other) {
    this.machine = machine;
    selected = new BlockSet(other.selected);
    skipped = new BlockSet(other.skipped);
    state = other.state;
    nextEvent = other.nextEvent;
    wholeChip = other.wholeChip;
    phase = other.phase;
    totalNanos = other.totalNanos;
    afterPhaseNanos = other.afterPhaseNanos;
    endsAt = other.endsAt;
    leftNanos = other.leftNanos;
    starvesUntil = other.starvesUntil;
    suspendsAt = other.suspendsAt;
    starved = other.starved;
  }

  /** Whether every read gives the erase's status. */
  boolean isBusy() {
    return state != State.IDLE && state != State.SUSPENDED;
  }

  /** Whether an interruption would damage cells. */
  boolean inFlight() {
    return (state == State.RUNNING || state == State.SUSPENDED) && !isEmpty();
  }

  boolean isEmpty() {
    return selected.size() == 0;
  }

  boolean covers(int block) {
    return selected.containsAny(block, block);
  }

  boolean skips(int block) {
    return skipped.containsAny(block, block) && !covers(block);
  }

  boolean coversAny(int firstBlock, int lastBlock) {
    return selected.containsAny(firstBlock, lastBlock);
  }

  /** Whether DQ2 toggles in the block: it is being erased, or it is one that failed. */
  boolean marks(int block) {
    return covers(block) && (state != State.FAILED || machine.matrix.blocks.failsErase(block));
  }

  /** The first block that a cut would damage now though the erase is suspended, or -1. */
  int suspendedBlock() {
    return state == State.SUSPENDED && !isEmpty() ? selected.get(0) : -1;
  }

  /** How long the erase has run since it started or was resumed. */
  long busyNanos() {
    return state == State.RUNNING && !isEmpty() ? leftNanos - (endsAt - machine.now) : 0;
  }

  /** Starts a block erase or adds to it, and opens the window anew. */
  Effect select(int block) {
    boolean allowed = !machine.isProtected(block);
    (allowed ? selected : skipped).add(block);
    state = State.WINDOW;
    endsAt = machine.now + machine.settings.part.eraseWindowNanos();
    plan();
    machine.advance(0);
    return allowed ? Effect.ERASE_BLOCK : Effect.ERASE_PROTECTED;
  }

  void eraseChip() {
    for (int block = 0; block < machine.settings.geometry.blockCount(); block++) {
      (machine.isProtected(block) ? skipped : selected).add(block);
    }
    wholeChip = true;
    begin();
  }

  Effect suspend() {
    if (wholeChip || suspendsAt != Machine.NEVER) {
      return wholeChip ? Effect.SUSPEND_CHIP_ERASE : Effect.BUSY_ERASING;
    }
    starved = machine.now < starvesUntil;
    if (state == State.WINDOW) {
      boolean atOnce = machine.settings.quirks.suspendsWindowAtOnce();
      suspendsAt = machine.now + (atOnce ? 0 : machine.settings.suspendNanos);
      begin();
      machine.advance(0);
    } else {
      suspendsAt = machine.now + machine.settings.suspendNanos;
      plan();
    }
    return starved ? Effect.SUSPEND_STARVED : Effect.SUSPEND;
  }

  void resume() {
    state = State.RUNNING;
    endsAt = machine.now + leftNanos;
    starvesUntil = machine.settings.suspendStarvation ? machine.now + STARVATION_NANOS : 0;
    plan();
  }

  /** The next event other than a change of phase, which does not show from outside. */
  long nextVisibleEvent() {
    return state == State.RUNNING || state == State.WINDOW
        ? Math.min(suspendsAt, endsAt)
        : Machine.NEVER;
  }

  /** Does what is due at {@link #nextEvent}. */
  void step() {
    if (state == State.WINDOW) {
      begin();
    } else if (suspendsAt < endsAt - afterPhaseNanos) {
      machine.tally.eraseNanos += busyNanos();
      machine.tally.suspensions++;
      state = State.SUSPENDED;
      suspendsAt = Machine.NEVER;
      leftNanos = starved ? leftNanos : endsAt - machine.now;
      plan();
    } else if (afterPhaseNanos > 0) {
      enter(phase + 1);
    } else {
      finish();
    }
  }

  /** Stops at once, and damages the blocks if the erase had begun. */
  void interrupt(@Nullable Outcome wanted, Dice dice, List<Supplier<String>> wounds) {
    for (int i = 0; inFlight() && i < selected.size(); i++) {
      Outcome outcome = Outcomes.choose(wanted, PHASES[phase], machine.settings.faults, dice);
      wounds.add(new TornBlock(machine.matrix, selected.get(i), dice).tear(PHASES[phase], outcome));
    }
    stop();
  }

  void stop() {
    machine.tally.eraseNanos += busyNanos();
    state = State.IDLE;
    selected.clear();
    skipped.clear();
    wholeChip = false;
    starvesUntil = 0;
    suspendsAt = Machine.NEVER;
    plan();
  }

  private void plan() {
    nextEvent =
        state == State.RUNNING
            ? Math.min(suspendsAt, endsAt - afterPhaseNanos)
            : nextVisibleEvent();
    machine.reschedule();
  }

  private void begin() {
    Part part = machine.settings.part;
    long nanos = 0;
    for (int i = 0; i < selected.size(); i++) {
      machine.matrix.blocks.erases[selected.get(i)]++;
      nanos +=
          duration(
              part.eraseTime(selected.get(i)), machine.matrix.blocks.failsErase(selected.get(i)));
    }
    machine.tally.erases += selected.size();
    if (isEmpty()) {
      nanos = Math.max(1, REFUSAL_NANOS - (wholeChip ? 0 : part.eraseWindowNanos()));
    } else if (wholeChip) {
      nanos = duration(part.chipEraseTime(), anyFails());
    }
    state = State.RUNNING;
    totalNanos = nanos;
    leftNanos = nanos;
    endsAt = machine.now + nanos;
    enter(isEmpty() ? PHASES.length - 1 : 0);
  }

  /** An erase that will fail goes on trying for as long as it may. */
  private long duration(Time time, boolean failing) {
    return failing ? time.maxNanos() : machine.settings.timing.of(time);
  }

  private void enter(int nextPhase) {
    phase = nextPhase;
    afterPhaseNanos = totalNanos / 10 * TENTHS_LEFT[phase];
    plan();
    if (!isEmpty()) {
      machine.passCutPoint(PHASES[phase], machine.settings.geometry.blockStart(selected.get(0)));
    }
  }

  private void finish() {
    for (int i = 0; i < selected.size(); i++) {
      machine.matrix.erase(selected.get(i));
    }
    if (anyFails()) {
      machine.tally.eraseNanos += busyNanos();
      state = State.FAILED;
      plan();
    } else {
      stop();
    }
  }

  private boolean anyFails() {
    boolean any = false;
    for (int i = 0; i < selected.size(); i++) {
      any |= machine.matrix.blocks.failsErase(selected.get(i));
    }
    return any;
  }
}
