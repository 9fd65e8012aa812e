package dev.norkit.chip.model;

import java.util.List;
import java.util.function.Supplier;

/** What one power cut did to the cells. {@link #toString} says it in words. */
public final class Damage {
  /** Worded only on demand, as nearly all cuts in a sweep pass and are never shown. */
  private final List<Supplier<String>> wounds;

  /** For the chip models, which give a sentence for each operation that was in flight. */
  public Damage(List<Supplier<String>> wounds) {
    this.wounds = wounds;
  }

  /** Whether no operation was in flight. */
  public boolean isEmpty() {
    return wounds.isEmpty();
  }

  @Override
  public String toString() {
    return wounds.isEmpty()
        ? "no operation was in flight"
        : String.join("; ", wounds.stream().map(Supplier::get).toList());
  }
}
