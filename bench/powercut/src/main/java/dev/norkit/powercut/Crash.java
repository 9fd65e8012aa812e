package dev.norkit.powercut;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Outcome;
import dev.norkit.chip.model.Snapshot;
import dev.norkit.powercut.Report.Place;
import org.jspecify.annotations.Nullable;

/**
 * One cut, ready to be recovered from any number of times.
 *
 * @param chip the chip at the instant before the power fails
 * @param point what it was doing, or null between steps
 * @param past what led up to the cut
 * @param number the cut's number within its run
 * @param old the state before the step in flight
 * @param next the state after it
 */
record Crash<V>(
    Snapshot chip,
    @Nullable CutPoint point,
    Outcome outcome,
    long seed,
    Story past,
    Token token,
    long number,
    V old,
    V next) {

  /** A new chip as the cut leaves it, with the power back on. */
  Chip wreck() {
    Chip wreck = chip.fork();
    wreck.powerOff(outcome, seed);
    wreck.powerOn();
    return wreck;
  }

  Story story() {
    return past.then(
        () -> "POWER CUT " + where() + "\n   " + chip.fork().powerOff(outcome, seed), token);
  }

  /** The same cut as a boot of a loop, with another account of what led up to it. */
  Crash<V> retold(Story account, Token loop) {
    return new Crash<>(chip, point, outcome, seed, account, loop, number, old, next);
  }

  boolean nested() {
    return token.path().size() > 1 || token.loops() > 0;
  }

  boolean eraseSuspended() {
    return point != null && point.suspendedBlock() >= 0;
  }

  Place place() {
    if (point == null) {
      return Place.BETWEEN_OPERATIONS;
    }
    return switch (point.kind()) {
      case PROGRAM -> Place.PROGRAM;
      case ERASE_ZEROING -> Place.ERASE_ZEROING;
      case ERASE_ERASING -> Place.ERASE_ERASING;
      case ERASE_VERIFYING -> Place.ERASE_VERIFYING;
    };
  }

  private String where() {
    if (point == null) {
      return "after that had returned";
    }
    String erase = "in the erase of block " + point.block() + ", phase ";
    String where =
        switch (point.kind()) {
          case PROGRAM -> String.format("while programming the word at 0x%X", point.address());
          case ERASE_ZEROING -> erase + "1 (zeroing)";
          case ERASE_ERASING -> erase + "2 (erasing)";
          case ERASE_VERIFYING -> erase + "3 (verifying)";
        };
    return eraseSuspended()
        ? where + ", with the erase of block " + point.suspendedBlock() + " suspended"
        : where;
  }
}
