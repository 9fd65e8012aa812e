package dev.norkit.wear.internal.trace;

import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.FileSpec;

/** One file's history within a pass. */
public final class FileUse {
  private int initialBytes = FileSpec.ABSENT;
  private long writtenBytes;
  private long appends;
  private long appendedBytes;
  private boolean emptied;
  private boolean deleted;

  /** Appended before it is first emptied, and since it last was: these meet when it loops. */
  private long headBytes;

  private long tailBytes;
  private long longestRunBytes;

  void add(TraceRows.Row row) {
    if (row.kind() == Change.Kind.APPEND) {
      appends++;
      appendedBytes += row.size();
      headBytes += emptied ? 0 : row.size();
      tailBytes += emptied ? row.size() : 0;
      longestRunBytes = Math.max(longestRunBytes, tailBytes);
      return;
    }
    int end = (int) row.offset() + row.size();
    writtenBytes = Math.max(writtenBytes, end);
    initialBytes = emptied ? initialBytes : Math.max(initialBytes, end);
    deleted |= row.kind() == Change.Kind.DELETE;
    if (row.kind() != Change.Kind.OVERWRITE) {
      emptied = true;
      tailBytes = 0;
    }
  }

  /** The most room that it takes at one time and not at another. */
  long swingBytes() {
    return emptied ? writtenBytes + Math.max(longestRunBytes, headBytes + tailBytes) : 0;
  }

  /** Returns the file's id. */
  public int addTo(FilePlan plan, Activity.Rate rate, String path) {
    int id = plan.id(rate.partition(), path);
    FilePlan.Entry entry = plan.entry(id);
    entry.reaches(writtenBytes).growsBy(Math.max(longestRunBytes, headBytes + tailBytes));
    if (deleted) {
      entry.fleeting();
    } else if (initialBytes != FileSpec.ABSENT) {
      entry.startsWith(initialBytes);
    }
    if (emptied) {
      entry.emptiedEvery(rate.periodSeconds());
    } else {
      entry.appended(appends, appendedBytes, rate.periodNanos());
    }
    return id;
  }
}
