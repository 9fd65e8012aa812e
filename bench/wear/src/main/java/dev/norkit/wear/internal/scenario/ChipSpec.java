package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.FlashChipBuilder;
import dev.norkit.chip.model.Timing;

/**
 * A scenario's part, and how it is wired and rated.
 *
 * @param width counts only for a parallel part
 * @param ratedCycles 0 for the part's own rating
 * @param clockHertz counts only for an SPI part; 0 for its default
 */
public record ChipSpec(
    FlashPart part, Width width, Timing timing, int ratedCycles, long clockHertz) {
  /** The erase cycles that end a block's life. */
  public int endurance() {
    return ratedCycles > 0 ? ratedCycles : part.endurance();
  }

  public ChipSpec withPart(FlashPart other) {
    return new ChipSpec(other, width, timing, ratedCycles, clockHertz);
  }

  /**
   * A builder of the blank chip.
   *
   * @throws InputException if the part cannot run at the clock
   */
  public FlashChipBuilder<?> builder() {
    FlashChipBuilder<?> builder =
        part instanceof Part parallel
            ? Chip.builder(parallel).width(width)
            : FlashChip.builder(part);
    if (clockHertz > 0 && part.family() == FlashPart.Family.SPI) {
      builder = builder.spiClock(clockHertz);
    }
    return builder.timing(timing).endurance(endurance()).suspendStarvation(true);
  }
}
