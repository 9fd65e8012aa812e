package dev.norkit.chip.model;

import java.util.List;

/**
 * A moment at which power can be cut: as a word, a page or a write unit starts to program, or an
 * erase enters a phase.
 *
 * @param number counts the chip's cut points from zero
 * @param address the first byte being programmed, or the start of the block being erased
 * @param block the block that holds the address; in an erase of several blocks, the first of them
 * @param suspendedBlock the block whose suspended erase a cut here damages too, or -1
 * @param outcomes what a cut can leave here at the chip's fault level
 */
public record CutPoint(
    long number, Kind kind, int address, int block, int suspendedBlock, List<Outcome> outcomes) {

  /** What the chip is doing. */
  public enum Kind {
    PROGRAM,
    /** The first 40% of an erase, which programs every bit to 0. */
    ERASE_ZEROING,
    /** The next 50%, in which bits come back to 1. */
    ERASE_ERASING,
    /** The last 10%, in which the block reads FF but is not yet deeply erased. */
    ERASE_VERIFYING
  }

  @Override
  public String toString() {
    String doing =
        switch (kind) {
          case PROGRAM -> String.format("programming 0x%X in block %d", address, block);
          case ERASE_ZEROING -> "erasing block " + block + ", phase 1 of 3";
          case ERASE_ERASING -> "erasing block " + block + ", phase 2 of 3";
          case ERASE_VERIFYING -> "erasing block " + block + ", phase 3 of 3";
        };
    String under =
        suspendedBlock < 0 ? "" : ", with the erase of block " + suspendedBlock + " suspended";
    return "cut point " + number + ": " + doing + under;
  }
}
