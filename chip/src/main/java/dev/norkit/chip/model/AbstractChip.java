package dev.norkit.chip.model;

import dev.norkit.chip.internal.cells.Die;
import dev.norkit.chip.internal.cells.Frozen;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@link FlashChip} that is the same for all families. It is public because compilers
 * bind method references to it. Do not extend it: its protected members are norkit's own.
 */
public abstract class AbstractChip<D extends Die> implements FlashChip {
  /** Up to date only when reached through {@link #machine()}. */
  protected D machine;

  protected AbstractChip(D machine) {
    this.machine = machine;
  }

  /** Makes the driver, if there is one yet, start afresh. */
  protected abstract void restartDriver();

  /** Lets the driver, if there is one yet, work on its queue of erases. */
  protected abstract void awaitErases(long budgetNanos);

  protected D machine() {
    return machine;
  }

  /** The die, ready for a {@link Die#twin}. */
  protected final D shared() {
    machine().matrix.cells.share();
    return machine;
  }

  @SuppressWarnings({"ReferenceEquality", "unchecked"}) // One setup means one class of die.
  protected final void goBackTo(@Nullable Die frozen) {
    if (frozen == null || frozen.setup != machine.setup) {
      throw new IllegalArgumentException("the snapshot is of another chip");
    }
    D restored = (D) frozen.twin();
    restored.watchers = machine().watchers;
    machine = restored;
    restartDriver();
  }

  @Override
  public void restore(ChipState snapshot) {
    goBackTo(snapshot instanceof Frozen<?> frozen ? frozen.die() : null);
  }

  @Override
  public FaultLevel faults() {
    return machine.setup.faults;
  }

  @Override
  public int endurance() {
    return machine.setup.endurance;
  }

  @Override
  public long nanos() {
    return machine().now;
  }

  @Override
  public void waitNanos(long nanos) {
    machine().pass(nanos);
  }

  @Override
  public void waitForEvent() {
    long event = machine().nextVisibleEvent();
    machine.advance(event == Die.NEVER ? 0 : event - machine.now);
  }

  @Override
  public void idle(long nanos) {
    long start = nanos();
    if (machine.outage == null) {
      awaitErases(nanos);
    }
    waitNanos(nanos < 0 ? nanos : Math.max(0, nanos - (nanos() - start)));
  }

  @Override
  public boolean ready() {
    return machine().ready();
  }

  @Override
  public boolean erasing() {
    return machine().erasure().inFlight();
  }

  @Override
  public void trace(@Nullable Consumer<String> lines) {
    machine().watchers.trace = lines;
  }

  @Override
  public Counters counters() {
    return machine().tally.read(machine);
  }

  @Override
  public List<Mistake> mistakes() {
    return machine().tally.mistakes();
  }

  @Override
  public long eraseCount(int block) {
    return machine().matrix.blocks.erases[block];
  }

  @Override
  public long programmedBytes() {
    return machine().tally.programmedWords;
  }

  @Override
  public long programmedBytes(int block) {
    return machine().matrix.blocks.programmed[block];
  }

  @Override
  public void load(int address, byte[] bytes) {
    Objects.checkFromIndexSize(address, bytes.length, machine.setup.sizeBytes);
    machine().matrix.load(address, bytes);
  }

  @Override
  public byte[] dump() {
    return dump(0, machine.setup.sizeBytes);
  }

  @Override
  public byte[] dump(int address, int length) {
    Objects.checkFromIndexSize(address, length, machine.setup.sizeBytes);
    byte[] bytes = new byte[length];
    machine().matrix.cells.read(address, bytes, 0, length);
    return bytes;
  }

  @Override
  public void flipBit(int address, int bit) {
    Objects.checkIndex(address, machine.setup.sizeBytes);
    machine().matrix.flipBit(address, Objects.checkIndex(bit, 8));
  }

  @Override
  public void failAt(int block, long cycle, Failure failure) {
    machine().matrix.blocks.plant(machine.setup, block, cycle, failure);
  }

  @Override
  public long cutPoints() {
    return machine().cutPoints;
  }

  @Override
  public void onCutPoint(@Nullable Consumer<CutPoint> listener) {
    machine().watchers.listener = listener;
  }

  @Override
  public void cutAt(long number) {
    machine().watchers.arm(number, null, machine.setup.seed);
  }

  @Override
  public void cutAt(long number, Outcome outcome, long seed) {
    machine().watchers.arm(number, outcome, seed);
  }

  @Override
  public Damage powerOff() {
    return machine().powerOff(null, machine.ownSeed());
  }

  @Override
  public Damage powerOff(Outcome outcome, long seed) {
    return machine().powerOff(outcome, seed);
  }

  @Override
  public void powerOn() {
    if (machine().outage != null) {
      machine.powerOn();
      restartDriver();
    }
  }

  @Override
  public Damage powerCycle() {
    Damage damage = powerOff();
    powerOn();
    return damage;
  }
}
