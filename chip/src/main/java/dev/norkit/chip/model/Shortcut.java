package dev.norkit.chip.model;

import dev.norkit.chip.Width;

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
    Settings settings = machine.settings;
    if (!applies(machine, address, length)
        || machine.eraser.coversAny(
            settings.blockAt(address), settings.blockAt(address + length - 1))) {
      return false;
    }
    Width width = machine.pins.width;
    machine.matrix.read(address, buffer, offset, length, width, machine.now);
    int shift = width.bytes() - 1;
    long words = ((address + length - 1) >> shift) - (address >> shift) + 1L;
    machine.tally.reads += words;
    machine.now += words * settings.cycleNanos;
    return true;
  }

  /** Returns how many bytes it programmed, all of them in one block. */
  static int program(
      Machine machine, int address, byte[] data, int offset, int length, long waitNanos) {
    Settings settings = machine.settings;
    Matrix matrix = machine.matrix;
    int shift = machine.pins.width.bytes() - 1;
    long programNanos = settings.timing.of(machine.pins.programTime(settings.part));
    if (!applies(machine, address, length)
        || ((address | length) & shift) != 0
        || waitNanos < programNanos
        || machine.watchers.want(machine.cutPoints, length >> shift)) {
      return 0;
    }
    int block = settings.blockAt(address);
    if (machine.isProtected(block) || machine.eraser.covers(block)) {
      return 0;
    }
    int count = Math.min(length, settings.geometry.blockEnd(block) - address);
    if (!matrix.blocks.isPlain(block)
        || matrix.weak.firstIn(address, address + count) < address + count
        || !matrix.cells.append(address, data, offset, count)) {
      count = matrix.programmable(block, address, data, offset, count) & ~shift;
      matrix.cells.write(address, data, offset, count);
    }
    int words = count >> shift;
    matrix.blocks.programmedWords[block] += words;
    machine.tally.programmedWords += words;
    machine.tally.programNanos += words * programNanos;
    machine.tally.reads += words;
    machine.cutPoints += words;
    machine.now += words * (waitNanos + (long) CYCLES_PER_PROGRAM * settings.cycleNanos);
    return count;
  }

  private static boolean applies(Machine machine, int address, int length) {
    return address >= 0
        && length > 0
        && length <= machine.settings.sizeBytes - address
        && machine.outage == null
        && machine.watchers.trace == null
        && machine.now >= machine.recovery.writesFrom
        && !machine.pins.held
        && !machine.pins.identifying
        && machine.decoder.isAtRest()
        && machine.ready();
  }
}
