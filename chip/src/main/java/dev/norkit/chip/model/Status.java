package dev.norkit.chip.model;

/** The status register, which reads return in place of data while the chip is busy. */
final class Status {
  private static final int DQ7 = 0x80;
  private static final int DQ6 = 0x40;
  private static final int DQ5 = 0x20;
  private static final int DQ3 = 0x08;
  private static final int DQ2 = 0x04;

  /** The current values of DQ6 and DQ2. */
  private int toggles;

  Status(long seed) {
    toggles = (int) Dice.hash(seed, -1) & (DQ6 | DQ2);
  }

  Status(Status other) {
    toggles = other.toggles;
  }

  int ofProgram(Machine machine) {
    toggles ^= DQ6;
    Programmer programmer = machine.programmer;
    int error = programmer.state == Programmer.State.FAILED ? DQ5 : 0;
    return fill(machine, (~programmer.data & DQ7) | (toggles & DQ6) | error, DQ7 | DQ6 | DQ5);
  }

  int ofErase(Machine machine, int block) {
    Eraser eraser = machine.eraser;
    toggles ^= eraser.covers(block) ? DQ6 | DQ2 : DQ6;
    int error = eraser.state == Eraser.State.FAILED ? DQ5 : 0;
    int timer = eraser.state == Eraser.State.WINDOW ? 0 : DQ3;
    return fill(machine, toggles | error | timer, DQ7 | DQ6 | DQ5 | DQ3 | DQ2);
  }

  int ofSuspendedBlock(Machine machine) {
    toggles ^= DQ2;
    return fill(machine, DQ7 | toggles, DQ7 | DQ6 | DQ5 | DQ2);
  }

  /** Adds noise in the bits that the datasheet leaves open, so that no driver can lean on them. */
  private static int fill(Machine machine, int value, int defined) {
    return value | (machine.noise() & ~defined);
  }
}
