package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Layout;

/** Walks the records of a segment in the order of their pointers, a bounded step at a time. */
public final class Scan {
  /** How far one step looks across blank flash or debris. */
  private static final int SEARCH_BYTES = 1024;

  private final Medium medium;
  private final Segments segments;
  private final Directory directory;
  private final RecordReader reader;
  private final Layout layout;

  private int segment;

  /** The next stretch: an entry of the directory, or after the last of them the log. */
  private int stretch;

  private int at;
  private int end;
  private long base;
  private boolean inStep;
  private long pointer;

  public Scan(Medium medium, Segments segments, Directory directory, RecordReader reader) {
    this.medium = medium;
    this.segments = segments;
    this.directory = directory;
    this.reader = reader;
    this.layout = segments.layout;
  }

  public void begin(int ofSegment) {
    segment = ofSegment;
    stretch = 0;
    at = 0;
    end = 0;
  }

  public boolean isDone() {
    return at >= end && stretch > segments.directoryEntries[segment];
  }

  /** How far into the segment the walk has come. */
  public int offset() {
    return at;
  }

  /** The pointer of the record that {@link #step} found. */
  public long pointer() {
    return pointer;
  }

  /** Moves on, and says whether the reader is now at a record. */
  public boolean step() {
    if (at >= end) {
      nextStretch();
    }
    if (at >= end) {
      return false;
    }
    boolean found =
        inStep
            && (reader.readHeader(segment, at, base + at)
                || (medium.isSet(layout.start(segment) + at) && reader.repair()));
    if (!found) {
      int limit = Math.min(end, at + SEARCH_BYTES);
      at = reader.search(segment, at, limit, base);
      found = at < limit;
    }
    inStep = found;
    if (found) {
      pointer = base + at;
      at += reader.sizeBytes();
    }
    return found;
  }

  /** Takes the reader back to the record that {@link #step} found. */
  public boolean reread() {
    int offset = (int) (pointer - base);
    return reader.readHeader(segment, offset, pointer) || reader.repair();
  }

  private void nextStretch() {
    int entries = segments.directoryEntries[segment];
    inStep = true;
    if (stretch < entries) {
      end = segments.logStart[segment];
      if (stretch + 1 < entries) {
        directory.read(segment, stretch + 1);
        end = directory.offset > 0 ? Math.min(end, directory.offset) : end;
      }
      directory.read(segment, stretch);
      at = directory.offset < layout.headerBytes ? end : layout.align(directory.offset);
      base = directory.pointer - directory.offset;
    } else {
      at = segments.logStart[segment];
      end = segments.round[segment] == 0 ? at : layout.logLimit(entries);
      base = layout.pointer(segments.round[segment], segments.logical[segment]);
    }
    stretch++;
  }
}
