package dev.norkit.chip.model;

/**
 * A chip of any family at one moment, with its clock, its counters and any operation in flight. It
 * shares memory with the chip, so it costs microseconds. Immutable, and safe to use from any
 * thread. Only norkit implements this.
 */
public interface ChipState {
  /** A new chip in this state, with no listener, trace or armed cut. */
  FlashChip fork();
}
