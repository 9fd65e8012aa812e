package dev.norkit.chip.model;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Bus.Level;
import dev.norkit.chip.Bus.Pin;
import dev.norkit.chip.Flash;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.driver.Driver;
import dev.norkit.chip.internal.cells.Lane;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A parallel NOR chip in software, exact to the bus cycle. The same settings and the same accesses
 * give the same bytes, times and failures on any machine. Not safe for use from several threads.
 *
 * <pre>{@code
 * Chip chip = Chip.of(Parts.named("M29W320DB"));
 * Flash flash = chip.flash();
 * }</pre>
 *
 * <p>The methods of {@link Bus} are the chip's pins. The others are the test bench around it: they
 * take no chip time, and work with the power off.
 */
public final class Chip extends AbstractChip<Machine> implements Bus {
  private final Lane lane = new Lane(this::chargeLane);

  /** How long the driver waits for each word of the lane. */
  private long laneWaitNanos;

  private @Nullable Driver driver;

  Chip(Machine machine) {
    super(machine);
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
  public void readRun(int address, byte[] buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (!Shortcut.read(machine(), address, buffer, offset, length)) {
      Bus.super.readRun(address, buffer, offset, length);
    }
  }

  @Override
  public int programRun(int address, byte[] data, int offset, int length, long waitNanos) {
    if (waitNanos == laneWaitNanos
        && (length & machine.pins.wordShift) == 0
        && lane.follow(address, data, offset, length)) {
      return length;
    }
    lane.close();
    laneWaitNanos = waitNanos;
    return Shortcut.program(machine, lane, address, data, offset, length, waitNanos);
  }

  /** How many program operations have started: words in x16, bytes in x8. */
  public long programmedWords() {
    return machine().tally.programmedWords;
  }

  public long programmedWords(int block) {
    return machine().matrix.blocks.programmed[block];
  }

  @Override
  public long programmedBytes() {
    return programmedWords() * width().bytes();
  }

  @Override
  public long programmedBytes(int block) {
    return programmedWords(block) * width().bytes();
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
  public Snapshot snapshot() {
    return new Snapshot(shared().twin());
  }

  @Override
  public Chip fork() {
    return new Chip(shared().twin());
  }

  /** Goes back to a snapshot of this chip or a fork of it. Listener, trace and armed cut stay. */
  public void restore(Snapshot snapshot) {
    goBackTo(snapshot.frozen);
  }

  @Override
  public void restore(ChipState snapshot) {
    goBackTo(snapshot instanceof Snapshot ofParallel ? ofParallel.frozen : null);
  }

  @Override
  protected Machine machine() {
    lane.close();
    return machine;
  }

  @Override
  protected void restartDriver() {
    if (driver != null) {
      driver.restart();
    }
  }

  @Override
  protected void awaitErases(long budgetNanos) {
    if (driver != null) {
      driver.awaitErases(budgetNanos);
    }
  }

  private void chargeLane(int block, int bytes) {
    Shortcut.account(machine, block, bytes >> machine.pins.wordShift, laneWaitNanos);
  }
}
