package dev.norkit.chip.model;

import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Erasure;

/** The status register, which reads return in place of data while the chip is busy. */
final class Status {
  static final int DQ7 = 0x80;
  private static final int DQ6 = 0x40;
  private static final int DQ5 = 0x20;
  private static final int DQ3 = 0x08;
  static final int DQ2 = 0x04;

  /** In a refused program, DQ7 goes back to the cell's data after this long, and DQ6 may later. */
  private static final long REFUSED_DQ7_NANOS = 1000;

  /** The current values of DQ6 and DQ2. */
  private int toggles;

  Status(long seed) {
    toggles = (int) Dice.hash(seed, -1) & (DQ6 | DQ2);
  }

  Status(Status other) {
    toggles = other.toggles;
  }

  int ofProgram(Machine machine, int address) {
    Programmer programmer = machine.programmer;
    Settings settings = machine.settings;
    Quirks quirks = settings.quirks;
    boolean atWord = address == programmer.address;
    boolean dq7Valid =
        switch (quirks.dq7()) {
          case ANYWHERE -> true;
          case IN_BLOCK -> settings.blockAt(address) == settings.blockAt(programmer.address);
          case AT_WORD -> atWord;
        };
    boolean underErase = machine.eraser.state == Erasure.State.SUSPENDED;
    boolean dq2Toggles = underErase && atWord && quirks.suspendProgramTogglesDq2();
    boolean dq2Valid = underErase ? dq2Toggles : quirks.programDq2() == Quirks.Dq2.STEADY;
    boolean refusing = programmer.state == Programmer.State.REFUSING;
    dq7Valid &= !refusing || (quirks.openWhereProtected() & DQ7) == 0;
    boolean givenUp = refusing && machine.now - programmer.startedAt >= REFUSED_DQ7_NANOS;

    int value = toggle(quirks, dq2Toggles ? DQ6 | DQ2 : DQ6);
    value |= (givenUp ? machine.matrix.cells.get(address) : ~programmer.data) & DQ7;
    value |= programmer.state == Programmer.State.FAILED ? DQ5 : 0;
    return fill(machine, value, (dq7Valid ? DQ7 : 0) | DQ6 | DQ5 | (dq2Valid ? DQ2 : 0));
  }

  int ofErase(Machine machine, int block) {
    Eraser eraser = machine.eraser;
    Quirks quirks = machine.settings.quirks;
    int value = toggle(quirks, eraser.marks(block) ? DQ6 | DQ2 : DQ6);
    value |= eraser.state == Erasure.State.FAILED ? DQ5 : 0;
    value |= eraser.state == Erasure.State.WINDOW ? 0 : DQ3;
    int defined = DQ7 | DQ6 | DQ5 | DQ3 | DQ2;
    if (eraser.skips(block)) {
      // WP comes from the M29W320D, whose sheet defines every bit for the block that it guards.
      defined &= block == machine.pins.guardedBlock ? defined : ~quirks.openWhereProtected();
    } else if (quirks.dq7() != Quirks.Dq7.ANYWHERE && !eraser.covers(block)) {
      defined &= ~DQ7;
    }
    return fill(machine, value, defined);
  }

  int ofSuspendedBlock(Machine machine) {
    return fill(machine, DQ7 | toggle(machine.settings.quirks, DQ2), DQ7 | DQ6 | DQ5 | DQ2);
  }

  /** Turns over some of the toggle bits, and returns both. */
  private int toggle(Quirks quirks, int bits) {
    toggles ^= bits;
    return quirks.restsHigh() ? toggles | ((DQ6 | DQ2) & ~bits) : toggles;
  }

  /** Puts noise in the bits that the datasheet leaves open, so that no driver can lean on them. */
  private static int fill(Machine machine, int value, int defined) {
    return (value & defined) | (machine.noise() & ~defined);
  }
}
