package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.chip.model.Timing;

/** A scenario's part, and how it is wired and rated. */
public record ChipSpec(Part part, Width width, Timing timing, int endurance) {
  public ChipBuilder builder() {
    return Chip.builder(part)
        .width(width)
        .timing(timing)
        .endurance(endurance)
        .suspendStarvation(true);
  }
}
