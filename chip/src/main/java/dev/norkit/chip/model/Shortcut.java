package dev.norkit.chip.model;

/**
 * Applies a run of words in one step, wherever that provably leaves the same cells, clock, counters
 * and cut points as bus cycles would. Anywhere else it declines.
 *
 * <p>Programs tend to follow each other through blank cells. So one that does opens a
 * <em>lane</em>, in which the next are plain copies, and the clock and counters catch up when it
 * closes. Nothing else may look at the machine before {@link #closeLane}.
 */
final class Shortcut {
  /** Four writes for the command and one read to check. */
  private static final int CYCLES_PER_PROGRAM = 5;

  private static final byte[] NO_PAGE = {};

  private byte[] page = NO_PAGE;
  private int laneStart;
  private int laneNext;

  /** Zero while no lane is open. */
  private int laneEnd;

  private int laneBlock;
  private int wordShift;
  private long laneWaitNanos;

  /** Returns whether it read the range. */
  static boolean read(Machine machine, int address, byte[] buffer, int offset, int length) {
    Settings settings = machine.settings;
    if (!applies(machine, address, length)
        || machine.eraser.coversAny(
            settings.blockAt(address), settings.blockAt(address + length - 1))) {
      return false;
    }
    machine.matrix.read(address, buffer, offset, length, machine.pins.width, machine.now);
    int shift = machine.pins.wordShift;
    long words = ((address + length - 1) >> shift) - (address >> shift) + 1L;
    machine.tally.reads += words;
    machine.now += words * settings.cycleNanos;
    return true;
  }

  /** Programs all of the data if it goes on where the open lane has got to, and says if it did. */
  boolean followLane(int address, byte[] data, int offset, int length, long waitNanos) {
    if (address != laneNext
        || length > laneEnd - address
        || (length & wordShift) != 0
        || waitNanos != laneWaitNanos) {
      return false;
    }
    System.arraycopy(data, offset, page, Cells.inPage(address), length);
    laneNext = address + length;
    return true;
  }

  void closeLane(Machine machine) {
    if (laneEnd != 0) {
      laneEnd = 0;
      machine.matrix.cells.filled(laneStart, laneNext);
      account(machine, laneBlock, (laneNext - laneStart) >> wordShift, laneWaitNanos);
    }
  }

  /** Returns how many bytes it programmed, all of them in one block. */
  int program(Machine machine, int address, byte[] data, int offset, int length, long waitNanos) {
    Pins pins = machine.pins;
    if (!applies(machine, address, length)
        || ((address | length) & pins.wordShift) != 0
        || waitNanos < pins.programNanos
        || machine.watchers.want(machine.cutPoints, length >> pins.wordShift)) {
      return 0;
    }
    int block = machine.settings.blockAt(address);
    if (machine.isProtected(block) || machine.eraser.covers(block)) {
      return 0;
    }
    Cells cells = machine.matrix.cells;
    int end = Math.min(machine.settings.blockEnds[block], cells.blankUntil(address));
    if (end == address || !machine.matrix.isSound(block, address, end)) {
      return programWithCare(machine, address, data, offset, length, waitNanos);
    }
    int count = Math.min(length, end - address);
    System.arraycopy(data, offset, cells.page(address), Cells.inPage(address), count);
    // Under a suspended erase, the resume would close a lane at once.
    if (machine.eraser.isEmpty() && !machine.watchers.want(machine.cutPoints, end - address)) {
      page = cells.page(address);
      laneStart = address;
      laneNext = address + count;
      laneEnd = end;
      laneBlock = block;
      wordShift = pins.wordShift;
      laneWaitNanos = waitNanos;
    } else {
      cells.filled(address, address + count);
      account(machine, block, count >> pins.wordShift, waitNanos);
    }
    return count;
  }

  /** For cells that are shared, programmed before, weak or worn. */
  private static int programWithCare(
      Machine machine, int address, byte[] data, int offset, int length, long waitNanos) {
    int block = machine.settings.blockAt(address);
    int inBlock = Math.min(length, machine.settings.blockEnds[block] - address);
    int words =
        machine.matrix.programmable(block, address, data, offset, inBlock)
            >> machine.pins.wordShift;
    int count = words << machine.pins.wordShift;
    machine.matrix.cells.write(address, data, offset, count);
    account(machine, block, words, waitNanos);
    return count;
  }

  private static void account(Machine machine, int block, int words, long waitNanos) {
    machine.matrix.blocks.programmedWords[block] += words;
    machine.tally.programmedWords += words;
    machine.tally.programNanos += words * machine.pins.programNanos;
    machine.tally.reads += words;
    machine.cutPoints += words;
    machine.now += words * (waitNanos + (long) CYCLES_PER_PROGRAM * machine.settings.cycleNanos);
  }

  private static boolean applies(Machine machine, int address, int length) {
    return address >= 0
        && length > 0
        && length <= machine.settings.sizeBytes - address
        && machine.isAtRest()
        && machine.watchers.trace == null;
  }
}
