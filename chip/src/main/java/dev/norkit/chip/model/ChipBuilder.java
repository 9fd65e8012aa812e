package dev.norkit.chip.model;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;

/** The settings of a new {@link Chip}. */
public final class ChipBuilder implements FlashChipBuilder<Chip> {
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

  @Override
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

  @Override
  public ChipBuilder faults(FaultLevel faults) {
    this.faults = faults;
    return this;
  }

  @Override
  public ChipBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  @Override
  public ChipBuilder endurance(int cycles) {
    if (cycles < 1) {
      throw new InputException("the endurance must be at least one cycle, not " + cycles);
    }
    this.endurance = cycles;
    return this;
  }

  @Override
  public ChipBuilder wearOut(boolean on) {
    this.wearOut = on;
    return this;
  }

  @Override
  public ChipBuilder suspendStarvation(boolean on) {
    this.suspendStarvation = on;
    return this;
  }

  @Override
  public Chip build() {
    return new Chip(new Machine(new Settings(this), width));
  }
}
