package dev.norkit.powercut;

import dev.norkit.chip.model.Mistake;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a sweep tried and what it found. {@link #toString} says so in a few lines. */
public final class Report {
  /** Where cuts fell. Each cut is in one of the first five, and may be in the last two as well. */
  public enum Place {
    /** Inside a word, a page or a write unit that was being programmed. */
    PROGRAM,
    /** In the first phase of an erase, which programs the block to zero. */
    ERASE_ZEROING,
    /** In the second phase of an erase, while bits return to 1. */
    ERASE_ERASING,
    /** In the last phase of an erase, when the block already reads FF. */
    ERASE_VERIFYING,
    /** Just after a mount or an operation had returned. */
    BETWEEN_OPERATIONS,
    /** While an erase was suspended. */
    SUSPENDED_ERASE,
    /** In the recovery from an earlier cut, or in the new writes after it. */
    RECOVERY
  }

  /**
   * A case that went wrong.
   *
   * @param replay the token for {@link PowerCuts#replay}
   * @param story the operations, the cuts, what they left, and what was expected and found
   */
  public record Failure(String replay, String story) {}

  /**
   * Failures that look alike.
   *
   * @param name what went wrong, in one line
   * @param example the earliest of those that need the fewest cuts
   */
  public record Kind(String name, long count, Failure example) {}

  /**
   * The first cuts that were tried in one step or one block.
   *
   * @param failed how many of them ended in a failure, at once or after a nested cut
   */
  public record Count(int index, long cuts, long failed) {}

  private final Tally tally;
  private final Workload.Findings uncut;
  private final long possibleFirstCuts;
  private final @Nullable Failure firstFailure;

  Report(Tally tally, long possibleFirstCuts, Workload.Findings uncut) {
    this.tally = tally;
    this.uncut = uncut;
    this.possibleFirstCuts = possibleFirstCuts;
    Violation first = tally.first();
    this.firstFailure = first == null ? null : first.tell();
  }

  /** The cuts that were tried, nested ones included. */
  public long cuts() {
    return tally.cuts();
  }

  public long cuts(Place place) {
    return tally.cuts(place);
  }

  /** The cuts that were tried in the workload itself. */
  public long firstCuts() {
    return cuts() - cuts(Place.RECOVERY);
  }

  /** What {@link #firstCuts} would be with no budget, shard or early end. */
  public long possibleFirstCuts() {
    return possibleFirstCuts;
  }

  /** How many of the workload's operations were refused. */
  public int refusedOperations() {
    return uncut.refusals();
  }

  /** Whether any operation changed the observed state. If none did, a pass shows little. */
  public boolean stateChanged() {
    return uncut.changed();
  }

  /** Whether an endless loop ended the sweep before all its cuts were tried. */
  public boolean endedByEndlessLoop() {
    return tally.ends(false);
  }

  /** Whether the workload failed with no cut at all, which counts as one cut that failed. */
  public boolean failedUncut() {
    Violation first = tally.first();
    return first != null && first.cuts() == 0;
  }

  /** How many cuts ended in a failure. */
  public long failures() {
    return tally.failures();
  }

  /**
   * The earliest of the failures that need the fewest cuts, or the endless loop that ended the
   * sweep.
   */
  public Optional<Failure> firstFailure() {
    return Optional.ofNullable(firstFailure);
  }

  /** The failures by kind, the most frequent first. */
  public List<Kind> kinds() {
    return tally.kinds().tell();
  }

  /** The steps that got a cut, in order. Step 0 is the first mount, and n the nth operation. */
  public List<Count> byStep() {
    return tally.steps().tell();
  }

  /** The blocks of the whole chip in which a program or an erase was cut, in order. */
  public List<Count> byBlock() {
    return tally.blocks().tell();
  }

  /**
   * What the code did wrong that a real chip lets pass. These are not failures. Each is counted in
   * the uncut workload or, if it needs a cut, in the first passed recovery that made it.
   */
  public List<Mistake> mistakes() {
    Stream<Mistake> afterCuts =
        tally.mistakes().stream()
            .filter(later -> uncut.mistakes().stream().noneMatch(m -> m.kind() == later.kind()));
    return Stream.concat(uncut.mistakes().stream(), afterCuts).toList();
  }

  /** The estimated host time of the cuts. */
  long workNanos() {
    return tally.workNanos();
  }

  /**
   * Returns this report if nothing failed.
   *
   * @throws AssertionError with the first failure's story, caused by whatever the code threw
   */
  public Report assertPassed() {
    Violation first = tally.first();
    if (first != null && firstFailure != null) {
      Optional.ofNullable(first.getCause()).ifPresent(Traces::trim);
      throw new AssertionError(
          firstFailure.story() + "\n\nReplay token: " + firstFailure.replay(), first.getCause());
    }
    return this;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        """
        %,d of %,d cuts failed.
          first cuts          %,d of %,d possible
          nested cuts         %,d
          in programs         %,d
          in erases           %,d zeroing, %,d erasing, %,d verifying
          between operations  %,d
          erase suspended     %,d\
        """,
        failures(),
        cuts(),
        firstCuts(),
        possibleFirstCuts,
        cuts(Place.RECOVERY),
        cuts(Place.PROGRAM),
        cuts(Place.ERASE_ZEROING),
        cuts(Place.ERASE_ERASING),
        cuts(Place.ERASE_VERIFYING),
        cuts(Place.BETWEEN_OPERATIONS),
        cuts(Place.SUSPENDED_ERASE));
  }
}
