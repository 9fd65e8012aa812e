package dev.norkit.chip.model;

import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.internal.cells.Options;

/** The settings of a new {@link Chip}. */
public final class ChipBuilder implements FlashChipBuilder<Chip> {
  final Part part;
  Width width = Width.X16;
  int cycleNanos;
  final Options<Chip> options;

  ChipBuilder(Part part) {
    this.part = part;
    this.cycleNanos = part.speedGrades().get(0);
    this.options = new Options<>(part, chosen -> new Chip(new Machine(new Settings(this), width)));
  }

  /** The BYTE pin at the start; x16 unless set. */
  public ChipBuilder width(Width width) {
    this.width = width;
    return this;
  }

  @Override
  public ChipBuilder timing(Timing timing) {
    options.timing(timing);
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
    options.faults(faults);
    return this;
  }

  @Override
  public ChipBuilder seed(long seed) {
    options.seed(seed);
    return this;
  }

  @Override
  public ChipBuilder endurance(int cycles) {
    options.endurance(cycles);
    return this;
  }

  @Override
  public ChipBuilder wearOut(boolean on) {
    options.wearOut(on);
    return this;
  }

  @Override
  public ChipBuilder suspendStarvation(boolean on) {
    options.suspendStarvation(on);
    return this;
  }

  @Override
  public Chip build() {
    return options.build();
  }
}
