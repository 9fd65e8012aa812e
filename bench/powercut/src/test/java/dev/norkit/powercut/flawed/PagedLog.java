package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;
import java.util.Arrays;

/**
 * A log that moves between two blocks, of which a header marks the one in use. The flaw: it erases
 * the old block with the header still good, and later trusts that header. The repair: it spoils the
 * header first.
 */
public final class PagedLog implements Register {
  private static final byte[] HEADER = {'p', 'a', 'g', 'e'};
  private static final int ENTRIES = 4;

  private final Flash flash;
  private final boolean repaired;
  private int block;
  private FlaggedLog log;

  public PagedLog(Flash flash, boolean repaired) {
    this.flash = flash;
    this.repaired = repaired;
    if (inUse(0) || inUse(1)) {
      block = inUse(0) ? 0 : 1;
      log = logOf(block);
    } else {
      open(0, 0);
    }
  }

  @Override
  public int read() {
    return log.read();
  }

  @Override
  public void write(int value) {
    if (!log.full()) {
      log.write(value);
      return;
    }
    int old = block;
    open(1 - old, value);
    if (repaired) {
      flash.program(flash.geometry().blockStart(old), new byte[HEADER.length]);
    }
    flash.erase(old);
  }

  private void open(int next, int value) {
    block = next;
    flash.erase(block);
    log = logOf(block);
    log.write(value);
    flash.program(flash.geometry().blockStart(block), HEADER);
  }

  private boolean inUse(int which) {
    return Arrays.equals(flash.read(flash.geometry().blockStart(which), HEADER.length), HEADER);
  }

  /** The entries lie at the far end, where an erase can wreck them and spare the header. */
  private FlaggedLog logOf(int which) {
    int end = flash.geometry().blockEnd(which);
    return new FlaggedLog(flash, true, end - ENTRIES * FlaggedLog.ENTRY_BYTES, end);
  }
}
