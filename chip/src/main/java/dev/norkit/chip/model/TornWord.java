package dev.norkit.chip.model;

import dev.norkit.chip.Width;
import java.util.function.Supplier;

/** What an interrupted program leaves in its word. */
final class TornWord {
  private TornWord() {}

  /** Does the damage, and returns its description. */
  static Supplier<String> tear(
      Matrix matrix, int address, Width width, int data, Outcome outcome, Dice dice) {
    int old = matrix.word(address, width);
    int oldWeak = matrix.weakBits(address, width);
    int clearing = old & ~oldWeak & ~data;
    int cleared = 0;
    int weak = 0;
    switch (outcome) {
      case UNTOUCHED -> {}
      case FINISHED -> matrix.program(address, width, data);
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
    if (matrix.settings.faults.compareTo(FaultLevel.UNSTABLE) < 0) {
      weak = 0;
    }
    // A word with no solid 0 had barely begun, so it has at most two weak bits.
    int zeros = ~(old & ~cleared) & width.ones();
    while (matrix.settings.faults == FaultLevel.UNSTABLE && weak != 0 && (zeros & ~(oldWeak | weak)) == 0 && Integer.bitCount(oldWeak | weak) > 2) {
      weak &= ~dice.oneOf(weak);
    }
    matrix.cells.clear(address, width, cleared);
    matrix.weaken(
        address, weak, outcome == Outcome.RANDOM ? WeakBits.Stage.RESTLESS : WeakBits.Stage.POSING);

    int left = matrix.word(address, width);
    int leftWeak = matrix.weakBits(address, width);
    return () -> {
      String hex = "%0" + 2 * width.bytes() + "X";
      return String.format(
              "the program of " + hex + " over " + hex + " at 0x%X %s: it holds " + hex,
              data,
              old,
              address,
              verdict(outcome),
              left)
          + (leftWeak == 0 ? "" : String.format(" with weak bits " + hex, leftWeak));
    };
  }

  private static String verdict(Outcome outcome) {
    return switch (outcome) {
      case UNTOUCHED -> "had not begun";
      case FINISHED -> "had finished";
      case LOOKS_UNTOUCHED -> "looks untouched";
      case LOOKS_FINISHED -> "looks finished";
      case ONE_BIT_SHORT -> "is one bit short";
      default -> "is torn";
    };
  }
}
