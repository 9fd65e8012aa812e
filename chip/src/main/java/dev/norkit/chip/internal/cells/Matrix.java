package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Outcome;
import java.util.function.Supplier;

/** The memory array: what reading, programming and erasing do to cells, with no notion of time. */
public class Matrix {
  /** In a block whose erase was cut, one programmed byte in this many gets a weak bit. */
  private static final int SHALLOW_ODDS = 8;

  public final Setup setup;
  public final Cells cells;
  public final WeakBits weak;
  public final Blocks blocks;

  /** An erased array. Its spare cells follow the last block, and are for a subclass to use. */
  public Matrix(Setup setup, int spareBytes) {
    this.setup = setup;
    cells = new Cells(setup.sizeBytes + spareBytes);
    weak = new WeakBits(setup.seed);
    blocks = new Blocks(setup);
  }

  protected Matrix(Matrix other) {
    setup = other.setup;
    cells = new Cells(other.cells);
    weak = new WeakBits(other.weak);
    blocks = new Blocks(other.blocks);
  }

  /** A copy, given that the cells have just been {@linkplain Cells#share shared}. */
  public Matrix twin() {
    return new Matrix(this);
  }

  /** Settles how the weak bits read in a new boot. */
  public final void boot() {
    weak.boot(cells, setup.faults == FaultLevel.HARSH);
  }

  /**
   * Reads a byte at some moment. A bit that flickers keeps the value that was read, so that a later
   * program finds it as firmware last saw it.
   */
  public final int sense(int address, long nanos) {
    int value = weak.read(address, cells.get(address), nanos);
    if (!setup.capsWeakBits) {
      cells.set(address, value);
    }
    return value;
  }

  /** Reads a range as words of 2^shift bytes, which follow each other from {@code nanos} on. */
  public final void read(
      int address, byte[] buffer, int offset, int length, int shift, long wordNanos, long nanos) {
    cells.read(address, buffer, offset, length);
    if (weak.isEmpty()) {
      return;
    }
    int from = address >> shift << shift;
    int end = (((address + length - 1) >> shift) + 1) << shift;
    for (int at = weak.firstIn(from, end); at < end; at = weak.firstIn(at + 1, end)) {
      int value = sense(at, nanos + (((at - from) >> shift) + 1L) * wordNanos);
      if (at >= address && at < address + length) {
        buffer[offset + at - address] = (byte) value;
      }
    }
  }

  /** Whether a range of a block is free of protection, defects and the marks of earlier cuts. */
  public final boolean isSound(int block, int start, int end) {
    return blocks.isPlain(block) && weak.firstIn(start, end) == end;
  }

  /** How many bytes from the start of a range in one block would program with no surprise. */
  public final int programmable(int block, int address, byte[] data, int offset, int length) {
    if (blocks.isShallow(block)) {
      return 0;
    }
    int end = blocks.firstUnprogrammable(block, address, weak.firstIn(address, address + length));
    return cells.programmable(address, data, offset, end - address);
  }

  /** The address of the first solid 0 that the data would have to raise, or -1. */
  public final int firstRaised(int address, byte[] data, int offset, int length) {
    for (int i = cells.programmable(address, data, offset, length); i < length; i++) {
      if ((data[offset + i] & 0xFF & ~(cells.get(address + i) | weak.mask(address + i))) != 0) {
        return address + i;
      }
    }
    return -1;
  }

  /** Completes a program within one block, which leaves the old bytes AND the new ones. */
  public void program(int address, byte[] data) {
    programCells(setup.blockAt(address), address, data);
  }

  /** Interrupts a program within one block, and returns a description of the damage. */
  public Supplier<String> tear(int address, byte[] data, Outcome outcome, Dice dice) {
    TornRun run = new TornRun(this, i -> address + i, data, dice);
    if (outcome == Outcome.FINISHED) {
      program(address, data);
    }
    return run.tear(outcome, data.length);
  }

  /** Completes the program of one byte, whose weak bits may or may not heal. */
  public final void programByte(int address, int value) {
    int held = cells.get(address);
    cells.set(address, held & value);
    int again = weak.mask(address) & ~value;
    if (again != 0) {
      boolean lucky = setup.faults != FaultLevel.HARSH && weak.draw(address) < 0;
      weak.programAgain(address, lucky ? again : setup.capsWeakBits ? 0 : again & held);
    }
  }

  /** Completes an erase. */
  public void erase(int block) {
    int start = setup.geometry.blockStart(block);
    int end = setup.blockEnds[block];
    cells.erase(start, end);
    weak.clear(start, end);
    blocks.setErased(block);
    int stuck = blocks.stuckAddress(block);
    if (stuck >= 0) {
      cells.set(stuck, ~(1 << (stuck % 8)));
    }
  }

  /** Sets cells solidly, as no chip could. */
  public void load(int address, byte[] bytes) {
    cells.write(address, bytes, 0, bytes.length);
    weak.clear(address, address + bytes.length);
  }

  public void flipBit(int address, int bit) {
    cells.set(address, cells.get(address) ^ (1 << bit));
  }

  /** Lets a subclass damage its spare cells to match a block that held {@code old}. */
  protected void afterTornErase(int block, byte[] old, CutPoint.Kind phase, Dice dice) {}

  /** Programs cells that are erased with a block. */
  protected final void programCells(int block, int address, byte[] data) {
    int end = address + data.length;
    boolean shallow = blocks.isShallow(block);
    if (!shallow
        && weak.firstIn(address, end) == end
        && cells.programmable(address, data, 0, data.length) == data.length) {
      cells.write(address, data, 0, data.length);
      return;
    }
    for (int at = address; at < end; at++) {
      int cleared = cells.get(at) & ~data[at - address];
      programByte(at, data[at - address]);
      if (shallow) {
        Dice dice = new Dice(weak.draw(at));
        weak.add(
            at, dice.below(SHALLOW_ODDS) == 0 ? dice.oneOf(cleared) : 0, WeakBits.Stage.TURNING);
      }
    }
  }
}
