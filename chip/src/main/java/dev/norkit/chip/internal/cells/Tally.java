package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.Counters;
import dev.norkit.chip.model.Mistake;
import java.util.Arrays;
import java.util.List;

/** The running totals behind {@link Counters}. Times lack the operation in flight. */
public final class Tally {
  private static final Mistake[] NO_MISTAKES = {};

  public long reads;
  public long programmedWords;
  public long erases;
  public long suspensions;
  public long programNanos;
  public long eraseNanos;

  /** One for each kind, in the order of their first occurrence. */
  private Mistake[] mistakes = NO_MISTAKES;

  public Tally() {}

  public Tally(Tally other) {
    mistakes = other.mistakes.length == 0 ? NO_MISTAKES : other.mistakes.clone();
    reads = other.reads;
    programmedWords = other.programmedWords;
    erases = other.erases;
    suspensions = other.suspensions;
    programNanos = other.programNanos;
    eraseNanos = other.eraseNanos;
  }

  public void note(Mistake.Kind kind, int address) {
    for (int i = 0; i < mistakes.length; i++) {
      if (mistakes[i].kind() == kind) {
        mistakes[i] = new Mistake(kind, mistakes[i].count() + 1, mistakes[i].firstAddress());
        return;
      }
    }
    mistakes = Arrays.copyOf(mistakes, mistakes.length + 1);
    mistakes[mistakes.length - 1] = new Mistake(kind, 1, address);
  }

  public List<Mistake> mistakes() {
    return List.of(mistakes);
  }

  public Counters read(Die die) {
    return new Counters(
        reads,
        programmedWords,
        erases,
        suspensions,
        programNanos + die.programmingNanos(),
        eraseNanos + die.erasure().busyNanos());
  }
}
