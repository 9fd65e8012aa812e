package dev.norkit.powercut;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.model.ChipState;
import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.model.Outcome;
import dev.norkit.powercut.Report.Place;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One cut, ready to be recovered from any number of times.
 *
 * @param chip the chip at the instant before the power fails
 * @param point what it was doing, or null between steps
 * @param scene where the code stood, as far as a witness could tell
 * @param past what led up to the cut
 * @param number the cut's number within its run
 * @param old the state before the step in flight
 * @param next the state after it
 */
record Crash<V>(
    ChipState chip,
    @Nullable CutPoint point,
    Outcome outcome,
    long seed,
    Supplier<String> scene,
    Story past,
    Token token,
    long number,
    V old,
    V next) {

  /** A new chip as the cut leaves it, with the power back on. */
  FlashChip wreck() {
    FlashChip wreck = chip.fork();
    wreck.powerOff(outcome, seed);
    wreck.powerOn();
    return wreck;
  }

  Story story() {
    return past.then(this::tell, token);
  }

  private String tell() {
    FlashChip copy = chip.fork();
    String damage = copy.powerOff(outcome, seed).toString();
    return "POWER CUT " + where(copy.part()) + "\n" + damage.indent(3) + scene.get().indent(3);
  }

  /** The same cut as a boot of a loop, with another account of what led up to it. */
  Crash<V> retold(Story account, Token loop) {
    return new Crash<>(chip, point, outcome, seed, scene, account, loop, number, old, next);
  }

  boolean nested() {
    return token.path().size() > 1 || token.loops() > 0;
  }

  boolean inErase() {
    return point != null && point.kind() != CutPoint.Kind.PROGRAM;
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

  private String where(FlashPart part) {
    if (point == null) {
      return "after that had returned";
    }
    String unit =
        switch (part.family()) {
          case PARALLEL -> "the word at";
          case SPI -> "a page from";
          case MCU -> "the write unit at";
        };
    String erase = "in the erase of block " + point.block() + ", phase ";
    String where =
        switch (point.kind()) {
          case PROGRAM -> String.format("while programming %s 0x%X", unit, point.address());
          case ERASE_ZEROING -> erase + "1 (zeroing)";
          case ERASE_ERASING -> erase + "2 (erasing)";
          case ERASE_VERIFYING -> erase + "3 (verifying)";
        };
    return eraseSuspended()
        ? where + ", with the erase of block " + point.suspendedBlock() + " suspended"
        : where;
  }
}
