package dev.norkit.chip.model;

import dev.norkit.chip.Part.Time;

/** Which of the datasheet's times the chip takes. */
public enum Timing {
  TYPICAL,
  MAX;

  long of(Time time) {
    return this == TYPICAL ? time.typicalNanos() : time.maxNanos();
  }
}
