package dev.norkit.wear.internal.scenario;

import java.util.SplittableRandom;

/** Something that a product does again and again. Immutable: each run starts its own cursor. */
public interface Activity {

  Rate rate();

  Cursor start(SplittableRandom random);

  /** When its first change is due. */
  default long firstNanos() {
    return 0;
  }

  /** How long it takes to bring its files to the size and the state that they keep for life. */
  default double warmUpSeconds() {
    return 0;
  }

  /** Whether all its operations are alike, so that one can be done out of turn. */
  default boolean isUniform() {
    return true;
  }

  /** Roughly the nanoseconds that the host takes to come up with one operation. */
  default long readingWork() {
    return 0;
  }

  /** Whether chance decides where it writes. */
  default boolean isRandom() {
    return false;
  }

  /** By how many bytes its need for room rises and falls again and again. */
  default long swingBytes() {
    return 0;
  }

  /** At how many different times in a period it has something to do. */
  default long moments() {
    return 1;
  }

  /** How many reboots a period holds. */
  default long reboots() {
    return 0;
  }

  /** What one period holds. The partition is -1 for reboots, which concern them all. */
  record Rate(int partition, long periodNanos, long operations, long bytes) {
    public double periodSeconds() {
      return periodNanos / 1e9;
    }

    public double operationsPerSecond() {
      return operations * 1e9 / periodNanos;
    }
  }

  /** How far a run has got with an activity. */
  interface Cursor extends AutoCloseable {
    /** Fills in the next change, and returns the time until the one after it. */
    long next(Change change);

    /** Whether its files take as much room now as they ever do. */
    default boolean atPeak() {
      return true;
    }

    @Override
    default void close() {}
  }

  /** Cuts power and mounts. */
  record Reboot(Rate rate) implements Activity {
    /** Stands in for an activity that a run leaves out. */
    public static final Reboot NEVER = every(Long.MAX_VALUE);

    public static Reboot every(long nanos) {
      return new Reboot(new Rate(-1, nanos, 0, 0));
    }

    @Override
    public long reboots() {
      return 1;
    }

    @Override
    public Cursor start(SplittableRandom random) {
      return change -> {
        change.set(Change.Kind.REBOOT, 0, 0, Change.NO_DATA);
        return rate.periodNanos();
      };
    }
  }

  /** Writes to one file, at a random one of {@code slots} multiples of the size. */
  record Write(Rate rate, Change.Kind kind, int file, int slots) implements Activity {
    /** After three writes for each slot, 95% of a file has been split into pieces. */
    private static final int WRITES_TO_FRAGMENT = 3;

    @Override
    public double warmUpSeconds() {
      return slots == 1 ? 0 : rate.periodSeconds() * slots * WRITES_TO_FRAGMENT;
    }

    @Override
    public boolean isRandom() {
      return slots > 1;
    }

    @Override
    public Cursor start(SplittableRandom random) {
      byte[] data = new byte[(int) rate.bytes()];
      return change -> {
        int offset = slots == 1 ? 0 : random.nextInt(slots) * data.length;
        change.set(kind, file, offset, Payloads.fill(data, random));
        return rate.periodNanos();
      };
    }
  }
}
