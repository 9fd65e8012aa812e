package dev.norkit.chip.model;

import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Feature;
import dev.norkit.chip.internal.cells.Dice;

/** What the chip says about itself: autoselect codes, the CFI table and the security area. */
final class Identity {
  private static final int A0 = 1;
  private static final int A1 = 1 << 1;
  private static final int A6 = 1 << 6;
  private static final int A8 = 1 << 8;
  private static final int CONTINUATION = 0x7F;
  private static final int UNIQUE_NUMBER = 0x61;
  private static final int UNIQUE_NUMBER_WORDS = 4;

  private Identity() {}

  static int read(Machine machine, int address) {
    Decoder.Mode mode = machine.decoder.mode;
    if (machine.pins.identifying || mode == Decoder.Mode.AUTOSELECT) {
      return autoselect(machine, address);
    }
    int shift = 8 * (address & 1);
    return mode == Decoder.Mode.SECURITY_AREA
        ? serial(machine, (address >> 1) & 0x7F) >> shift
        : cfi(machine, (address >> 1) & 0xFF, shift);
  }

  private static int autoselect(Machine machine, int address) {
    Settings settings = machine.settings;
    Part part = settings.part;
    int lines = address >> 1;
    int highNoise = machine.noise() & 0xFF00;
    if ((lines & (A1 | A0)) == (A1 | A0)
        || (machine.pins.identifying && settings.quirks.idNeedsA6Low() && (lines & A6) != 0)) {
      return machine.noise();
    } else if ((lines & A1) != 0) {
      int block = settings.blockAt(settings.wrap(address));
      return highNoise | (machine.matrix.blocks.isProtected(block) ? 1 : 0);
    } else if (!part.has(Feature.CONTINUATION_ID)) {
      return (lines & A0) == 0 ? part.makerId() : part.deviceId();
    } else if ((lines & A8) == 0) {
      return highNoise | CONTINUATION;
    }
    return (lines & A0) == 0 ? highNoise | part.makerId() : part.deviceId();
  }

  /** In x8 the table ignores A-1 and gives each byte twice, but the unique number has halves. */
  private static int cfi(Machine machine, int index, int shift) {
    if (index >= UNIQUE_NUMBER && index < UNIQUE_NUMBER + UNIQUE_NUMBER_WORDS) {
      return serial(machine, index) >> shift;
    }
    int value = machine.settings.cfi.get(index);
    return value < 0 ? machine.noise() : value;
  }

  /** A word of what the factory wrote to tell this chip from all others. */
  private static int serial(Machine machine, int index) {
    return (int) Dice.hash(machine.settings.seed, -2L - index) & 0xFFFF;
  }
}
