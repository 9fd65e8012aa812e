package dev.norkit.wear.internal.run;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What is done and said when a trial is over. */
final class Endings {
  private Endings() {}

  /**
   * Takes a trial's last figures and, unless it is full, checks its files.
   *
   * @throws RunException if its layout failed for any other reason, or a file is wrong
   */
  static void finish(Trial trial, Notes notes) {
    Optional<Trial.Failure> failure = trial.failure();
    if (failure.isEmpty()) {
      trial.player().verify();
    } else if (!failure.get().isFull() && !notes.hasEnd()) {
      throw located(trial);
    }
    notes.takeAny(trial);
  }

  /** A trial's failure, with how far it had got. */
  static RunException located(Trial trial) {
    RunException failure = trial.failure().orElseThrow().cause();
    String operations = Figures.operations(trial.player().operations());
    return new RunException(
        "after " + operations + ", " + failure.getMessage(), failure.getCause());
  }

  /** What is wrong after a remount, if anything is. */
  static Optional<String> loss(Trial trial) {
    try {
      trial.player().verify();
      return Optional.empty();
    } catch (RunException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** A layout that retires failing blocks may in the end say no more than that it is full. */
  static String pastRating(Trial trial) {
    Trial.Failure failure = trial.failure().orElseThrow();
    List<String> clauses = new ArrayList<>();
    for (int partition : failure.isFull() ? trial.product().dataPartitions() : new int[0]) {
      long worn = trial.wear().wornOut(partition);
      if (worn > 0) {
        String name = Names.quote(trial.product().partitions().get(partition).name());
        clauses.add(Figures.count(worn, "block") + " of " + name + " cannot take another cycle");
      }
    }
    clauses.add(Figures.oneLine(failure.cause()));
    return String.join(", and ", clauses);
  }

  /** Joins what a partition showed in the whole product, over so long, with what it did alone. */
  static Outlook reconcile(Outlook inWhole, Outlook alone, double wholeSeconds) {
    if (inWhole.method() == Outlook.Method.MEASURED) {
      return inWhole.fullSeen() || !alone.fullSeen()
          ? inWhole
          : inWhole.withFull(
              alone.full().notBefore(wholeSeconds), inWhole.method(), inWhole.doubt());
    }
    boolean cutShort =
        alone.method() == Outlook.Method.TREND && alone.curve().last().seconds() < wholeSeconds;
    return cutShort && !alone.fullSeen() && inWhole.life().low() > alone.life().low()
        ? inWhole
        : alone.notBefore(wholeSeconds);
  }
}
