package dev.norkit.chip.model;

/** How badly an interrupted program or erase can end. */
public enum FaultLevel {
  /** It is done or not done. */
  CLEAN,
  /** It is partly done, but every bit reads the same each time. */
  TORN,
  /** It is partly done, and some bits are weak: they read as 0 or 1 until the block is erased. */
  UNSTABLE,
  /**
   * As unstable, but any number of bits may be weak, programming one again never heals it while it
   * reads 0, and at some boots all of them lean the same way.
   */
  HARSH
}
