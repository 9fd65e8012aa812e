package dev.norkit.wear;

import dev.norkit.wear.internal.run.Run;
import dev.norkit.wear.internal.run.Plan;
import dev.norkit.wear.internal.run.Plan.Goal;
import java.util.function.DoublePredicate;

/**
 * Runs scenarios and measures them. Immutable: each option gives a new lab.
 *
 * <p>By default a run goes on until its projection has settled or it has done a fixed amount of
 * simulated work. No figure but {@link Result#hostSeconds} depends on the host.
 */
public final class Lab {
  private final Plan plan;
  private final DoublePredicate monitor;

  public Lab() {
    this(new Plan(Goal.SETTLED, 0, false), done -> true);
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
    return new Lab(new Plan(plan.goal(), plan.operations(), true), monitor);
  }

  /**
   * Tells {@code monitor} many times a second, on the run's thread, about what fraction is done.
   * When it answers false, the run ends early and reports what it has.
   */
  public Lab monitor(DoublePredicate monitor) {
    return new Lab(plan, monitor);
  }

  private Lab until(Goal goal, long operations) {
    return new Lab(new Plan(goal, operations, plan.backToBack()), monitor);
  }

  /**
   * Runs a scenario on a new chip, then remounts and compares every file with what was written.
   *
   * @throws RunException if the workload does not fit, a layout fails or the contents are wrong
   */
  public Result run(Scenario scenario) {
    try (Run run = new Run(scenario.product(), plan, monitor)) {
      return new Result(scenario, run.complete());
    }
  }
}
