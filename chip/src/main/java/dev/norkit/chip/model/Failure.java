package dev.norkit.chip.model;

/** How a worn block fails. */
public enum Failure {
  /** A program ends in DQ5, with a bit left unprogrammed. */
  PROGRAM,
  /** An erase ends in DQ5, with a bit left at 0. */
  ERASE,
  /** An erase reports success, but one bit stays at 0. */
  STUCK_BIT
}
