package dev.norkit.chip.model;

import dev.norkit.chip.internal.cells.Lane;
import java.util.Objects;

/**
 * Applies a run of words in one step, wherever that provably leaves the same cells, clock, counters
 * and cut points as bus cycles would. Anywhere else it declines.
 */
final class Shortcut {
  /** Four writes for the command and one read to check. */
  private static final int CYCLES_PER_PROGRAM = 5;

  private Shortcut() {}

  /** Returns whether it read the range. */
  static boolean read(Machine machine, int address, byte[] buffer, int offset, int length) {
    if (!applies(machine, address, length) || touchesErase(machine, address, length)) {
      return false;
    }
    machine.matrix.read(
        address,
        buffer,
        offset,
        length,
        machine.pins.wordShift,
        machine.settings.cycleNanos,
        machine.now);
    int shift = machine.pins.wordShift;
    long words = ((address + length - 1) >> shift) - (address >> shift) + 1L;
    machine.tally.reads += words;
    machine.now += words * machine.settings.cycleNanos;
    return true;
  }

  /**
   * Returns how many bytes it programmed, all in one block. It may open the lane, which must be
   * closed.
   */
  static int program(
      Machine machine,
      Lane lane,
      int address,
      byte[] data,
      int offset,
      int length,
      long waitNanos) {
    Objects.checkFromIndexSize(offset, length, data.length);
    int shift = machine.pins.wordShift;
    if (!applies(machine, address, length)
        || ((address | length) & shift) != 0
        || waitNanos < machine.pins.programNanos
        || machine.watchers.want(machine.cutPoints, length >> shift)) {
      return 0;
    }
    int block = machine.settings.blockAt(address);
    if (machine.isProtected(block) || machine.eraser.covers(block)) {
      return 0;
    }
    int blockEnd = machine.settings.blockEnds[block];
    int count = Math.min(length, blockEnd - address);
    int blank = machine.matrix.cells.blankUntil(address) - address;
    if (blank == 0 || !machine.matrix.isSound(block, address, blockEnd)) {
      // The cells are shared, programmed before, weak or worn, so each one needs a look.
      count = machine.matrix.programmable(block, address, data, offset, count) & ~shift;
    } else {
      count = Math.min(count, blank);
      // Under a suspended erase, the resume would close a lane at once.
      if (machine.eraser.isEmpty()
          && !machine.watchers.want(machine.cutPoints, blockEnd - address)) {
        lane.open(machine.matrix, block, address);
        lane.follow(address, data, offset, count);
        return count;
      }
    }
    machine.matrix.cells.write(address, data, offset, count);
    account(machine, block, count >> shift, waitNanos);
    return count;
  }

  /** Adds what programming some words by bus cycles would have cost. */
  static void account(Machine machine, int block, int words, long waitNanos) {
    machine.matrix.blocks.programmed[block] += words;
    machine.tally.programmedWords += words;
    machine.tally.programNanos += words * machine.pins.programNanos;
    machine.tally.reads += words;
    machine.cutPoints += words;
    machine.now += words * (waitNanos + (long) CYCLES_PER_PROGRAM * machine.settings.cycleNanos);
  }

  private static boolean touchesErase(Machine machine, int address, int length) {
    Settings settings = machine.settings;
    return !machine.eraser.isEmpty()
        && machine.eraser.coversAny(
            settings.blockAt(address), settings.blockAt(address + length - 1));
  }

  private static boolean applies(Machine machine, int address, int length) {
    return address >= 0
        && length > 0
        && length <= machine.settings.sizeBytes - address
        && machine.isAtRest()
        && machine.watchers.trace == null;
  }
}
