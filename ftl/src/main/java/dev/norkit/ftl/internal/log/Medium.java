package dev.norkit.ftl.internal.log;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import java.util.Arrays;

/** The flash, with reads that never fault and the one safe way to set a mark. */
public final class Medium {
  /** What a program is taken to cost until one has been timed. */
  private static final int FIRST_GUESS_NANOS_PER_BYTE = 5000;

  private static final byte[] ZEROS = new byte[Layout.MAX_UNIT_BYTES];

  public final Flash flash;

  private final int unit;
  private final byte[] mark;
  private long programmedBytes;
  private long programNanos;

  public Medium(Flash flash, int unit) {
    this.flash = flash;
    this.unit = unit;
    this.mark = new byte[unit];
  }

  /**
   * Reads bytes. A unit that faults is not blank, and fails any check. A read that gives only FF is
   * made twice, as that is also what a sagging supply gives.
   */
  public void read(int address, byte[] buffer, int offset, int length) {
    readOnce(address, buffer, offset, length);
    if (Marks.isBlank(buffer, offset, offset + length)) {
      readOnce(address, buffer, offset, length);
    }
  }

  /** Reads for a search, in which nothing rests on any one read. */
  void readOnce(int address, byte[] buffer, int offset, int length) {
    try {
      flash.read(address, buffer, offset, length);
    } catch (FlashException.Unreadable e) {
      int first = Math.min(length, flash.writeUnit() - address % flash.writeUnit());
      if (first == length) {
        Arrays.fill(buffer, offset, offset + length, Marks.FAULT);
      }
      for (int done = 0, count = first; first < length && done < length; done += count) {
        count = done == 0 ? first : Math.min(flash.writeUnit(), length - done);
        readOnce(address + done, buffer, offset + done, count);
      }
    } catch (IllegalStateException erasing) {
      // An earlier mount left an erase running, and the power has stayed on.
      awaitErases(0, flash.geometry().blockCount());
      flash.read(address, buffer, offset, length);
    }
  }

  /** Waits for whatever is erasing some blocks. A failure shows when they are next erased. */
  public void awaitErases(int firstBlock, int blockCount) {
    for (int block = firstBlock; block < firstBlock + blockCount; block++) {
      try {
        flash.awaitErase(block, Long.MAX_VALUE);
      } catch (FlashException.Failed | FlashException.TimedOut e) {
        // The segment has no label, so it counts as dirty.
      }
    }
  }

  public boolean isBlank(int address) {
    read(address, mark, 0, unit);
    return Marks.isBlank(mark, 0, unit);
  }

  public boolean isSet(int address) {
    read(address, mark, 0, unit);
    return Marks.isSet(mark, 0, unit);
  }

  /**
   * Programs whole units.
   *
   * @throws Failures.ProgramFailed if the cells do not take the data
   */
  public void program(int address, byte[] data, int offset, int length) {
    long start = flash.nanos();
    try {
      flash.program(address, data, offset, length);
    } catch (FlashException.Failed | FlashException.TimedOut e) {
      throw new Failures.ProgramFailed(e);
    }
    programNanos += flash.nanos() - start;
    programmedBytes += length;
  }

  /** Zeroes a unit that reads blank. A weak bit in it may fail the read-back, and does no harm. */
  public void mark(int address) {
    try {
      program(address, ZEROS, 0, unit);
    } catch (Failures.ProgramFailed e) {
      if (!isSet(address)) {
        throw e;
      }
    }
  }

  /** Sets a mark that only has to be seen at some boots. */
  public void markIfBlank(int address) {
    if (isBlank(address)) {
      mark(address);
    }
  }

  /**
   * Sets a latch for good. A try that already reads as set may be weak, and programming it again
   * would not heal it, so each attempt takes a try that reads blank.
   */
  public void latch(int address, int tries) {
    int done = address + tries * unit;
    boolean finished = !isBlank(done);
    for (int at = address; at < done; at += unit) {
      if (finished ? isSet(at) : isBlank(at)) {
        if (!finished) {
          mark(at);
          mark(done);
        }
        return;
      }
    }
    markIfBlank(finished ? address : done);
  }

  public long programmedBytes() {
    return programmedBytes;
  }

  /** The mean time that programs have taken, for pacing. */
  public long nanosPerByte() {
    return programmedBytes == 0 ? FIRST_GUESS_NANOS_PER_BYTE : programNanos / programmedBytes;
  }
}
