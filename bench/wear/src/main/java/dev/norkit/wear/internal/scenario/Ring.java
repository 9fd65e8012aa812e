package dev.norkit.wear.internal.scenario;

import java.util.SplittableRandom;

/** Appends to one file. When that is full, its oldest records are dropped. */
public record Ring(Activity.Rate rate, int file, int maxRecords) implements Activity {
  /** A drop is a write too, so firmware drops some records at once: this share of them. */
  private static final int DROPS_IN_A_TURN = 16;

  @Override
  public double warmUpSeconds() {
    return rate.periodSeconds() * maxRecords;
  }

  @Override
  public long swingBytes() {
    return droppedRecords() * rate.bytes();
  }

  private int droppedRecords() {
    return Math.max(maxRecords / DROPS_IN_A_TURN, 1);
  }

  @Override
  public Cursor start(SplittableRandom random) {
    return new Cursor() {
      private final byte[] data = new byte[(int) rate.bytes()];
      private int records;

      @Override
      public boolean atPeak() {
        return records == maxRecords;
      }

      @Override
      public long next(Change change) {
        if (atPeak()) {
          records -= droppedRecords();
          change.set(Change.Kind.DROP, file, 0, Change.NO_DATA);
          change.length = (int) swingBytes();
          change.endsOperation = false;
          return 0;
        }
        records++;
        change.set(Change.Kind.APPEND, file, 0, Payloads.fill(data, random));
        return rate.periodNanos();
      }
    };
  }
}
