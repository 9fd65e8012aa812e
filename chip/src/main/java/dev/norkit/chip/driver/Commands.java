package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.FlashException;

/** The bus cycles of the AMD command set, for one pair of unlock addresses. */
final class Commands {
  /** What two reads in a row say about the chip. */
  enum Poll {
    /** The reads were data. */
    IDLE,
    BUSY,
    /** The address is in a block whose erase is suspended. */
    SUSPENDED,
    FAILED
  }

  /** Longer than any erase that a restart could find running. */
  private static final long RECOVERY_LIMIT_NANOS = 3_600_000_000_000L;

  /** The longest that any part needs to come back from a reset. */
  private static final long RESET_NANOS = 20_000;

  private static final int DQ7 = 0x80;
  private static final int DQ6 = 0x40;
  private static final int DQ5 = 0x20;
  private static final int DQ2 = 0x04;

  private final Bus bus;
  private final int unlock1;
  private final int unlock2;

  /** The unlock addresses are x16 word addresses. */
  Commands(Bus bus, int unlock1, int unlock2) {
    this.bus = bus;
    this.unlock1 = bus.width().unlockAddress(unlock1);
    this.unlock2 = bus.width().unlockAddress(unlock2);
  }

  void reset() {
    bus.write(0, 0xF0);
  }

  /** Clears DQ5. Some parts take no access for a while afterwards. */
  void clearError() {
    reset();
    bus.waitNanos(RESET_NANOS);
  }

  void queryCfi() {
    bus.write(0xAA, 0x98);
  }

  void autoselect() {
    command(0x90);
  }

  void program(int address, int word) {
    command(0xA0);
    bus.write(address, word);
  }

  void eraseBlock(int address) {
    command(0x80);
    unlock();
    bus.write(address, 0x30);
  }

  void suspend(int address) {
    bus.write(address, 0xB0);
  }

  void resume(int address) {
    bus.write(address, 0x30);
  }

  Poll poll(int address) {
    int first = bus.read(address);
    int second = bus.read(address);
    if (((first ^ second) & DQ6) == 0) {
      return ((first ^ second) & DQ2) == 0 ? Poll.IDLE : Poll.SUSPENDED;
    }
    // The second read may have been data already, so DQ5 counts only if the toggling goes on.
    return (second & DQ5) != 0 && toggles(address, DQ6) ? Poll.FAILED : Poll.BUSY;
  }

  /**
   * One read of a block under erase: DQ7 is 0 while that runs, and DQ5 is 1 in erased cells. An
   * erase that ends in this very cycle may pass for suspended, which costs only a needless resume.
   */
  boolean showsSuspended(int address) {
    return (bus.read(address) & (DQ7 | DQ5)) == DQ7;
  }

  /** The block's protection flag, which knows nothing of WP or of temporary unprotect. */
  boolean isFlaggedProtected(int blockAddress) {
    autoselect();
    // The block's first word that has A1 high and A0 low.
    int flag = bus.read(((blockAddress + 3) & ~7) | 4);
    reset();
    return (flag & 1) != 0;
  }

  /** Whether the erase that was just ordered includes the block at this address. */
  boolean isErasing(int address) {
    return toggles(address, DQ2);
  }

  /**
   * Brings the chip to reading its array from whatever state a restart of the processor left it in.
   * An erase that was running or suspended is finished, not aborted.
   */
  void recover() {
    if (!bus.ready()) {
      bus.waitNanos(RESET_NANOS);
    }
    // If the chip is waiting for the data of a program command, all ones will do no harm.
    bus.write(0, bus.width().ones());
    awaitIdle(RECOVERY_LIMIT_NANOS);
    resume(0);
    awaitIdle(RECOVERY_LIMIT_NANOS);
    reset();
    reset();
    bus.write(0, 0x90);
    bus.write(0, 0x00);
    // A part that ignored the first resume, in autoselect or unlock bypass, takes this one.
    resume(0);
    awaitIdle(RECOVERY_LIMIT_NANOS);
  }

  /** Waits for the running operation to end, and clears its error if it fails. */
  void awaitIdle(long limitNanos) {
    long start = bus.nanos();
    for (Poll poll = poll(0); poll == Poll.BUSY || poll == Poll.FAILED; poll = poll(0)) {
      long waited = bus.nanos() - start;
      if (waited > limitNanos) {
        throw new FlashException.TimedOut("the chip stays busy", 0);
      } else if (poll == Poll.FAILED) {
        clearError();
      }
      bus.waitNanos(waited / 4);
    }
  }

  private boolean toggles(int address, int bit) {
    int first = bus.read(address);
    return ((first ^ bus.read(address)) & bit) != 0;
  }

  private void command(int code) {
    unlock();
    bus.write(unlock1, code);
  }

  private void unlock() {
    bus.write(unlock1, 0xAA);
    bus.write(unlock2, 0x55);
  }
}
