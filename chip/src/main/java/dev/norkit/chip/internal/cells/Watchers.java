package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.CutPoint;
import dev.norkit.chip.model.Outcome;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Those who follow a chip from outside: a listener, an armed cut and a trace. */
public final class Watchers {
  public @Nullable Consumer<CutPoint> listener;
  public @Nullable Consumer<String> trace;
  private long armedNumber = -1;
  private @Nullable Outcome armedOutcome;
  private long armedSeed;

  public void arm(long number, @Nullable Outcome outcome, long seed) {
    armedNumber = number;
    armedOutcome = outcome;
    armedSeed = seed;
  }

  /** Whether anyone needs to be told of any of {@code count} cut points. */
  public boolean want(long firstNumber, int count) {
    return listener != null || (armedNumber >= firstNumber && armedNumber < firstNumber + count);
  }

  public void tell(Die die, CutPoint point) {
    if (listener != null) {
      listener.accept(point);
    }
    if (point.number() == armedNumber) {
      armedNumber = -1;
      die.powerOff(armedOutcome, armedSeed);
    }
  }
}
