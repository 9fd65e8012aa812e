package dev.norkit.wear.internal.scenario;

import java.util.SplittableRandom;

/** Appends to a ring of files. When one is full, the oldest is deleted and started afresh. */
public final class RotatingLog implements Activity {
  private final Rate rate;
  private final int[] files;
  private final int recordsPerFile;

  public RotatingLog(Rate rate, int[] files, int recordsPerFile) {
    this.rate = rate;
    this.files = files;
    this.recordsPerFile = recordsPerFile;
  }

  @Override
  public Rate rate() {
    return rate;
  }

  @Override
  public double warmUpSeconds() {
    return rate.periodSeconds() * files.length * recordsPerFile;
  }

  @Override
  public long swingBytes() {
    return recordsPerFile * rate.bytes();
  }

  @Override
  public Cursor start(SplittableRandom random) {
    return new Cursor() {
      private final byte[] data = new byte[(int) rate.bytes()];
      private int current;
      private int records;
      private boolean wrapped;

      @Override
      public boolean atPeak() {
        return records == recordsPerFile && (wrapped || current == files.length - 1);
      }

      @Override
      public long next(Change change) {
        if (records == recordsPerFile) {
          records = 0;
          current = (current + 1) % files.length;
          wrapped |= current == 0;
          if (wrapped) {
            change.set(Change.Kind.DELETE, files[current], 0, Change.NO_DATA);
            change.endsOperation = false;
            return 0;
          }
        }
        records++;
        change.set(Change.Kind.APPEND, files[current], 0, Payloads.fill(data, random));
        return rate.periodNanos();
      }
    };
  }
}
