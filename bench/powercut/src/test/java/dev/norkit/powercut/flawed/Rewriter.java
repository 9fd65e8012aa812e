package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;

/** Erases, then rewrites. The flaw: it does so in place. The repair: two blocks take turns. */
public final class Rewriter implements Register {
  private final Flash flash;
  private final int copies;
  private Slot newest = Slot.NONE;

  public Rewriter(Flash flash, boolean repaired) {
    this.flash = flash;
    this.copies = repaired ? 2 : 1;
    for (int block = 0; block < copies; block++) {
      Slot.read(flash, flash.geometry().blockStart(block))
          .filter(slot -> slot.sequence() > newest.sequence())
          .ifPresent(slot -> newest = slot);
    }
  }

  @Override
  public int read() {
    return newest.value();
  }

  @Override
  public void write(int value) {
    newest = newest.then(value);
    newest.replace(flash, newest.sequence() % copies);
  }
}
