package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;

/** What the chip says about itself in autoselect. */
final class Identity {
  private Identity() {}

  static int autoselect(Machine machine, int address) {
    Part part = machine.settings.part;
    int word = address >> 1;
    boolean continuation = part.has(Feature.CONTINUATION_ID) && (word & 0x100) == 0;
    return switch (word & 3) {
      case 0 -> continuation ? 0x7F : part.makerId();
      case 1 -> continuation ? 0x7F : part.deviceId();
      case 2 ->
          machine.matrix.blocks.isProtected(
                  machine.settings.blockAt(machine.settings.wrap(address)))
              ? 1
              : 0;
      default -> machine.noise();
    };
  }
}
