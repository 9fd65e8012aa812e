package dev.norkit.chip.internal.cells;

import dev.norkit.chip.model.Failure;
import java.util.List;

/**
 * The end that is in store for one block.
 *
 * @param cycle the erase count from which the block fails
 * @param address the byte that goes bad
 * @param everywhere whether a program failure hits every word, not only that one
 * @param lastCycle the erase count from which erases fail too, whatever failed first
 */
record Defect(Failure failure, long cycle, int address, boolean everywhere, long lastCycle) {

  /** A failure that a test asks for. */
  static Defect planted(Setup setup, int block, long cycle, Failure failure) {
    return new Defect(
        failure, cycle, place(setup, block, dice(setup, block)), true, Long.MAX_VALUE);
  }

  /** A failure from age: uniform between the rating and twice that, which is an assumption. */
  static Defect drawn(Setup setup, int block) {
    Dice dice = dice(setup, block);
    long cycle = setup.endurance + 1L + dice.below(setup.endurance);
    List<Failure> failures = List.of(Failure.values());
    Failure failure = failures.get(dice.below(failures.size()));
    return new Defect(failure, cycle, place(setup, block, dice), false, cycle + 1 + cycle / 8);
  }

  boolean failsErase(long eraseCount) {
    return eraseCount >= (failure == Failure.ERASE ? cycle : lastCycle);
  }

  boolean leavesZero(long eraseCount) {
    return failsErase(eraseCount) || (failure == Failure.STUCK_BIT && eraseCount >= cycle);
  }

  /** The first address in the range at which programming fails, or else the end of the range. */
  int firstUnprogrammable(long eraseCount, int start, int end) {
    if (failure != Failure.PROGRAM || eraseCount < cycle) {
      return end;
    }
    return everywhere ? start : address >= start ? Math.min(address, end) : end;
  }

  private static Dice dice(Setup setup, int block) {
    return new Dice(Dice.hash(~setup.seed, block));
  }

  private static int place(Setup setup, int block, Dice dice) {
    return setup.geometry.blockStart(block) + dice.below(setup.geometry.blockSize(block));
  }
}
