package dev.norkit.chip.model;

import dev.norkit.chip.Part.Time;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The embedded algorithm that erases blocks.
 *
 * <p>It works on one batch at a time, through three phases. A block erase has a batch for each
 * block, in ascending order, and a chip erase has one batch of all of them.
 */
final class Eraser {
  private static final long STARVATION_NANOS = 500_000;

  /** How long an erase of nothing but protected blocks keeps the chip busy. */
  private static final long REFUSAL_NANOS = 100_000;

  private static final CutPoint.Kind[] PHASES = {
    CutPoint.Kind.ERASE_ZEROING, CutPoint.Kind.ERASE_ERASING, CutPoint.Kind.ERASE_VERIFYING
  };

  /** The tenths of a batch's time that are left when each phase ends. */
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
  private final BitSet selected;
  private final BitSet failed;
  State state = State.IDLE;
  boolean wholeChip;

  /** The batch is the selected blocks from {@code first} up to {@code end}; -1 if there is none. */
  private int first = -1;

  private int end;
  private int phase;
  private long batchNanos;

  /** When the window or the batch ends, unless suspended. */
  private long endsAt;

  /** What was left of the batch at the last suspension, or else all of it. */
  private long leftNanos;

  private long starvesUntil;
  private long suspendsAt = Machine.NEVER;
  private boolean starved;

  Eraser(Machine machine) {
    this.machine = machine;
    selected = new BitSet();
    failed = new BitSet();
  }

  Eraser(Machine machine, Eraser other) {
    this(machine);
    selected.or(other.selected);
    failed.or(other.failed);
    state = other.state;
    wholeChip = other.wholeChip;
    first = other.first;
    end = other.end;
    phase = other.phase;
    batchNanos = other.batchNanos;
    endsAt = other.endsAt;
    leftNanos = other.leftNanos;
    starvesUntil = other.starvesUntil;
    suspendsAt = other.suspendsAt;
    starved = other.starved;
  }

  /** Whether the block is part of the erase; after a failure, whether it is one that failed. */
  boolean covers(int block) {
    return (state == State.FAILED ? failed : selected).get(block);
  }

  boolean coversAny(int firstBlock, int lastBlock) {
    int block = selected.nextSetBit(firstBlock);
    return block >= 0 && block <= lastBlock;
  }

  /** The block that a cut would damage now though the erase is suspended, or -1. */
  int suspendedBlock() {
    return state == State.SUSPENDED ? first : -1;
  }

  /** Starts a block erase or adds to it, and opens the window anew. */
  Effect select(int block) {
    boolean allowed = !machine.isProtected(block);
    if (allowed) {
      selected.set(block);
    }
    state = State.WINDOW;
    endsAt = machine.now + machine.settings.part.eraseWindowNanos();
    machine.reschedule();
    machine.advance(0);
    return allowed ? Effect.ERASE_BLOCK : Effect.ERASE_PROTECTED;
  }

  void eraseChip() {
    for (int block = 0; block < machine.settings.geometry.blockCount(); block++) {
      selected.set(block, !machine.isProtected(block));
    }
    wholeChip = true;
    closeWindow();
  }

  Effect suspend() {
    if (wholeChip || suspendsAt != Machine.NEVER) {
      return wholeChip ? Effect.SUSPEND_CHIP_ERASE : Effect.BUSY_ERASING;
    }
    starved = machine.now < starvesUntil;
    if (state == State.WINDOW) {
      suspendsAt = machine.now;
      closeWindow();
      machine.advance(0);
    } else {
      suspendsAt = machine.now + machine.settings.suspendNanos;
      machine.reschedule();
    }
    return starved ? Effect.SUSPEND_STARVED : Effect.SUSPEND;
  }

  void resume() {
    state = State.RUNNING;
    endsAt = machine.now + leftNanos;
    starvesUntil = machine.settings.suspendStarvation ? machine.now + STARVATION_NANOS : 0;
    machine.reschedule();
  }

  long nextEvent() {
    if (state == State.RUNNING) {
      return Math.min(suspendsAt, phaseEndsAt());
    }
    return state == State.WINDOW ? endsAt : Machine.NEVER;
  }

  /** Does what is due at {@link #nextEvent}. */
  void step() {
    if (state == State.WINDOW) {
      closeWindow();
    } else if (suspendsAt < phaseEndsAt()) {
      state = State.SUSPENDED;
      suspendsAt = Machine.NEVER;
      leftNanos = starved ? leftNanos : endsAt - machine.now;
    } else if (phase < PHASES.length - 1) {
      enter(phase + 1);
    } else {
      finishBatch();
    }
  }

  /** Stops at once, damaging the batch. Blocks that were waiting their turn stay as they are. */
  void interrupt(@Nullable Outcome wanted, Dice dice, List<Supplier<String>> wounds) {
    for (int block = first; inBatch(block); block = selected.nextSetBit(block + 1)) {
      Outcome outcome = Outcomes.choose(wanted, PHASES[phase], machine.settings.faults, dice);
      wounds.add(new TornBlock(machine.matrix, block, dice).tear(PHASES[phase], outcome));
    }
    stop();
  }

  void stop() {
    state = State.IDLE;
    selected.clear();
    failed.clear();
    wholeChip = false;
    first = -1;
    starvesUntil = 0;
    suspendsAt = Machine.NEVER;
    machine.reschedule();
  }

  private long phaseEndsAt() {
    return endsAt - batchNanos / 10 * TENTHS_LEFT[phase];
  }

  private boolean inBatch(int block) {
    return block >= 0 && block < end;
  }

  private void closeWindow() {
    state = State.RUNNING;
    if (selected.isEmpty()) {
      phase = PHASES.length - 1;
      schedule(REFUSAL_NANOS);
      machine.reschedule();
    } else {
      startBatch(selected.nextSetBit(0));
    }
  }

  private void startBatch(int firstBlock) {
    Settings settings = machine.settings;
    first = firstBlock;
    end = wholeChip ? selected.length() : first + 1;
    boolean failing = false;
    for (int block = first; inBatch(block); block = selected.nextSetBit(block + 1)) {
      machine.matrix.blocks.erases[block]++;
      failing |= machine.matrix.blocks.failsErase(block);
    }
    Time time = wholeChip ? settings.part.chipEraseTime() : settings.part.eraseTime(first);
    schedule(failing ? time.maxNanos() : settings.timing.of(time));
    enter(0);
  }

  private void schedule(long nanos) {
    batchNanos = nanos;
    leftNanos = nanos;
    endsAt = machine.now + nanos;
  }

  private void enter(int nextPhase) {
    phase = nextPhase;
    machine.reschedule();
    machine.passCutPoint(PHASES[phase], machine.settings.geometry.blockStart(first));
  }

  private void finishBatch() {
    for (int block = first; inBatch(block); block = selected.nextSetBit(block + 1)) {
      machine.matrix.erase(block);
      failed.set(block, machine.matrix.blocks.failsErase(block));
    }
    int next = first < 0 ? -1 : selected.nextSetBit(end);
    if (next >= 0) {
      startBatch(next);
    } else if (failed.isEmpty()) {
      stop();
    } else {
      state = State.FAILED;
      first = -1;
    }
  }
}
