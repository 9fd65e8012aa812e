package dev.norkit.chip.model;

import dev.norkit.chip.internal.cells.Cells;

/**
 * Programs that follow each other through the blank cells of one sound block. They are plain
 * copies, and the clock and counters catch up when the lane closes. Nothing else may look at the
 * machine before then.
 */
final class Lane {
  private static final byte[] NO_PAGE = {};

  private byte[] page = NO_PAGE;
  private int start;
  private int next;

  /** Where the lane's part of its page ends, or zero while it is closed. */
  private int pageEnd;

  private int blockEnd;
  private int block;
  private int wordShift;
  private long waitNanos;

  /** Opens an empty lane, given that the block is sound and unwatched from the address on. */
  void open(Machine machine, int block, int address, long waitNanos) {
    this.block = block;
    this.waitNanos = waitNanos;
    blockEnd = machine.settings.blockEnds[block];
    wordShift = machine.pins.wordShift;
    start = address;
    next = address;
    enterPage(machine.matrix.cells);
  }

  /** Programs all of the data if it goes on where the lane has got to, and says if it did. */
  boolean follow(Machine machine, int address, byte[] data, int offset, int length, long wait) {
    if (address != next || (length & wordShift) != 0 || wait != waitNanos) {
      return false;
    }
    if (length <= 0 || (length > pageEnd - address && !turnPage(machine, length))) {
      return false;
    }
    System.arraycopy(data, offset, page, Cells.inPage(address), length);
    next = address + length;
    return true;
  }

  void close(Machine machine) {
    if (pageEnd != 0) {
      settle(machine);
    }
  }

  private void settle(Machine machine) {
    pageEnd = 0;
    machine.matrix.cells.filled(start, next);
    Shortcut.account(machine, block, (next - start) >> wordShift, waitNanos);
  }

  /** Goes on to the next page if this one is full, and says whether there is room there. */
  private boolean turnPage(Machine machine, int length) {
    if (pageEnd != 0 && next == pageEnd && next < blockEnd) {
      enterPage(machine.matrix.cells);
    }
    return length <= pageEnd - next;
  }

  private void enterPage(Cells cells) {
    page = cells.page(next);
    pageEnd = Math.min(blockEnd, cells.blankUntil(next));
  }
}
