package dev.norkit.wear.internal.scenario;

import java.util.SplittableRandom;

/**
 * The endless stream of a scenario's changes, in the order of their times. It depends only on the
 * scenario and its seed. Close it to let go of trace files.
 */
public final class Workload implements AutoCloseable {
  private final Activity.Cursor[] cursors;

  /**
   * Each activity's time until it is due. Relative, as a life can outlast a long of nanoseconds.
   */
  private final long[] dueNanos;

  private final Change change;

  /**
   * Starts at time 0.
   *
   * @throws RunException if the files are larger than their partition
   */
  public Workload(Product scenario) {
    scenario.checkRoom();
    SplittableRandom random = new SplittableRandom(scenario.seed());
    cursors =
        scenario.activities().stream()
            .map(activity -> activity.start(random.split()))
            .toArray(Activity.Cursor[]::new);
    dueNanos = new long[cursors.length];
    change = new Change(scenario.files());
  }

  /** The next change, which is valid until the call after. */
  public Change next() {
    int first = 0;
    for (int i = 1; i < dueNanos.length; i++) {
      if (dueNanos[i] < dueNanos[first]) {
        first = i;
      }
    }
    long gap = dueNanos[first];
    for (int i = 0; i < dueNanos.length; i++) {
      dueNanos[i] -= gap;
    }
    dueNanos[first] = cursors[first].next(change);
    change.gapNanos = gap;
    return change;
  }

  @Override
  public void close() {
    for (Activity.Cursor cursor : cursors) {
      cursor.close();
    }
  }
}
