package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.internal.cells.BlockSet;
import dev.norkit.chip.internal.cells.Erasure;

/** An erase by the AMD command set: a window for more blocks, protected blocks, and chip erase. */
final class Eraser extends Erasure {
  static final long STARVATION_NANOS = 500_000;

  /** How long an erase of nothing but protected blocks shows status, its window included. */
  private static final long REFUSAL_NANOS = 100_000;

  private final Machine machine;

  /** The blocks that the command named, but that are protected. */
  private final BlockSet skipped;

  private boolean wholeChip;

  Eraser(Machine machine) {
    super(machine);
    this.machine = machine;
    skipped = new BlockSet();
  }

  Eraser(Machine machine, Eraser other) {
    super(machine, other);
    this.machine = machine;
    skipped = new BlockSet(other.skipped);
    wholeChip = other.wholeChip;
  }

  /** Whether every read gives the erase's status. */
  boolean isBusy() {
    return state != State.IDLE && state != State.SUSPENDED;
  }

  boolean skips(int block) {
    return skipped.containsAny(block, block) && !covers(block);
  }

  /** Whether DQ2 toggles in the block: it is being erased, or it is one that failed. */
  boolean marks(int block) {
    return covers(block) && (state != State.FAILED || machine.matrix.blocks.failsErase(block));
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
    if (wholeChip || isSuspending()) {
      return wholeChip ? Effect.SUSPEND_CHIP_ERASE : Effect.BUSY_ERASING;
    }
    boolean inWindow = state == State.WINDOW;
    boolean atOnce = inWindow && machine.settings.quirks.suspendsWindowAtOnce();
    boolean starved = suspendAfter(atOnce ? 0 : machine.settings.suspendNanos);
    if (inWindow) {
      begin();
      machine.advance(0);
    }
    return starved ? Effect.SUSPEND_STARVED : Effect.SUSPEND;
  }

  @Override
  public void step() {
    if (state == State.WINDOW) {
      begin();
    } else {
      super.step();
    }
  }

  @Override
  public void stop() {
    skipped.clear();
    wholeChip = false;
    super.stop();
  }

  private void begin() {
    Part part = machine.settings.part;
    countCycles();
    long nanos = 0;
    if (isEmpty()) {
      nanos = Math.max(1, REFUSAL_NANOS - (wholeChip ? 0 : part.eraseWindowNanos()));
    } else if (wholeChip) {
      nanos = duration(part.chipEraseTime(), anyFails());
    } else {
      for (int i = 0; i < selected.size(); i++) {
        int block = selected.get(i);
        nanos += duration(part.eraseTime(block), machine.matrix.blocks.failsErase(block));
      }
    }
    run(nanos);
  }
}
