package dev.norkit.powercut;

import java.util.List;

/**
 * A cut that suits any workload, for property tests.
 *
 * @param positions where the power fails in the last operation, then in each recovery in turn. Each
 *     is taken modulo the number of cuts that are possible there.
 * @param seed chooses the torn bits and how weak bits read
 */
public record Cut(List<Integer> positions, long seed) {
  public Cut {
    positions = List.copyOf(positions);
    if (positions.isEmpty() || positions.size() > PowerCuts.MAX_DEPTH + 1) {
      throw new IllegalArgumentException(
          "a cut has 1 to " + (PowerCuts.MAX_DEPTH + 1) + " positions, not " + positions.size());
    }
  }
}
