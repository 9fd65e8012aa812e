package dev.norkit.wear.internal.trace;

import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.Payloads;
import dev.norkit.chip.InputException;
import dev.norkit.wear.input.Durations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Replays a CSV file in a loop. A short one is held in memory. A long one is read again on each
 * pass, so that memory follows the number of paths and not of rows.
 */
public final class Trace implements Activity {
  /** Payloads up to this size reuse an array. */
  private static final int REUSED_BYTES = 1024;

  private final Path file;
  private final TraceSurvey survey;
  private final Rate rate;
  private final Map<String, Integer> ids = new HashMap<>();

  private Trace(Path file, TraceSurvey survey, Rate rate, FilePlan plan) {
    this.file = file;
    this.survey = survey;
    this.rate = rate;
    survey.uses().forEach((path, use) -> ids.put(path, use.addTo(plan, rate, path)));
  }

  /** Checks every row, and adds the files to the plan. {@code every} is the length of a pass. */
  public static Trace read(Path file, int partition, Optional<Value> every, FilePlan plan)
      throws IOException {
    TraceSurvey survey = TraceSurvey.of(file);
    long span = survey.spanNanos();
    long period;
    if (every.isPresent()) {
      period = every.get().period();
      if (period < span) {
        throw every.get().error("must be at least the trace's " + Durations.format(span));
      }
    } else if (span == 0) {
      throw new InputException(
          file
              + ": all rows have one time; give the activity an \"every\" at which to repeat them");
    } else {
      period = span + Math.min(span / (survey.moments() - 1), Long.MAX_VALUE - span);
    }
    Rate rate = new Rate(partition, period, survey.operations(), survey.bytes());
    try {
      return new Trace(file, survey, rate, plan);
    } catch (InputException e) {
      throw new InputException(file + ": " + e.getMessage());
    }
  }

  @Override
  public Rate rate() {
    return rate;
  }

  /** A default run lasts for twice this, and so for a whole pass. */
  @Override
  public double warmUpSeconds() {
    return (rate.periodNanos() - 1) / 2e9;
  }

  @Override
  public Cursor start(SplittableRandom random) {
    return new Replay(random);
  }

  private final class Replay implements Cursor {
    private final SplittableRandom random;
    private final byte[][] payloads = new byte[REUSED_BYTES + 1][];
    private @Nullable TraceRows rows;
    private long index;
    private TraceRows.Row row;

    Replay(SplittableRandom random) {
      this.random = random;
      this.row = fetch();
    }

    @Override
    public long next(Change change) {
      TraceRows.Row due = row;
      Integer id = due.kind() == Change.Kind.REBOOT ? Integer.valueOf(0) : ids.get(due.path());
      if (id == null) {
        throw changed();
      }
      change.set(due.kind(), id, due.offset(), Payloads.fill(payload(due.size()), random));
      index = (index + 1) % survey.rowCount();
      row = fetch();
      return row.nanos() - due.nanos() + (index == 0 ? rate.periodNanos() : 0);
    }

    private byte[] payload(int size) {
      if (size > REUSED_BYTES) {
        return new byte[size];
      }
      if (payloads[size] == null) {
        payloads[size] = new byte[size];
      }
      return payloads[size];
    }

    private TraceRows.Row fetch() {
      List<TraceRows.Row> held = survey.heldRows();
      if (!held.isEmpty()) {
        return held.get((int) index);
      }
      try {
        if (index == 0 || rows == null) {
          close();
          rows = new TraceRows(file, survey.dayFirst());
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

    private InputException changed() {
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
}
