package dev.norkit.wear;

import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.run.Player;

/**
 * A scenario running on a chip, one operation at a time. A step makes no garbage of its own. Close
 * it to let go of trace files.
 */
public final class Simulation implements AutoCloseable {
  private final Player player;

  /**
   * Formats a new chip and writes the files that precede the run.
   *
   * @param backToBack whether to leave out the idle time between operations
   * @throws RunException if the files do not fit
   */
  public Simulation(Scenario scenario, boolean backToBack) {
    this.player = new Player(scenario.product(), backToBack);
  }

  /**
   * Runs the next operation, after the idle time and the reboots that come before it.
   *
   * @return its latency in nanoseconds of chip time, with any wait for background work that
   *     overstayed the idle time
   * @throws RunException if a partition is full or its layout fails
   */
  public long step() {
    return player.step();
  }

  /**
   * Cuts power, mounts, and compares every file with what was written. A change that failed may be
   * there or not.
   *
   * @throws RunException naming the first difference
   */
  public void verify() {
    player.verify();
  }

  /**
   * The chip itself, if it is a parallel one.
   *
   * @throws IllegalStateException for another family, which {@link #flashChip} gives
   */
  public Chip chip() {
    if (player.chip() instanceof Chip parallel) {
      return parallel;
    }
    throw new IllegalStateException("the part is not parallel NOR; use flashChip()");
  }

  /** The chip itself, of whichever family. Its counters include the set-up. */
  public FlashChip flashChip() {
    return player.chip();
  }

  /** The operations done so far. Reboots are not operations. */
  public long operations() {
    return player.operations();
  }

  @Override
  public void close() {
    player.close();
  }
}
