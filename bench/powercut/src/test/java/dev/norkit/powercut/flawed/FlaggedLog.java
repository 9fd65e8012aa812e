package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;
import java.nio.ByteBuffer;

/**
 * Appends values to a block, each with a valid flag. The flaw: the flag goes in before the data.
 * The repair: after it.
 */
public final class FlaggedLog implements Register {
  static final int ENTRY_BYTES = 6;

  private final Flash flash;
  private final boolean repaired;
  private final int limit;
  private int end;
  private int value;

  public FlaggedLog(Flash flash, boolean repaired) {
    this(flash, repaired, 0, flash.geometry().blockEnd(0));
  }

  FlaggedLog(Flash flash, boolean repaired, int start, int limit) {
    this.flash = flash;
    this.repaired = repaired;
    this.limit = limit;
    this.end = start;
    for (int at = start; at + ENTRY_BYTES <= limit; at += ENTRY_BYTES) {
      ByteBuffer entry = ByteBuffer.wrap(flash.read(at, ENTRY_BYTES));
      if (entry.getShort(0) != -1 || entry.getInt(2) != -1) {
        end = at + ENTRY_BYTES;
      }
      if (entry.getShort(0) == 0) {
        value = entry.getInt(2);
      }
    }
  }

  boolean full() {
    return end + ENTRY_BYTES > limit;
  }

  @Override
  public int read() {
    return value;
  }

  @Override
  public void write(int next) {
    if (full()) {
      throw new IllegalStateException("the log is full");
    }
    byte[] data = ByteBuffer.allocate(4).putInt(next).array();
    if (repaired) {
      flash.program(end + 2, data);
      flash.program(end, new byte[2]);
    } else {
      flash.program(end, new byte[2]);
      flash.program(end + 2, data);
    }
    end += ENTRY_BYTES;
    value = next;
  }
}
