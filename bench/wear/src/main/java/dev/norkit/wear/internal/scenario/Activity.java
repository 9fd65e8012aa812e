package dev.norkit.wear.internal.scenario;

import java.util.SplittableRandom;

/** Something that a product does again and again. Immutable: each run starts its own cursor. */
public interface Activity {
  Rate rate();

  Cursor start(SplittableRandom random);

  /** How long its files take to reach the size that they keep for life. */
  default double warmUpSeconds() {
    return 0;
  }

  /** What one period holds. The partition is -1 for reboots, which concern them all. */
  record Rate(int partition, long periodNanos, long operations, long bytes) {
    public double operationsPerSecond() {
      return operations * 1e9 / periodNanos;
    }
  }

  /** How far a run has got with an activity. */
  interface Cursor extends AutoCloseable {
    /** Fills in the next change, and returns the time until the one after it. */
    long next(Change change);

    @Override
    default void close() {}
  }

  /** Cuts power and mounts. */
  record Reboot(Rate rate) implements Activity {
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
