package dev.norkit.chip.model;

/** Which of the datasheet's times the chip takes. */
public enum Timing {
  TYPICAL,
  MAX
}
