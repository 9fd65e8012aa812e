package dev.norkit.wear;

import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Plan;
import dev.norkit.wear.internal.run.Plan.Goal;
import dev.norkit.wear.internal.run.Watchdog;
import java.util.Optional;
import java.util.function.DoublePredicate;

/**
 * Runs scenarios and measures them. Immutable: each option gives a new lab.
 *
 * <p>By default a run projects the life, and goes on until more running could not change the answer
 * or it has done a fixed amount of simulated work. No figure but {@link Result#hostSeconds} depends
 * on the host.
 */
public final class Lab {
  private final Plan plan;
  private final DoublePredicate monitor;

  public Lab() {
    this(Plan.DEFAULT, done -> true);
  }

  private Lab(Plan plan, DoublePredicate monitor) {
    this.plan = plan;
    this.monitor = monitor;
  }

  /** Runs exactly this many operations. */
  public Lab operations(long count) {
    if (count < 1) {
      throw new IllegalArgumentException("a run needs at least one operation, not " + count);
    }
    return until(Goal.OPERATIONS, count);
  }

  /** Runs every operation until the first block reaches its rated cycles. */
  public Lab toWearOut() {
    return until(Goal.WEAR_OUT, 0);
  }

  /** Goes on past the rating, on a chip whose blocks fail, until a layout can write no more. */
  public Lab pastRating() {
    return until(Goal.PAST_RATING, 0);
  }

  /** Leaves out the idle time between operations. Years still follow the scenario's schedule. */
  public Lab backToBack() {
    return new Lab(plan.withNoIdleTime(), monitor);
  }

  /**
   * Scales the work that a projection may do, which by default takes up to about half a minute.
   * Less work gives a wider range, which still holds the truth.
   */
  public Lab effort(double factor) {
    if (!(factor >= 1e-4 && factor <= 1e4)) {
      throw new IllegalArgumentException("the effort must be from 0.0001 to 10,000, not " + factor);
    }
    return new Lab(plan.withEffort(factor), monitor);
  }

  /**
   * Makes it a {@linkplain Result#findings finding} if the low end of the life is shorter. A
   * projection uses all its work before it leaves that in doubt.
   */
  public Lab requireYears(double years) {
    if (!(years >= 0 && Double.isFinite(years))) {
      throw new IllegalArgumentException("the years must be 0 or more, not " + years);
    }
    return new Lab(plan.requiringYears(years), monitor);
  }

  /**
   * Makes it a finding if an operation takes longer, unless its activity has a limit of its own.
   */
  public Lab requireLatency(long nanos) {
    return new Lab(plan.requiringLatency(nanos), monitor);
  }

  /**
   * Tells {@code monitor} many times a second, from one thread at a time, about what fraction is
   * done. When it answers false, the run ends early and reports what it has.
   */
  public Lab monitor(DoublePredicate monitor) {
    return new Lab(plan, monitor);
  }

  private Lab until(Goal goal, long operations) {
    return new Lab(plan.until(goal, operations), monitor);
  }

  /**
   * Runs a scenario on a new chip, then remounts and compares every file with what was written.
   *
   * @throws RunException if the workload does not fit, a layout fails or never returns, or the
   *     contents are wrong. If the run filled a partition, the exception has a {@linkplain
   *     RunException#result result}.
   */
  public Result run(Scenario scenario) {
    Measurement run = Watchdog.run(scenario.product(), plan, monitor, Watchdog.PATIENCE);
    Result result = new Result(scenario, run);
    Optional<RunException> filled = run.course().filled();
    if (filled.isPresent()) {
      throw new RunException(filled.get(), result);
    }
    return result;
  }
}
