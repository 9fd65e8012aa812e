package dev.norkit.chip.model;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;

/** The settings of a new {@link Chip}. */
public final class ChipBuilder {
  final Part part;
  Width width = Width.X16;
  Timing timing = Timing.TYPICAL;
  int cycleNanos;
  FaultLevel faults = FaultLevel.UNSTABLE;
  long seed = 1;
  int endurance;
  boolean wearOut;
  boolean suspendStarvation;

  ChipBuilder(Part part) {
    this.part = part;
    this.cycleNanos = part.speedGrades().get(0);
    this.endurance = part.endurance();
  }

  /** The BYTE pin at the start; x16 unless set. */
  public ChipBuilder width(Width width) {
    this.width = width;
    return this;
  }

  /** Typical unless set. */
  public ChipBuilder timing(Timing timing) {
    this.timing = timing;
    return this;
  }

  /** One of the part's bus cycle times; the fastest unless set. */
  public ChipBuilder speedGrade(int cycleNanos) {
    if (!part.speedGrades().contains(cycleNanos)) {
      throw new InputException(
          part + " has no " + cycleNanos + " ns speed grade; use one of " + part.speedGrades());
    }
    this.cycleNanos = cycleNanos;
    return this;
  }

  /** Unstable unless set. */
  public ChipBuilder faults(FaultLevel faults) {
    this.faults = faults;
    return this;
  }

  /** The source of every choice that the chip makes; 1 unless set. */
  public ChipBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  /** The erase cycles that a block is rated for; the part's unless set. */
  public ChipBuilder endurance(int cycles) {
    if (cycles < 1) {
      throw new InputException("the endurance must be at least one cycle, not " + cycles);
    }
    this.endurance = cycles;
    return this;
  }

  /**
   * Makes each block fail at a seeded count between its endurance and twice that. The distribution
   * is an assumption. Off unless set, and then blocks never fail.
   */
  public ChipBuilder wearOut(boolean on) {
    this.wearOut = on;
    return this;
  }

  /** Makes an erase lose its progress when suspended within 500 µs of a resume. Off unless set. */
  public ChipBuilder suspendStarvation(boolean on) {
    this.suspendStarvation = on;
    return this;
  }

  /** A chip that is erased, powered and ready. */
  public Chip build() {
    return new Chip(new Machine(new Settings(this), width));
  }
}
