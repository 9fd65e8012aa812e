package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FilePlan;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one pass over a trace shows: its length, its totals and what it does to each partition. */
public final class TraceSurvey {
  private static final int MAX_HELD_ROWS = 20_000;

  private final boolean dayFirst;
  private final Routes routes;
  private final Map<Integer, Share> shares = new TreeMap<>();
  private final List<TraceRows.Row> held = new ArrayList<>();
  private long rowCount;
  private long reboots;
  private long moments;
  private long firstNanos;
  private long lastNanos;
  private long timesHash;
  private boolean orderInDoubt;

  private TraceSurvey(boolean dayFirst, Routes routes) {
    this.routes = routes;
    this.dayFirst = dayFirst;
  }

  /**
   * Reads the whole trace. Dates like 03/04/2026 are read both ways round, and pass if only one way
   * is valid or both give the same gaps.
   */
  public static TraceSurvey of(Path file, Routes routes) throws IOException {
    TraceSurvey byDay = new TraceSurvey(true, routes);
    TraceSurvey byMonth = new TraceSurvey(false, routes);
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
    try (TraceRows rows = rows(file)) {
      try {
        for (TraceRows.Row row = rows.next(); row != null; row = rows.next()) {
          add(row);
          Share share = shares.get(row.partition());
          if (share != null && share.uses.size() > FilePlan.MAX_FILES) {
            throw rows.error("the trace uses more than the limit of 100,000 paths");
          }
        }
      } finally {
        orderInDoubt = rows.dateOrderInDoubt();
      }
    }
    if (shares.isEmpty()) {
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
    if (row.kind() == Change.Kind.REBOOT) {
      reboots++;
    } else {
      shares.computeIfAbsent(row.partition(), partition -> new Share()).add(row);
    }
  }

  /** Opens the trace again, to read it as this survey did. */
  TraceRows rows(Path file) throws IOException {
    return new TraceRows(file, dayFirst, routes);
  }

  /** By the place of each partition that has rows. */
  Map<Integer, Share> shares() {
    return shares;
  }

  /** Every row of a short trace, and none of a long one. */
  public List<TraceRows.Row> heldRows() {
    return held;
  }

  public long rowCount() {
    return rowCount;
  }

  public long reboots() {
    return reboots;
  }

  /** How many different times the rows have. */
  public long moments() {
    return moments;
  }

  public long firstNanos() {
    return firstNanos;
  }

  long spanNanos() {
    return lastNanos - firstNanos;
  }
}
