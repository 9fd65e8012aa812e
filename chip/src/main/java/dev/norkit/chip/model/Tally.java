package dev.norkit.chip.model;

/** The running totals behind {@link Counters}. Times lack the operation in flight. */
final class Tally {
  long reads;
  long programmedWords;
  long erases;
  long suspensions;
  long programNanos;
  long eraseNanos;
  Mistakes mistakes = Mistakes.NONE;

  Tally() {}

  Tally(Tally other) {
    mistakes = other.mistakes;
    reads = other.reads;
    programmedWords = other.programmedWords;
    erases = other.erases;
    suspensions = other.suspensions;
    programNanos = other.programNanos;
    eraseNanos = other.eraseNanos;
  }

  Counters read(Machine machine) {
    return new Counters(
        reads,
        programmedWords,
        erases,
        suspensions,
        programNanos + machine.programmer.busyNanos(),
        eraseNanos + machine.eraser.busyNanos());
  }
}
