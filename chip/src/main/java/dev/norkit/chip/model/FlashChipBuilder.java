package dev.norkit.chip.model;

import dev.norkit.chip.InputException;

/**
 * The settings of a new chip of any family. A builder can be changed and used again. Only norkit
 * implements this.
 *
 * @param <C> the kind of chip
 */
public interface FlashChipBuilder<C extends FlashChip> {
  /** Typical unless set. */
  FlashChipBuilder<C> timing(Timing timing);

  /** Unstable unless set. */
  FlashChipBuilder<C> faults(FaultLevel faults);

  /** The source of every choice that the chip makes; 1 unless set. */
  FlashChipBuilder<C> seed(long seed);

  /** The erase cycles that a block is rated for; the part's unless set. */
  FlashChipBuilder<C> endurance(int cycles);

  /**
   * Makes each block fail at a seeded count between its endurance and twice that. The distribution
   * is an assumption. Off unless set, and then blocks never fail.
   */
  FlashChipBuilder<C> wearOut(boolean on);

  /**
   * Makes an erase lose its progress when it is suspended too soon after a resume. Unless set, it
   * is on for SPI parts, whose datasheets state that time, and off for parallel ones.
   */
  FlashChipBuilder<C> suspendStarvation(boolean on);

  /**
   * The SPI clock, on one data line. Unless set it is 40 MHz, or the part's limit if that is lower.
   *
   * @throws InputException if the part is not an SPI part, or cannot run at that clock
   */
  default FlashChipBuilder<C> spiClock(long hertz) {
    throw new InputException("only an SPI part has a clock to set");
  }

  /** A chip that is erased, powered and ready. */
  C build();
}
