package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.Product;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Brings a partition's files to a later age without the writes that would come between. It does
 * only the operations that change how much is stored: appends to logs, and the overwrites that
 * split a file into pieces. Now and then it tries each other activity, to see if that still fits.
 */
final class Ageing {
  /**
   * The other activities are tried each time the files have grown by this share of their growth.
   */
  private static final double TRY_EVERY = 1.0 / 64;

  /** Those tries may write this many times as much as the growth. */
  private static final int MAX_TRY_COST = 32;

  /**
   * After its warm-up, a log goes round only so often in a life: enough to be seen at all lengths.
   */
  private static final int TURNS_IN_A_LIFE = 8;

  /** Idle time that is long enough for any background work. */
  private static final double AMPLE_GAP_NANOS = 3600e9;

  private final Trial trial;
  private final Meter meter;
  private final Timings timings;
  private final Demand demand;
  private final Change change;
  private final long gapNanos;
  private final List<Source> sources = new ArrayList<>();
  private final List<Integer> others = new ArrayList<>();
  private long appends;
  private long grownBytes;
  private long bytesAtLastTry;
  private double age;
  private double safeAge;

  /** Operations that are done out of turn, on a clock that counts only the time that is skipped. */
  private static final class Source {
    final Activity.Cursor cursor;
    final Activity.Rate rate;
    final double warmUpSeconds;
    double dueSeconds;

    Source(Activity.Cursor cursor, Activity.Rate rate, double warmUpSeconds) {
      this.cursor = cursor;
      this.rate = rate;
      this.warmUpSeconds = warmUpSeconds;
      this.dueSeconds = rate.periodSeconds();
    }
  }

  Ageing(Trial trial, Demand demand, Meter meter, Timings timings) {
    Product product = trial.product();
    this.trial = trial;
    this.demand = demand;
    this.meter = meter;
    this.timings = timings;
    this.change = new Change(product.files());
    this.gapNanos = (long) Math.min(1e9 / product.operationsPerSecond(), AMPLE_GAP_NANOS);
    for (int i = 0; i < product.activities().size(); i++) {
      Activity activity = product.activities().get(i);
      if (!activity.isUniform() || !demand.activities().contains(activity)) {
        continue;
      }
      if (activity.warmUpSeconds() > 0) {
        sources.add(new Source(cursor(i), activity.rate(), activity.warmUpSeconds()));
      } else if (!(activity instanceof Activity.Write w && w.kind() == Change.Kind.APPEND)) {
        others.add(i);
      }
    }
    SplittableRandom random = new SplittableRandom(product.seed());
    demand.room().endlessFiles().forEach(file -> sources.add(appendsTo(file, random.split())));
  }

  private Activity.Cursor cursor(int activity) {
    return trial.player().workload().cursor(activity);
  }

  /** Appends of the mean size, as a trace has no single operation to repeat. */
  private static Source appendsTo(FileSpec file, SplittableRandom random) {
    FileSpec.Growth growth = file.growth();
    long bytes = Math.max(Math.round(growth.bytesPerSecond() / growth.appendsPerSecond()), 1);
    long period = Math.max(Math.round(bytes * 1e9 / growth.bytesPerSecond()), 1);
    Activity.Rate rate = new Activity.Rate(file.partition(), period, 1, bytes);
    Activity appends = new Activity.Write(rate, Change.Kind.APPEND, file.id(), 1);
    return new Source(appends.start(random), rate, Span.UNKNOWN);
  }

  /**
   * Ages the files, unless an operation fails or the work runs out first.
   *
   * @param skippedSeconds how much time is to have been skipped in all
   * @param playedSeconds how much has really been run
   * @param lifeSeconds about how long the whole life is
   */
  boolean skipTo(double skippedSeconds, double playedSeconds, double lifeSeconds, long workLimit) {
    while (!sources.isEmpty()) {
      Source next = Collections.min(sources, Comparator.comparingDouble(s -> s.dueSeconds));
      if (next.dueSeconds > skippedSeconds) {
        break;
      }
      age = Math.max(age, playedSeconds + next.dueSeconds);
      if (!meter.allows(workLimit) || !trial.playOutOfTurn(next.cursor, change, gapNanos)) {
        return false;
      }
      appends += change.kind == Change.Kind.APPEND ? 1 : 0;
      next.dueSeconds += period(next, lifeSeconds);
      grownBytes += age > next.warmUpSeconds ? 0 : next.rate.bytes();
      if (isTimeToTry() && !tryOthers()) {
        return false;
      }
    }
    age = playedSeconds + skippedSeconds;
    return true;
  }

  private boolean isTimeToTry() {
    long grown = grownBytes - bytesAtLastTry;
    if (grown == 0 || grown < grownBytes * TRY_EVERY) {
      return false;
    }
    List<Activity> activities = trial.product().activities();
    return grown * MAX_TRY_COST
        >= others.stream().mapToLong(i -> activities.get(i).rate().bytes()).sum();
  }

  private boolean tryOthers() {
    bytesAtLastTry = grownBytes;
    for (int activity : others) {
      if (!trial.playOutOfTurn(cursor(activity), change, gapNanos)) {
        return false;
      }
      timings.add(activity, trial.player().latencyNanos());
    }
    safeAge = age;
    return true;
  }

  /**
   * Makes the worst moment of a life: each log at its longest, and then each other activity. A run
   * may be over long before the schedule brings those together. Says whether all of it fitted.
   */
  boolean survivesWorstMoment() {
    for (Source source : sources) {
      while (!source.cursor.atPeak() && meter.allows(Long.MAX_VALUE)) {
        if (!trial.playOutOfTurn(source.cursor, change, gapNanos)) {
          return false;
        }
      }
    }
    return !meter.allows(Long.MAX_VALUE) || tryOthers();
  }

  /** Lets background work catch up, as it would in the gap before an operation. */
  void settle() {
    trial.settle(gapNanos);
  }

  /** How many operations a second it does out of turn, at this age. */
  double operationsPerSecond(double lifeSeconds) {
    return sources.stream().mapToDouble(source -> 1 / period(source, lifeSeconds)).sum();
  }

  private double period(Source source, double lifeSeconds) {
    double slowdown =
        age > source.warmUpSeconds ? lifeSeconds / TURNS_IN_A_LIFE / source.warmUpSeconds : 1;
    return source.rate.periodSeconds() * Math.max(slowdown, 1);
  }

  /** How many of the operations out of turn were appends. */
  long appends() {
    return appends;
  }

  /** How old the files are. */
  double age() {
    return age;
  }

  /** The last age at which every activity is known to have fitted. */
  double safeAge() {
    return demand.activities().size() == 1 && others.isEmpty() ? age : safeAge;
  }
}
