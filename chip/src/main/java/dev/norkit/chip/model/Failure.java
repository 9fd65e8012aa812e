package dev.norkit.chip.model;

/** How a worn block fails. */
public enum Failure {
  /**
   * A program leaves a bit unprogrammed. A chip that has a failure flag, such as DQ5, raises it.
   */
  PROGRAM,
  /** An erase leaves a bit at 0. A chip that has a failure flag raises it. */
  ERASE,
  /** An erase reports success, but one bit stays at 0. */
  STUCK_BIT
}
