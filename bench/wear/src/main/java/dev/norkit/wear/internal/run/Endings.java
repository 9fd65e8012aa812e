package dev.norkit.wear.internal.run;

import dev.norkit.chip.text.Names;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.life.Alone;
import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Draws the conclusions from a trial, and says why it ended. */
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

  /**
   * What a trial so far says of a partition.
   *
   * @param whole whether this is the real product; alone, a partition has more idle time than there
   */
  static Outlook outlook(Trial trial, int partition, boolean whole) {
    Product product = trial.product();
    Trial.Failure failure = trial.failure().orElse(null);
    Demand demand = new Demand(product, partition);
    if (demand.activities().isEmpty()
        && product.only(partition).activities().stream().allMatch(Activity.Reboot.NEVER::equals)) {
      return Outlook.IDLE;
    }
    Outlook trend = trial.trend(partition, demand);
    Outlook.Method method = whole ? Outlook.Method.MEASURED : Outlook.Method.RUN_ALONE;
    double worn = trial.rating().reachedSeconds(partition);
    if (worn != Span.UNKNOWN) {
      return trend
          .notBefore(worn)
          .withWear(whole ? Span.exactly(worn) : Alone.wearOut(demand, worn), method);
    } else if (failure == null || failure.partition() != partition) {
      return trend.notBefore(trial.seconds());
    }
    double full = failure.seconds();
    if (!failure.isFull()) {
      // Past the rating, a block can fail before the count that leaves out the set-up gets there.
      return trend.notBefore(full).withWear(Span.exactly(full), method);
    }
    return trend
        .notBefore(Math.nextUp(full))
        .withFull(
            whole ? Span.exactly(full) : Alone.full(demand, full),
            method,
            Outlook.Doubt.FULL_SOMETIME);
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
