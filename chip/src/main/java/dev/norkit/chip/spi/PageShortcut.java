package dev.norkit.chip.spi;

import dev.norkit.chip.Part.Time;
import dev.norkit.chip.internal.cells.Lane;
import dev.norkit.chip.internal.cells.Matrix;

/**
 * Applies the driver's transactions for one page in one step, wherever that provably leaves the
 * same cells, clock, counters and cut points. Anywhere else it declines.
 *
 * <p>It stands for a write enable, the page program, a status read, a wait until the typical time
 * is over, another status read and, unless the driver is not verifying, a fast read.
 */
final class PageShortcut {
  private static final int STATUS_BYTES = 2;

  private final Lane lane = new Lane(this::charge);

  /** The chip that the lane is on. */
  private SpiMachine machine;

  /** What a program of some length costs. Kept for the last length, which tends to repeat. */
  private int length;

  private boolean verifies;
  private int wireBytes;
  private long programNanos;

  /** Zero if the driver's polls would not find the chip first busy and then ready. */
  private long totalNanos;

  PageShortcut(SpiMachine machine) {
    this.machine = machine;
  }

  /** Returns whether it programmed the bytes, which must lie in one page. */
  boolean program(
      SpiMachine current, int address, byte[] data, int offset, int count, boolean verify) {
    return (count == length && verify == verifies && lane.follow(address, data, offset, count))
        || begin(current, address, data, offset, count, verify);
  }

  /** Brings the chip's clock and counters up to date. To be called before any other use of it. */
  void settle() {
    lane.close();
  }

  private boolean begin(
      SpiMachine current, int address, byte[] data, int offset, int count, boolean verify) {
    settle();
    machine = current;
    if (count != length || verify != verifies) {
      price(machine.spi, count, verify);
    }
    int block = machine.spi.blockAt(address);
    if (totalNanos == 0
        || !machine.isCalm()
        || machine.erasure.covers(block)
        || machine.watchers.trace != null
        || machine.watchers.want(machine.cutPoints, 1)) {
      return false;
    }
    Matrix matrix = machine.matrix;
    int blockEnd = machine.spi.blockEnds[block];
    if (matrix.cells.blankUntil(address) >= address + count
        && matrix.isSound(block, address, blockEnd)
        && !machine.watchers.want(machine.cutPoints, blockEnd - address)) {
      lane.open(matrix, block, address);
      return lane.follow(address, data, offset, count);
    } else if (matrix.programmable(block, address, data, offset, count) < count) {
      return false;
    }
    matrix.cells.write(address, data, offset, count);
    charge(block, count);
    return true;
  }

  private void charge(int block, int bytes) {
    long programs = bytes == length ? 1 : bytes / length;
    machine.matrix.blocks.programmed[block] += bytes;
    machine.tally.programmedWords += bytes;
    machine.tally.programNanos += programs * programNanos;
    machine.tally.reads += programs * wireBytes;
    machine.cutPoints += programs;
    machine.now += programs * totalNanos;
  }

  private void price(SpiSetup spi, int count, boolean verify) {
    length = count;
    verifies = verify;
    int programBytes = (spi.large ? 5 : 4) + count;
    int readBytes = verify ? programBytes + 1 : 0;
    wireBytes = 1 + programBytes + 2 * STATUS_BYTES + readBytes;
    Time time = spi.part.programTime(count);
    programNanos = time.typicalNanos();
    boolean plain =
        spi.nanos(time) == programNanos
            && spi.wireNanos(STATUS_BYTES) < programNanos
            && spi.hertz <= spi.part.maxClockHertz();
    long wire =
        spi.wireNanos(1)
            + spi.wireNanos(programBytes)
            + spi.wireNanos(STATUS_BYTES)
            + spi.wireNanos(readBytes);
    totalNanos = plain ? wire + programNanos : 0;
  }
}
