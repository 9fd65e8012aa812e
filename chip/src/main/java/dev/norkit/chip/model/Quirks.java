package dev.norkit.chip.model;

import dev.norkit.chip.Part;

/**
 * What a {@link Part.Dialect} stands for.
 *
 * @param dq7 where DQ7 is valid while the chip is busy
 * @param programDq2 what DQ2 shows during a program
 * @param suspendProgramTogglesDq2 whether DQ2 toggles at a word programmed under a suspended erase
 * @param restsHigh whether a toggle bit that is not toggling reads 1, rather than its last value
 * @param openWhereProtected the status bits that mean nothing in a protected block that a command
 *     named
 * @param idNeedsA6Low whether reading codes by high voltage on A9 needs A6 low
 * @param suspendsWindowAtOnce whether a suspend in the erase window is spared the usual latency
 * @param refusedProgramNanos how long a program of a protected block shows status
 * @param resetPinNanos from RESET going low during an operation until the chip is ready
 * @param resetCommandNanos from an F0 that ends an operation until the chip takes the next command
 */
record Quirks(
    Dq7 dq7,
    Dq2 programDq2,
    boolean suspendProgramTogglesDq2,
    boolean restsHigh,
    int openWhereProtected,
    boolean idNeedsA6Low,
    boolean suspendsWindowAtOnce,
    long refusedProgramNanos,
    long resetPinNanos,
    long resetCommandNanos) {

  enum Dq7 {
    ANYWHERE,
    IN_BLOCK,
    /** At the word being programmed, or in a block being erased. */
    AT_WORD
  }

  enum Dq2 {
    UNDEFINED,
    STEADY
  }

  static Quirks of(Part.Dialect dialect) {
    return switch (dialect) {
      case ST ->
          new Quirks(Dq7.ANYWHERE, Dq2.UNDEFINED, false, false, 0, false, true, 1000, 10_000, 0);
      case EARLY_ST ->
          new Quirks(Dq7.ANYWHERE, Dq2.STEADY, true, true, 0, false, false, 0, 10_000, 10_000);
      case MACRONIX ->
          new Quirks(
              Dq7.AT_WORD, Dq2.STEADY, false, false, Status.DQ2, true, true, 2000, 20_000, 0);
      case EON ->
          new Quirks(
              Dq7.IN_BLOCK,
              Dq2.STEADY,
              true,
              false,
              Status.DQ7 | Status.DQ2,
              true,
              false,
              2000,
              20_000,
              0);
    };
  }
}
