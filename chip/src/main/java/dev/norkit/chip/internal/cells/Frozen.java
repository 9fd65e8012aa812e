package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.FlashChip;
import java.util.function.Function;

/** A snapshot: a die that nothing changes, and how to put a chip around a copy of it. */
public record Frozen<D extends Die>(D die, Function<D, FlashChip> thaw) implements ChipState {
  @Override
  public FlashChip fork() {
    return thaw.apply(die);
  }
}
