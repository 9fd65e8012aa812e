package dev.norkit.ftl.model;

import java.util.Arrays;

/**
 * All that outlasts a boot: the flash, and what the user has been told. The contents of a volume
 * are a mask, in which each change sets bits of its own.
 */
final class World {
  static final int BLANK = 0;
  static final int MARK = 1;

  /** Added to the value of a unit that reads as that value at some boots, and blank at others. */
  static final int UNSTABLE = 1 << 14;

  final short[] units;

  /** The contents that the last mount showed, with the changes that have returned since. */
  int promised;

  /** The bits of the changes that have returned. */
  int returned;

  /** The bits of a change that was begun since the last mount, and has not returned. */
  int inFlight;

  /** How many changes have been begun. Limits on this and the next keep the search finite. */
  int changes;

  /** How many copies, openings and periodic checkpoints have been finished. */
  int chores;

  World(short[] units) {
    this.units = units;
  }

  World copy() {
    World copy = new World(units.clone());
    copy.promised = promised;
    copy.returned = returned;
    copy.inFlight = inFlight;
    copy.changes = changes;
    copy.chores = chores;
    return copy;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof World that
        && promised == that.promised
        && returned == that.returned
        && inFlight == that.inFlight
        && changes == that.changes
        && chores == that.chores
        && Arrays.equals(units, that.units);
  }

  @Override
  public int hashCode() {
    int hash = (((promised * 67 + returned) * 67 + inFlight) * 67 + changes) * 67 + chores;
    for (short unit : units) {
      hash = Integer.rotateLeft((hash + unit) * 0x9E3779B1, 13);
    }
    return hash;
  }
}
