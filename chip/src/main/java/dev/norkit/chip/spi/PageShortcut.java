package dev.norkit.chip.spi;

import dev.norkit.chip.Part.Time;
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

  /** What a program of some length costs. Kept for the last length, which tends to repeat. */
  private int length;

  private boolean verifies;
  private int wireBytes;
  private long programNanos;

  /** Zero if the driver's polls would not find the chip first busy and then ready. */
  private long totalNanos;

  /** Returns whether it programmed the bytes, which must lie in one page. */
  boolean program(
      SpiMachine machine, int address, byte[] data, int offset, int count, boolean verify) {
    if (count != length || verify != verifies) {
      price(machine.spi, count, verify);
    }
    int block = machine.spi.blockAt(address);
    if (totalNanos == 0 || !isClear(machine, block)) {
      return false;
    }
    Matrix matrix = machine.matrix;
    boolean appended =
        matrix.isSound(block, address, address + count)
            && matrix.cells.append(address, data, offset, count);
    if (!appended) {
      if (matrix.programmable(block, address, data, offset, count) < count) {
        return false;
      }
      matrix.cells.write(address, data, offset, count);
    }
    matrix.blocks.programmed[block] += count;
    machine.tally.programmedWords += count;
    machine.tally.programNanos += programNanos;
    machine.tally.reads += wireBytes;
    machine.cutPoints++;
    machine.now += totalNanos;
    return true;
  }

  private static boolean isClear(SpiMachine machine, int block) {
    return machine.isCalm()
        && !machine.erasure.covers(block)
        && machine.watchers.trace == null
        && !machine.watchers.want(machine.cutPoints, 1);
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
