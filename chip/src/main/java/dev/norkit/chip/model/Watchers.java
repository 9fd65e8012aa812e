package dev.norkit.chip.model;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Those who follow a chip from outside: a listener, an armed cut and a trace. */
final class Watchers {
  @Nullable Consumer<CutPoint> listener;
  @Nullable Consumer<String> trace;
  private long armedNumber = -1;
  private @Nullable Outcome armedOutcome;
  private long armedSeed;

  void arm(long number, @Nullable Outcome outcome, long seed) {
    armedNumber = number;
    armedOutcome = outcome;
    armedSeed = seed;
  }

  /** Whether anyone needs to be told of any of {@code count} cut points. */
  boolean want(long firstNumber, int count) {
    return listener != null || (armedNumber >= firstNumber && armedNumber < firstNumber + count);
  }

  void tell(Machine machine, CutPoint point) {
    if (listener != null) {
      listener.accept(point);
    }
    if (point.number() == armedNumber) {
      armedNumber = -1;
      machine.powerOff(armedOutcome, armedSeed);
    }
  }
}
