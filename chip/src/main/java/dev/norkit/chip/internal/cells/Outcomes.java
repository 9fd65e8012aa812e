package dev.norkit.chip.internal.cells;

import static dev.norkit.chip.model.Outcome.ALL_ZERO;
import static dev.norkit.chip.model.Outcome.FINISHED;
import static dev.norkit.chip.model.Outcome.HEAD_ERASED;
import static dev.norkit.chip.model.Outcome.HEAD_ZEROED;
import static dev.norkit.chip.model.Outcome.LOOKS_FINISHED;
import static dev.norkit.chip.model.Outcome.LOOKS_UNTOUCHED;
import static dev.norkit.chip.model.Outcome.ONE_BIT_SHORT;
import static dev.norkit.chip.model.Outcome.RANDOM;
import static dev.norkit.chip.model.Outcome.TAIL_ZEROED;
import static dev.norkit.chip.model.Outcome.UNTOUCHED;

import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Outcome;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which outcomes each fault level allows at each kind of cut point. */
public final class Outcomes {
  private Outcomes() {}

  public static List<Outcome> at(CutPoint.Kind kind, FaultLevel level) {
    return switch (level) {
      case CLEAN -> List.of(UNTOUCHED, FINISHED);
      case TORN ->
          switch (kind) {
            case PROGRAM -> List.of(UNTOUCHED, FINISHED, ONE_BIT_SHORT, RANDOM);
            case ERASE_ZEROING -> List.of(UNTOUCHED, HEAD_ZEROED, TAIL_ZEROED, ALL_ZERO, RANDOM);
            case ERASE_ERASING -> List.of(HEAD_ERASED, ONE_BIT_SHORT, RANDOM);
            case ERASE_VERIFYING -> List.of(FINISHED);
          };
      case UNSTABLE, HARSH ->
          switch (kind) {
            case PROGRAM ->
                List.of(
                    UNTOUCHED, FINISHED, LOOKS_UNTOUCHED, LOOKS_FINISHED, ONE_BIT_SHORT, RANDOM);
            case ERASE_ZEROING ->
                List.of(UNTOUCHED, LOOKS_UNTOUCHED, HEAD_ZEROED, TAIL_ZEROED, ALL_ZERO, RANDOM);
            case ERASE_ERASING -> List.of(HEAD_ERASED, ONE_BIT_SHORT, RANDOM);
            case ERASE_VERIFYING -> List.of(LOOKS_FINISHED, RANDOM);
          };
    };
  }

  /** The wanted outcome if it is possible here, and otherwise a drawn one. */
  public static Outcome choose(
      @Nullable Outcome wanted, CutPoint.Kind kind, FaultLevel level, Dice dice) {
    List<Outcome> possible = at(kind, level);
    return wanted != null && possible.contains(wanted)
        ? wanted
        : possible.get(dice.below(possible.size()));
  }

  /** A named outcome must still look as it is named at the next boot. */
  public static WeakBits.Stage stageOf(Outcome outcome) {
    return outcome == RANDOM ? WeakBits.Stage.RESTLESS : WeakBits.Stage.POSING;
  }

  /** What became of a program, as the end of a sentence. */
  public static String verdict(Outcome outcome) {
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
