package dev.norkit.chip.model;

import dev.norkit.chip.Width;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.internal.cells.WeakBits;

/** The memory array as a parallel bus sees it: in aligned words of one or two bytes. */
final class Words {
  private Words() {}

  /** The word as a read cycle that ends at {@code nanos} sees it. */
  static int read(Matrix matrix, int address, Width width, long nanos) {
    if (matrix.weak.isEmpty()) {
      return held(matrix, address, width);
    }
    int low = matrix.sense(address, nanos);
    return width == Width.X8 ? low : low | matrix.sense(address + 1, nanos) << 8;
  }

  /** The word with its weak bits as they lean in this boot. */
  static int held(Matrix matrix, int address, Width width) {
    return matrix.cells.word(address, width);
  }

  static int weakBits(Matrix matrix, int address, Width width) {
    WeakBits weak = matrix.weak;
    return weak.mask(address) | (width == Width.X8 ? 0 : weak.mask(address + 1) << 8);
  }

  /** Completes a program, which leaves the old word AND the new one. */
  static void program(Matrix matrix, int address, Width width, int data) {
    int cleared = held(matrix, address, width) & ~data;
    for (int lane = 0; lane < width.bytes(); lane++) {
      matrix.programByte(address + lane, data >> (8 * lane));
    }
    if (matrix.blocks.isShallow(matrix.setup.blockAt(address))) {
      Dice dice = new Dice(matrix.weak.draw(address));
      weaken(matrix, address, dice.below(4) == 0 ? dice.oneOf(cleared) : 0, WeakBits.Stage.TURNING);
    }
  }

  static void weaken(Matrix matrix, int address, int bits, WeakBits.Stage stage) {
    matrix.weak.add(address, bits & 0xFF, stage);
    matrix.weak.add(address + 1, bits >> 8, stage);
  }
}
