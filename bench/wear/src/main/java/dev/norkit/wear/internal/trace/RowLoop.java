package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Some of a trace's rows, round and round. A short trace is held in memory. A long one is read
 * again on each pass, so that memory follows the number of paths and not of rows.
 */
final class RowLoop implements AutoCloseable {
  private final Path file;
  private final TraceSurvey survey;
  private final Predicate<TraceRows.Row> wanted;
  private final long periodNanos;
  private @Nullable TraceRows rows;
  private long index = -1;
  private TraceRows.Row row;

  RowLoop(Path file, TraceSurvey survey, Predicate<TraceRows.Row> wanted, long periodNanos) {
    this.file = file;
    this.survey = survey;
    this.wanted = wanted;
    this.periodNanos = periodNanos;
    this.row = nextWanted();
  }

  /** The row that is due. */
  TraceRows.Row peek() {
    return row;
  }

  /** Goes on to the next row, and returns the time until that. */
  long advance() {
    long nanosBefore = row.nanos();
    long indexBefore = index;
    row = nextWanted();
    return row.nanos() - nanosBefore + (index <= indexBefore ? periodNanos : 0);
  }

  private TraceRows.Row nextWanted() {
    for (long tried = 0; tried < survey.rowCount(); tried++) {
      index = (index + 1) % survey.rowCount();
      TraceRows.Row next = fetch();
      if (wanted.test(next)) {
        return next;
      }
    }
    throw changed();
  }

  private TraceRows.Row fetch() {
    List<TraceRows.Row> held = survey.heldRows();
    if (!held.isEmpty()) {
      return held.get((int) index);
    }
    try {
      if (index == 0 || rows == null) {
        close();
        rows = survey.rows(file);
      }
      TraceRows.Row next = rows.next();
      if (next == null) {
        throw changed();
      }
      return next;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  InputException changed() {
    return new InputException(file + ": changed during the run");
  }

  @Override
  public void close() {
    try {
      if (rows != null) {
        rows.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
