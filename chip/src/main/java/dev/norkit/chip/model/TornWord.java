package dev.norkit.chip.model;

import dev.norkit.chip.Width;
import dev.norkit.chip.internal.cells.Dice;
import dev.norkit.chip.internal.cells.Matrix;
import dev.norkit.chip.internal.cells.Outcomes;
import java.util.function.Supplier;

/** What an interrupted program leaves in its word. */
final class TornWord {
  private TornWord() {}

  /** Does the damage, and returns its description. */
  static Supplier<String> tear(
      Matrix matrix, int address, Width width, int data, Outcome outcome, Dice dice) {
    int old = Words.held(matrix, address, width);
    int oldWeak = Words.weakBits(matrix, address, width);
    int clearing = old & ~oldWeak & ~data;
    int cleared = 0;
    int weak = 0;
    switch (outcome) {
      case UNTOUCHED -> {}
      case FINISHED -> Words.program(matrix, address, width, data);
      case LOOKS_UNTOUCHED -> weak = dice.someOf(clearing);
      case LOOKS_FINISHED -> {
        cleared = old & ~data;
        weak = dice.someOf(clearing);
      }
      case ONE_BIT_SHORT -> {
        int missing = dice.oneOf(clearing);
        cleared = clearing & ~missing;
        weak = dice.coin() ? missing : 0;
      }
      default -> {
        cleared = dice.bits() & clearing;
        weak = dice.someOf(clearing);
      }
    }
    if (!matrix.setup.leavesWeakBits) {
      weak = 0;
    } else if (!matrix.setup.capsWeakBits && weak != 0 && outcome != Outcome.ONE_BIT_SHORT) {
      weak = dice.below(3) == 0 ? clearing : weak;
    }
    // Under the cap, a word with no solid 0 had barely begun, and has at most two weak bits.
    int zeros = ~(old & ~cleared) & width.ones();
    while (matrix.setup.capsWeakBits
        && weak != 0
        && (zeros & ~(oldWeak | weak)) == 0
        && Integer.bitCount(oldWeak | weak) > 2) {
      weak &= ~dice.oneOf(weak);
    }
    matrix.cells.clear(address, width, cleared);
    Words.weaken(matrix, address, weak, Outcomes.stageOf(outcome));

    int left = Words.held(matrix, address, width);
    int leftWeak = Words.weakBits(matrix, address, width);
    return () -> {
      String hex = "%0" + 2 * width.bytes() + "X";
      return String.format(
              "the program of " + hex + " over " + hex + " at 0x%X %s: it holds " + hex,
              data,
              old,
              address,
              Outcomes.verdict(outcome),
              left)
          + (leftWeak == 0 ? "" : String.format(" with weak bits " + hex, leftWeak));
    };
  }
}
