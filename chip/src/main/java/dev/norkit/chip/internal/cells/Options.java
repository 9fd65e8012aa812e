package dev.norkit.chip.internal.cells;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.FlashChipBuilder;
import dev.norkit.chip.model.Timing;
import dev.norkit.chip.text.Frequencies;
import java.util.function.Function;

/** The settings that a user has chosen so far, and how to make a chip of them. */
public final class Options<C extends FlashChip> implements FlashChipBuilder<C> {
  final FlashPart part;
  Timing timing = Timing.TYPICAL;
  FaultLevel faults = FaultLevel.UNSTABLE;
  long seed = 1;
  int endurance;
  boolean wearOut;
  boolean suspendStarvation;
  private long spiHertz;
  private final Function<Options<C>, C> maker;

  public Options(FlashPart part, Function<Options<C>, C> maker) {
    this.part = part;
    this.maker = maker;
    this.endurance = part.endurance();
  }

  @Override
  public Options<C> timing(Timing timing) {
    this.timing = timing;
    return this;
  }

  @Override
  public Options<C> faults(FaultLevel faults) {
    this.faults = faults;
    return this;
  }

  @Override
  public Options<C> seed(long seed) {
    this.seed = seed;
    return this;
  }

  @Override
  public Options<C> endurance(int cycles) {
    if (cycles < 1) {
      throw new InputException("the endurance must be at least one cycle, not " + cycles);
    }
    this.endurance = cycles;
    return this;
  }

  @Override
  public Options<C> wearOut(boolean on) {
    this.wearOut = on;
    return this;
  }

  @Override
  public Options<C> suspendStarvation(boolean on) {
    this.suspendStarvation = on;
    return this;
  }

  @Override
  public FlashChipBuilder<C> spiClock(long hertz) {
    if (!(part instanceof SpiPart spi)) {
      return FlashChipBuilder.super.spiClock(hertz);
    }
    long limit = Math.max(spi.maxClockHertz(), spi.inOtherPowerMode().maxClockHertz());
    if (hertz < 1000 || hertz > limit) {
      throw new InputException(
          part.name()
              + " takes a clock from 1 kHz to "
              + Frequencies.format(limit)
              + ", not "
              + Frequencies.format(hertz));
    }
    spiHertz = hertz;
    return this;
  }

  public long spiHertz() {
    return spiHertz;
  }

  @Override
  public C build() {
    return maker.apply(this);
  }
}
