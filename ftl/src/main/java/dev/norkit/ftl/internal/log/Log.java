package dev.norkit.ftl.internal.log;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.State;

/** The parts of this package for one volume. Each knows only those that come before it. */
public record Log(
    Layout layout,
    State state,
    Medium medium,
    Segments segments,
    Directory directory,
    RecordReader reader,
    Head head,
    Journal journal) {

  /** Allocates all memory, and touches no flash. */
  public static Log of(Flash flash, Layout layout, Label label) {
    State state = new State();
    Medium medium = new Medium(flash, layout.unit);
    Segments segments = new Segments(medium, layout, label, state);
    Directory directory = new Directory(medium, segments);
    RecordReader reader = new RecordReader(medium, segments, directory);
    Head head = new Head(medium, segments);
    Journal journal = new Journal(state, segments, head);
    return new Log(layout, state, medium, segments, directory, reader, head, journal);
  }

  public Scan newScan() {
    return new Scan(medium, segments, directory, reader);
  }

  public Replay newReplay() {
    return new Replay(medium, segments, reader, head, journal);
  }
}
