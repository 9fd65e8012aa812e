package dev.norkit.powercut;

import dev.norkit.chip.InputException;

/**
 * Which cuts a sweep makes.
 *
 * @param depth how many levels of recovery are cut below the workload, which is level 0
 * @param loops how many boots of a loop follow each first cut
 */
record Route(int depth, int loops, Chooser chooser) {
  interface Chooser {
    Selection choose(int level, Census census, long seed);
  }

  /** Every cut, or as many as the settings allow. */
  static Route sampled(Settings<?, ?> settings, Census workload) {
    int depth = settings.depth;
    if (settings.budget == Settings.UNLIMITED) {
      return sampled(depth, Settings.UNLIMITED, settings.cutsPerRecovery);
    }
    long nested = settings.cutsPerRecovery;
    if (nested == Settings.UNLIMITED && depth > 0) {
      // Breadth comes first: recoveries get what is left once every first cut is paid for.
      double each = (double) settings.budget / workload.total();
      nested = Math.max(1, (long) StrictMath.pow(each, 1.0 / depth));
      while (nested > 1 && family(nested, depth) > each) {
        nested--;
      }
    }
    return sampled(depth, Math.max(1, (long) (settings.budget / family(nested, depth))), nested);
  }

  private static Route sampled(int depth, long first, long nested) {
    return new Route(
        depth, 0, (level, census, seed) -> new Sample(census, level == 0 ? first : nested, seed));
  }

  /** A first cut and all the nested cuts below it. */
  private static double family(long cutsPerRecovery, int depth) {
    return depth == 0 ? 1 : 1 + cutsPerRecovery * family(cutsPerRecovery, depth - 1);
  }

  static Route looped(Settings<?, ?> settings, int boots) {
    long first = Math.max(1, settings.budget / (boots + 1));
    return new Route(0, boots, (level, census, seed) -> new Sample(census, first, seed));
  }

  static Route drawn(Cut cut) {
    return new Route(
        cut.positions().size() - 1,
        0,
        (level, census, seed) -> {
          long start = level == 0 ? census.start(census.steps() - 1) : 0;
          long position = cut.positions().get(level);
          return Selection.only(start + Math.floorMod(position, census.total() - start));
        });
  }

  static Route replayed(Token token, Census workload) {
    if (token.path().isEmpty()) {
      return sampled(0, 0, 0);
    }
    long first = token.path().get(0);
    if (first >= workload.total() || workload.fingerprint(first) != token.check()) {
      throw stale();
    }
    return new Route(
        token.path().size() - 1,
        token.loops(),
        (level, census, seed) -> {
          if (token.path().get(level) >= census.total()) {
            throw stale();
          }
          return Selection.only(token.path().get(level));
        });
  }

  private static InputException stale() {
    return new InputException(
        "the replay token is from a run that went differently;"
            + " the code, the chip or the workload has changed, so sweep again");
  }
}
