package dev.norkit.chip.model;

/**
 * A chip at one moment, with its clock, its counters and any operation in flight. It shares memory
 * with the chip page by page, so it costs microseconds. Immutable, and safe to use from any thread.
 */
public final class Snapshot implements ChipState {
  final Machine frozen;

  Snapshot(Machine frozen) {
    this.frozen = frozen;
  }

  @Override
  public Chip fork() {
    return new Chip(frozen.twin());
  }
}
