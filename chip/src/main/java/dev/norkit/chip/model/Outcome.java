package dev.norkit.chip.model;

/**
 * What a power cut makes of the operation in flight. Uniform sampling would almost never draw the
 * states that break real systems, so they have names. A seed settles the details.
 */
public enum Outcome {
  /** Nothing changed. */
  UNTOUCHED,
  /** The operation completed. */
  FINISHED,
  /** Reads as before at the next boot, but some bits are weak. */
  LOOKS_UNTOUCHED,
  /** Reads as programmed, or as all FF, at the next boot, but some bits are weak. */
  LOOKS_FINISHED,
  /** All bits but one have their final value. */
  ONE_BIT_SHORT,
  /** The start of the block is zero and the rest intact. */
  HEAD_ZEROED,
  /** The start of the block, where a header would be, is intact over a zeroed tail. */
  TAIL_ZEROED,
  /** The whole block is zero. */
  ALL_ZERO,
  /** The start of the block reads FF and the rest is half erased. */
  HEAD_ERASED,
  /** Any state that the operation passes through at this point. */
  RANDOM
}
