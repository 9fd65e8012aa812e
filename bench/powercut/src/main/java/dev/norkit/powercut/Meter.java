package dev.norkit.powercut;

/**
 * Estimates one thread's host time from what the code under test does, so that a sample can fit a
 * wait and still be the same on every machine. The prices are in nanoseconds, and are fitted to
 * norkit's own layouts on a present-day core.
 */
final class Meter {
  private static final long PER_BOOT = 6_000;
  private static final long PER_CALL = 250;
  private static final long PER_PROGRAMMED_BYTE = 8;
  private static final long PER_ERASE = 20_000;

  private final Witness witness;
  private long nanos;

  Meter(Witness witness) {
    this.witness = witness;
  }

  void boot() {
    nanos += PER_BOOT;
  }

  void read(int bytes) {
    nanos += PER_CALL + bytes / 2;
  }

  void program(int bytes) {
    nanos += PER_CALL + PER_PROGRAMMED_BYTE * bytes;
  }

  void erase() {
    nanos += PER_ERASE;
  }

  void poll() {
    nanos += PER_CALL;
  }

  /** Only the difference between two readings means anything. */
  long nanos() {
    return nanos + witness.workNanos();
  }
}
