package dev.norkit.ftl.model;

import java.util.List;

/** A broken guarantee, and the boots that led to it, a line for each. */
record Violation(Guarantee guarantee, int cuts, List<String> boots) {
  enum Guarantee {
    /** A change that returned is missing, or the mount refuses the volume. */
    DURABLE,
    ATOMIC,
    SETTLED
  }

  @Override
  public String toString() {
    return guarantee + " is broken by " + cuts + " cuts:\n  " + String.join("\n  ", boots);
  }
}
