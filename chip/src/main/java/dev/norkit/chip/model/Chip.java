package dev.norkit.chip.model;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.driver.Driver;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A NOR flash chip in software, on a virtual clock. The same settings and the same accesses give
 * the same bytes, times and failures on any machine. Not safe for use from several threads.
 *
 * <pre>{@code
 * Chip chip = Chip.of(Parts.named("M29W320DB"));
 * Flash flash = chip.flash();
 * }</pre>
 *
 * <p>The methods of {@link Bus} are the chip's pins. The others are the test bench around it: they
 * take no chip time, and work with the power off.
 */
public final class Chip implements Bus, FlashChip {
  /** Some 280 years, which leaves the clock room for any operation that starts before then. */
  private static final long END_OF_TIME = Long.MAX_VALUE - (Long.MAX_VALUE >> 5);

  private final Lane lane = new Lane();

  /** Up to date only when reached through {@link #machine()}. */
  private Machine machine;

  private @Nullable Driver driver;

  Chip(Machine machine) {
    this.machine = machine;
  }

  /** An erased chip with the default settings of {@link ChipBuilder}. */
  public static Chip of(Part part) {
    return builder(part).build();
  }

  public static ChipBuilder builder(Part part) {
    return new ChipBuilder(part);
  }

  @Override
  public Flash flash() {
    if (driver == null) {
      driver = Driver.open(this, part());
    }
    return driver;
  }

  @Override
  public Part part() {
    return machine.settings.part;
  }

  @Override
  public FaultLevel faults() {
    return machine.settings.faults;
  }

  @Override
  public int endurance() {
    return machine.settings.endurance;
  }

  @Override
  public Width width() {
    return machine.pins.width;
  }

  @Override
  public int read(int address) {
    int value = machine().read(address);
    if (machine.watchers.trace != null) {
      machine.watchers.trace.accept(TraceLine.read(machine, address, value));
    }
    return value;
  }

  @Override
  public void write(int address, int value) {
    Effect effect = machine().write(address, value);
    if (machine.watchers.trace != null) {
      machine.watchers.trace.accept(TraceLine.write(machine, address, value, effect));
    }
  }

  @Override
  public boolean ready() {
    return machine().ready();
  }

  @Override
  public void pin(Pin pin, Level level) {
    Pins before = machine().pins;
    machine().drive(pin, level);
    if (machine().pins.held != before.held || machine().pins.width != before.width) {
      restartDriver();
    }
    if (machine.watchers.trace != null) {
      machine.watchers.trace.accept(TraceLine.pin(machine, pin, level));
    }
  }

  @Override
  public long nanos() {
    return machine().now;
  }

  /**
   * Lets time pass, at no cost for its length.
   *
   * @throws IllegalArgumentException if it is negative, or takes the clock past 280 years
   */
  @Override
  public void waitNanos(long nanos) {
    if (nanos > END_OF_TIME - machine().now || nanos < 0) {
      throw new InputException(
          "cannot wait " + nanos + " ns; the clock runs forward, for 280 years");
    }
    machine.advance(nanos);
  }

  @Override
  public void readRun(int address, byte[] buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (!Shortcut.read(machine(), address, buffer, offset, length)) {
      Bus.super.readRun(address, buffer, offset, length);
    }
  }

  @Override
  public int programRun(int address, byte[] data, int offset, int length, long waitNanos) {
    return lane.follow(machine, address, data, offset, length, waitNanos)
        ? length
        : Shortcut.program(machine, lane, address, data, offset, length, waitNanos);
  }

  @Override
  public void waitForEvent() {
    long event = machine().nextVisibleEvent();
    machine().advance(event == Machine.NEVER ? 0 : event - machine().now);
  }

  @Override
  public void idle(long nanos) {
    long start = machine().now;
    if (driver != null && machine().outage == null) {
      driver.awaitErases(nanos);
    }
    waitNanos(nanos < 0 ? nanos : Math.max(0, nanos - (machine().now - start)));
  }

  @Override
  public boolean erasing() {
    return machine().eraser.inFlight();
  }

  @Override
  public void trace(@Nullable Consumer<String> lines) {
    machine().watchers.trace = lines;
  }

  @Override
  public Counters counters() {
    return machine().tally.read(machine());
  }

  @Override
  public long eraseCount(int block) {
    return machine().matrix.blocks.erases[block];
  }

  /** How many program operations have started: words in x16, bytes in x8. */
  public long programmedWords() {
    return machine().tally.programmedWords;
  }

  public long programmedWords(int block) {
    return machine().matrix.blocks.programmedWords[block];
  }

  @Override
  public void load(int address, byte[] bytes) {
    Objects.checkFromIndexSize(address, bytes.length, machine.settings.sizeBytes);
    machine().matrix.cells.write(address, bytes, 0, bytes.length);
    machine().matrix.weak.clear(address, address + bytes.length);
  }

  @Override
  public byte[] dump() {
    return dump(0, machine.settings.sizeBytes);
  }

  @Override
  public byte[] dump(int address, int length) {
    Objects.checkFromIndexSize(address, length, machine.settings.sizeBytes);
    byte[] bytes = new byte[length];
    machine().matrix.cells.read(address, bytes, 0, length);
    return bytes;
  }

  @Override
  public void flipBit(int address, int bit) {
    Cells cells = machine().matrix.cells;
    Objects.checkIndex(address, machine.settings.sizeBytes);
    cells.set(address, cells.get(address) ^ (1 << Objects.checkIndex(bit, 8)));
  }

  @Override
  public void failAt(int block, long cycle, Failure failure) {
    machine().matrix.blocks.plant(block, Defect.planted(machine.settings, block, cycle, failure));
  }

  @Override
  public long programmedBytes() {
    return programmedWords() * width().bytes();
  }

  @Override
  public long programmedBytes(int block) {
    return programmedWords(block) * width().bytes();
  }

  @Override
  public List<Mistake> mistakes() {
    return machine().tally.mistakes.list();
  }

  /** Protects a block against program and erase, as a device programmer would. */
  public void protect(int block) {
    machine().matrix.blocks.setProtected(block, true);
  }

  /** Unprotects all blocks, which is the only way that the real parts offer. */
  public void unprotect() {
    for (int block = 0; block < part().geometry().blockCount(); block++) {
      machine().matrix.blocks.setProtected(block, false);
    }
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
    machine().watchers.arm(number, null, machine.settings.seed);
  }

  @Override
  public void cutAt(long number, Outcome outcome, long seed) {
    machine().watchers.arm(number, outcome, seed);
  }

  @Override
  public Damage powerOff() {
    return machine().powerOff(null, machine().ownSeed());
  }

  @Override
  public Damage powerOff(Outcome outcome, long seed) {
    return machine().powerOff(outcome, seed);
  }

  @Override
  public void powerOn() {
    if (machine().outage != null) {
      machine().powerOn();
      restartDriver();
    }
  }

  @Override
  public Damage powerCycle() {
    Damage damage = powerOff();
    powerOn();
    return damage;
  }

  @Override
  public Snapshot snapshot() {
    return new Snapshot(machine().copy());
  }

  @Override
  public Chip fork() {
    return new Chip(machine().copy());
  }

  /** Goes back to a snapshot of this chip or a fork of it. Listener, trace and armed cut stay. */
  @SuppressWarnings("ReferenceEquality")
  public void restore(Snapshot snapshot) {
    Machine restored = snapshot.thaw();
    if (restored.settings != machine.settings) {
      throw new IllegalArgumentException("the snapshot is of another chip");
    }
    restored.watchers = machine().watchers;
    machine = restored;
    restartDriver();
  }

  @Override
  public void restore(ChipState snapshot) {
    if (!(snapshot instanceof Snapshot ofParallel)) {
      throw new IllegalArgumentException("the snapshot is of another chip");
    }
    restore(ofParallel);
  }

  private Machine machine() {
    lane.close(machine);
    return machine;
  }

  private void restartDriver() {
    if (driver != null) {
      driver.restart();
    }
  }
}
