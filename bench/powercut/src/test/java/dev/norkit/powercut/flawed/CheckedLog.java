package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;

/**
 * Appends values with a CRC to a block. The flaw: it trusts a last record that may be weak. The
 * repair: mount writes down what it saw, in a fresh place. Either way each boot uses up space.
 */
public final class CheckedLog implements Register {
  private final Flash flash;
  private Slot newest = Slot.NONE;
  private int end;

  public CheckedLog(Flash flash, boolean repaired) {
    this.flash = flash;
    for (int at = 0; at + Slot.BYTES <= flash.geometry().blockEnd(0); at += Slot.BYTES) {
      if (!Slot.blank(flash, at, Slot.BYTES)) {
        end = at + Slot.BYTES;
        newest = Slot.read(flash, at).orElse(newest);
      }
    }
    // The word after the last record may be half programmed and still read FF.
    flash.program(take(), new byte[2]);
    if (repaired) {
      write(newest.value());
    }
  }

  @Override
  public int read() {
    return newest.value();
  }

  @Override
  public void write(int value) {
    newest = newest.then(value);
    newest.program(flash, take());
  }

  private int take() {
    end += Slot.BYTES;
    if (end > flash.geometry().blockEnd(0)) {
      throw new IllegalStateException("the log is full");
    }
    return end - Slot.BYTES;
  }
}
