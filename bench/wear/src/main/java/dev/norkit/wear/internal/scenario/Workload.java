package dev.norkit.wear.internal.scenario;

import dev.norkit.wear.RunException;
import java.util.SplittableRandom;

/**
 * The endless stream of a scenario's changes, in the order of their times. It depends only on the
 * scenario and its seed. Close it to let go of trace files.
 */
public final class Workload implements AutoCloseable {
  private static final long SECOND = 1_000_000_000;
  private static final long NEVER = Long.MAX_VALUE;

  private final Activity.Cursor[] cursors;

  /**
   * Each activity's time until it is due. Relative, as a life can outlast a long of nanoseconds.
   */
  private final long[] dueNanos;

  private final Change change;
  private long wholeSeconds;
  private long nanos;
  private int lastActivity;
  private int nextActivity;

  /**
   * Starts at time 0.
   *
   * @throws RunException if the files are larger than their partition
   */
  public Workload(Product scenario) {
    Room.check(scenario);
    SplittableRandom random = new SplittableRandom(scenario.seed());
    cursors =
        scenario.activities().stream()
            .map(activity -> activity.start(random.split()))
            .toArray(Activity.Cursor[]::new);
    dueNanos =
        scenario.activities().stream()
            .mapToLong(
                activity -> activity.equals(Activity.Reboot.NEVER) ? NEVER : activity.firstNanos())
            .toArray();
    change = new Change(scenario.files());
    findNext();
  }

  /** The next change, which is valid until the call after. */
  public Change next() {
    long gap = dueNanos[nextActivity];
    for (int i = 0; i < dueNanos.length; i++) {
      dueNanos[i] -= dueNanos[i] == NEVER ? 0 : gap;
    }
    nanos += gap % SECOND;
    wholeSeconds += gap / SECOND + nanos / SECOND;
    nanos %= SECOND;
    lastActivity = nextActivity;
    dueNanos[lastActivity] = cursors[lastActivity].next(change);
    change.gapNanos = gap;
    findNext();
    return change;
  }

  private void findNext() {
    nextActivity = 0;
    for (int i = 1; i < dueNanos.length; i++) {
      if (dueNanos[i] < dueNanos[nextActivity]) {
        nextActivity = i;
      }
    }
  }

  /** The place of the activity that the last change came from. */
  public int lastActivity() {
    return lastActivity;
  }

  /** When the last change was due. */
  public double lastSeconds() {
    return wholeSeconds + nanos / 1e9;
  }

  /** When the next change is due, and so the time that the changes up to now stand for. */
  public double seconds() {
    return wholeSeconds + (nanos + (double) dueNanos[nextActivity]) / 1e9;
  }

  /** An activity's cursor, to take changes from out of turn. That leaves the schedule alone. */
  public Activity.Cursor cursor(int activity) {
    return cursors[activity];
  }

  @Override
  public void close() {
    for (Activity.Cursor cursor : cursors) {
      cursor.close();
    }
  }
}
