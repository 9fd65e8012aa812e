package dev.norkit.powercut.flawed;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;

/**
 * Puts each value in the next block of a ring and erases the block behind. The flaw: it takes a
 * block that reads FF for erased, which matters only a whole turn later. The repair: it erases a
 * block before each use.
 */
public final class Ring implements Register {
  private final Flash flash;
  private final Geometry blocks;
  private final boolean repaired;
  private Slot newest = Slot.NONE;

  public Ring(Flash flash, boolean repaired) {
    this.flash = flash;
    this.blocks = flash.geometry();
    this.repaired = repaired;
    for (int block = 0; block < blocks.blockCount(); block++) {
      Slot.read(flash, blocks.blockStart(block))
          .filter(slot -> slot.sequence() > newest.sequence())
          .ifPresent(slot -> newest = slot);
    }
    // The newest slot may be weak, and so may the next block, whatever it reads as.
    flash.erase(blockOf(newest.sequence() + 1));
    write(newest.value());
  }

  @Override
  public int read() {
    return newest.value();
  }

  @Override
  public void write(int value) {
    int behind = blockOf(newest.sequence());
    newest = newest.then(value);
    int block = blockOf(newest.sequence());
    if (repaired || !Slot.blank(flash, blocks.blockStart(block), blocks.blockSize(block))) {
      flash.erase(block);
    }
    newest.program(flash, blocks.blockStart(block));
    flash.erase(behind);
  }

  private int blockOf(int sequence) {
    return sequence % blocks.blockCount();
  }
}
