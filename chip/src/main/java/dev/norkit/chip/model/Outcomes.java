package dev.norkit.chip.model;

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

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which outcomes each fault level allows at each kind of cut point. */
final class Outcomes {
  private Outcomes() {}

  static List<Outcome> at(CutPoint.Kind kind, FaultLevel level) {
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
  static Outcome choose(@Nullable Outcome wanted, CutPoint.Kind kind, FaultLevel level, Dice dice) {
    List<Outcome> possible = at(kind, level);
    return wanted != null && possible.contains(wanted)
        ? wanted
        : possible.get(dice.below(possible.size()));
  }
}
