package dev.norkit.wear.internal.trace;

import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.chip.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What one pass over a trace shows: its length, its totals and how it uses each file. */
public final class TraceSurvey {
  private static final int MAX_HELD_ROWS = 20_000;

  private final boolean dayFirst;
  private final Map<String, Use> uses = new LinkedHashMap<>();
  private final List<TraceRows.Row> held = new ArrayList<>();
  private long rowCount;
  private long operations;
  private long bytes;
  private long moments;
  private long firstNanos;
  private long lastNanos;
  private long timesHash;
  private boolean orderInDoubt;

  private TraceSurvey(boolean dayFirst) {
    this.dayFirst = dayFirst;
  }

  /**
   * Reads the whole trace. Dates like 03/04/2026 are read both ways round, and pass if only one way
   * is valid or both give the same gaps.
   */
  public static TraceSurvey of(Path file) throws IOException {
    TraceSurvey byDay = new TraceSurvey(true);
    TraceSurvey byMonth = new TraceSurvey(false);
    try {
      byDay.read(file);
    } catch (InputException dayError) {
      if (!byDay.orderInDoubt) {
        throw dayError;
      }
      try {
        return byMonth.read(file);
      } catch (InputException monthError) {
        throw byMonth.rowCount > byDay.rowCount ? monthError : dayError;
      }
    }
    if (byDay.orderInDoubt && byMonth.isValid(file) && byMonth.timesHash != byDay.timesHash) {
      throw new InputException(
          file + ": the dates could be day/month or month/day; write them like 2026-03-04");
    }
    return byDay;
  }

  private boolean isValid(Path file) throws IOException {
    try {
      read(file);
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  private TraceSurvey read(Path file) throws IOException {
    try (TraceRows rows = new TraceRows(file, dayFirst)) {
      try {
        for (TraceRows.Row row = rows.next(); row != null; row = rows.next()) {
          add(row);
          if (uses.size() > FilePlan.MAX_FILES) {
            throw rows.error("the trace uses more than the limit of 100,000 paths");
          }
        }
      } finally {
        orderInDoubt = rows.dateOrderInDoubt();
      }
    }
    if (operations == 0) {
      throw new InputException(file + ": has no rows that change a file");
    }
    return this;
  }

  private void add(TraceRows.Row row) {
    if (rowCount == 0) {
      firstNanos = row.nanos();
    }
    if (rowCount == 0 || row.nanos() != lastNanos) {
      moments++;
    }
    lastNanos = row.nanos();
    timesHash = timesHash * 1_000_003 + (lastNanos - firstNanos);
    if (++rowCount <= MAX_HELD_ROWS) {
      held.add(row);
    } else {
      held.clear();
    }
    if (row.kind() != Change.Kind.REBOOT) {
      operations++;
      bytes += row.size();
      uses.computeIfAbsent(row.path(), path -> new Use()).add(row);
    }
  }

  public boolean dayFirst() {
    return dayFirst;
  }

  public Map<String, Use> uses() {
    return uses;
  }

  /** Every row of a short trace, and none of a long one. */
  public List<TraceRows.Row> heldRows() {
    return held;
  }

  public long rowCount() {
    return rowCount;
  }

  public long operations() {
    return operations;
  }

  public long bytes() {
    return bytes;
  }

  /** How many different times the rows have. */
  public long moments() {
    return moments;
  }

  public long spanNanos() {
    return lastNanos - firstNanos;
  }

  /** One file's history within a pass. */
  public static final class Use {
    private int initialBytes = FileSpec.ABSENT;
    private long writtenBytes;
    private boolean emptied;
    private boolean deleted;

    /** Appended before it is first emptied, and since it last was: these meet when it loops. */
    private long headBytes;

    private long tailBytes;
    private long longestRunBytes;

    private void add(TraceRows.Row row) {
      if (row.kind() == Change.Kind.APPEND) {
        headBytes += emptied ? 0 : row.size();
        tailBytes += emptied ? row.size() : 0;
        longestRunBytes = Math.max(longestRunBytes, tailBytes);
        return;
      }
      int end = row.offset() + row.size();
      writtenBytes = Math.max(writtenBytes, end);
      initialBytes = emptied ? initialBytes : Math.max(initialBytes, end);
      deleted |= row.kind() == Change.Kind.DELETE;
      if (row.kind() != Change.Kind.OVERWRITE) {
        emptied = true;
        tailBytes = 0;
      }
    }

    /** Returns the file's id. */
    public int addTo(FilePlan plan, Activity.Rate rate, String path) {
      int id = plan.id(rate.partition(), path);
      FilePlan.Entry entry = plan.entry(id);
      entry
          .reaches(writtenBytes)
          .growsBy(Math.max(longestRunBytes, headBytes + tailBytes), rate.periodNanos());
      if (deleted) {
        entry.fleeting();
      } else if (initialBytes != FileSpec.ABSENT) {
        entry.startsWith(initialBytes);
      }
      if (emptied) {
        entry.emptied();
      }
      return id;
    }
  }
}
