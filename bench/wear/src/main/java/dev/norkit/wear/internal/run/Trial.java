package dev.norkit.wear.internal.run;

import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.RunException;
import dev.norkit.wear.internal.life.Demand;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Workload;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A product, or one partition of it, running on a chip of its own while it is measured. */
final class Trial implements AutoCloseable {
  /**
   * A change that could not be made.
   *
   * @param partition where, or -1 if that is not known
   * @param seconds when it was due
   */
  record Failure(RunException cause, int partition, double seconds) {
    boolean isFull() {
      return partition >= 0 && Mounts.isFull(cause.getCause());
    }
  }

  private final Product product;
  private final Meter meter;
  private final Timings timings;
  private final Cost cost;
  private final CountingFlash calls;
  private final Player player;
  private final Workload workload;
  private final Wear wear;
  private final History history;
  private final Traffic atStart;
  private final long[] readingWork;
  private final double[] busySeconds;
  private final Rating rating;
  private final boolean backToBack;
  private long changes;
  private long work;
  private @Nullable Failure failure;

  /**
   * Sets the product up.
   *
   * @throws RunException if its files do not fit
   */
  Trial(Product product, Plan plan, Meter meter, Timings timings) {
    FlashChip chip = product.chip().wearOut(plan.goal() == Plan.Goal.PAST_RATING).build();
    this.product = product;
    this.meter = meter;
    this.backToBack = plan.backToBack();
    this.timings = timings;
    this.cost = Cost.of(product.part());
    this.calls = new CountingFlash(chip.flash());
    this.player =
        new Player(product, plan.backToBack(), new Board(product, chip, () -> calls, meter::pulse));
    this.workload = player.workload();
    this.wear = new Wear(product, chip);
    this.history = new History(product, wear);
    this.rating = new Rating(product, wear);
    this.atStart = Traffic.of(product, player);
    this.readingWork = product.activities().stream().mapToLong(Activity::readingWork).toArray();
    this.busySeconds = new double[readingWork.length];
  }

  /**
   * Goes on by the schedule while {@code wanted} holds and no change fails.
   *
   * @param workLimit what the meter may show at the end
   * @param enough is asked only now and then, and so may take its time
   */
  void run(long workLimit, BooleanSupplier wanted, BooleanSupplier enough) {
    while (failure == null && meter.allows(workLimit) && wanted.getAsBoolean()) {
      Change change = workload.next();
      int activity = workload.lastActivity();
      if (play(change)) {
        timings.add(activity, player.latencyNanos());
      }
      busySeconds[activity] += player.busyNanos() / 1e9;
      boolean sampled = failure == null && history.isDue(seconds());
      if (sampled) {
        history.catchUp(seconds());
      }
      charge(readingWork[activity]);
      if (sampled && enough.getAsBoolean()) {
        return;
      }
    }
  }

  /** Does what is due at time 0, which is one operation of each activity. */
  void begin(long workLimit) {
    run(workLimit, () -> seconds() == 0 && !rating.anyReached(), () -> false);
  }

  /** Does one operation out of turn, after so much idle time, and says whether it succeeded. */
  boolean playOutOfTurn(Activity.Cursor cursor, Change change, long gapNanos) {
    boolean complete = false;
    for (long gap = gapNanos; failure == null && !complete; gap = 0) {
      cursor.next(change);
      change.gapNanos = gap;
      complete = play(change);
      charge(0);
    }
    return complete;
  }

  /** Lets background work catch up, so that it is counted with the operations that caused it. */
  void settle(long nanos) {
    try {
      if (failure == null && !backToBack) {
        player.board().idle(nanos);
      }
    } catch (RunException e) {
      fail(e);
    }
  }

  private void fail(RunException cause) {
    failure = new Failure(cause, player.board().mounts().failedPartition(), workload.lastSeconds());
  }

  private boolean play(Change change) {
    changes++;
    meter.pulse();
    try {
      return player.play(change);
    } catch (RunException e) {
      fail(e);
      return false;
    }
  }

  private void charge(long extra) {
    rating.check(player.chip().counters().erases(), workload);
    long before = work;
    work = cost.work(player.chip(), calls, changes, player.board().reboots());
    meter.charge(work - before + extra);
  }

  /** The time of use that the changes so far stand for. */
  double seconds() {
    return failure == null ? workload.seconds() : failure.seconds();
  }

  Optional<Failure> failure() {
    return Optional.ofNullable(failure);
  }

  Traffic traffic() {
    return Traffic.of(product, player).minus(atStart);
  }

  /** The average so far. */
  Duty duty() {
    Traffic traffic = traffic();
    double seconds = seconds();
    return seconds == 0
        ? Duty.NONE
        : new Duty(
            traffic.programNanos() / 1e9 / seconds,
            traffic.eraseNanos() / 1e9 / seconds,
            traffic.busReads() / seconds);
  }

  /** The share of the schedule that operations and mounts fill. Above 1 they cannot keep to it. */
  double load() {
    double load = 0;
    double seconds = seconds();
    for (int i = 0; i < busySeconds.length && seconds > 0; i++) {
      // An operation has until the next of its kind, even if the run ends sooner.
      Activity activity = product.activities().get(i);
      double period = activity.rate().periodSeconds();
      load += busySeconds[i] / (Math.ceil(seconds / period) * period);
    }
    return load;
  }

  Outlook trend(int partition, Demand demand) {
    return Outlook.byTrend(history.curve(partition), demand, player.operations());
  }

  Product product() {
    return product;
  }

  Player player() {
    return player;
  }

  Wear wear() {
    return wear;
  }

  Rating rating() {
    return rating;
  }

  @Override
  public void close() {
    player.close();
  }
}
