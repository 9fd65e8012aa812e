package dev.norkit.powercut;

import java.util.Arrays;

/** The cuts that are possible in one run, numbered from 0 and counted by step and by stratum. */
final class Census {
  /** Cuts in erases: few, and the most destructive. */
  static final int ERASES = 0;

  /** Cuts near either end of a program call, and between steps. */
  static final int EDGES = 1;

  /** Cuts in the middle of a program call: many, and much alike. */
  static final int MIDDLES = 2;

  static final int STRATA = 3;

  private final long[] byStratum = new long[STRATA];
  private final long[] stepEnds;
  private int steps;
  private long total;

  Census(int stepCount) {
    stepEnds = new long[stepCount];
  }

  void add(int stratum, int cuts) {
    byStratum[stratum] += cuts;
    total += cuts;
  }

  void endStep() {
    stepEnds[steps++] = total;
  }

  long total() {
    return total;
  }

  long in(int stratum) {
    return byStratum[stratum];
  }

  /** How many steps have ended. */
  int steps() {
    return steps;
  }

  /** The number of a step's first cut. */
  long start(int step) {
    return step == 0 ? 0 : stepEnds[step - 1];
  }

  /** Sixteen bits that change when a cut's number no longer means the same place. */
  int fingerprint(long cut) {
    int found = Arrays.binarySearch(stepEnds, 0, steps, cut);
    int step = found >= 0 ? found + 1 : -found - 1;
    return (int) Seeds.mix(Seeds.mix(Seeds.mix(step, cut), start(step)), stepEnds[step]) & 0xFFFF;
  }
}
