package dev.norkit.wear.internal.trace;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.input.Durations;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Payloads;
import dev.norkit.wear.internal.toml.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;

/** Replays the rows of a CSV file that go to one partition, in a loop. */
public final class Trace implements Activity {
  /** Payloads up to this size reuse an array. */
  private static final int REUSED_BYTES = 1024;

  /** About what a host takes to parse a row. */
  private static final long PARSE_NANOS = 1000;

  private final Path file;
  private final TraceSurvey survey;
  private final Share share;
  private final Rate rate;
  private final long origin;

  /** A reboot concerns all partitions, so only one of a file's traces replays it. */
  private final boolean replaysReboots;

  private final Map<String, Integer> ids = new HashMap<>();

  private Trace(Path file, TraceSurvey survey, Rate rate, PartitionSpec partition, FilePlan plan) {
    this.file = file;
    this.survey = survey;
    this.share = Objects.requireNonNull(survey.shares().get(rate.partition()));
    this.rate = rate;
    this.origin = share.origin(partition);
    this.replaysReboots = rate.partition() == Collections.min(survey.shares().keySet());
    share.uses.forEach((path, use) -> ids.put(path, use.addTo(plan, rate, path)));
  }

  /**
   * Checks every row, adds the files to the plan, and gives a trace for each partition that has
   * rows. {@code every} is the length of a pass.
   */
  public static List<Activity> read(
      Path file, Routes routes, Geometry chip, Optional<Value> every, FilePlan plan)
      throws IOException {
    TraceSurvey survey = TraceSurvey.of(file, routes);
    long period = period(file, survey, every);
    List<Activity> traces = new ArrayList<>();
    for (Map.Entry<Integer, Share> entry : survey.shares().entrySet()) {
      PartitionSpec partition = routes.partitions().get(entry.getKey());
      Share share = entry.getValue();
      Rate rate = new Rate(entry.getKey(), period, share.operations, share.bytes);
      Trace trace;
      try {
        trace = new Trace(file, survey, rate, partition, plan);
      } catch (InputException e) {
        throw new InputException(file + ": " + e.getMessage());
      }
      if (partition.isRaw()) {
        trace.checkErases(chip.slice(partition.offset(), partition.sizeBytes()));
      }
      traces.add(trace);
    }
    return traces;
  }

  private static long period(Path file, TraceSurvey survey, Optional<Value> every) {
    long span = survey.spanNanos();
    if (every.isPresent()) {
      long period = every.get().period();
      if (period < span) {
        throw every.get().error("must be at least the trace's " + Durations.format(span));
      }
      return period;
    } else if (span == 0) {
      throw new InputException(
          file
              + ": all rows have one time; give the activity an \"every\" at which to repeat them");
    }
    return span + Math.min(span / (survey.moments() - 1), Long.MAX_VALUE - span);
  }

  /** An erase of part of a block means that the trace is of another chip. */
  private void checkErases(Geometry blocks) throws IOException {
    try (TraceRows rows = survey.rows(file)) {
      for (TraceRows.Row row = rows.next(); row != null; row = rows.next()) {
        if (row.kind() != Change.Kind.ERASE || !replays(row) || row.size() == 0) {
          continue;
        }
        int start = (int) (row.offset() - origin);
        int end = start + row.size();
        int first = blocks.blockAt(start);
        if (blocks.blockStart(first) != start || blocks.blockEnd(blocks.blockAt(end - 1)) != end) {
          throw rows.error(
              "the erase is not of whole blocks; on this part the block there has %s and starts at 0x%X"
                  .formatted(
                      Sizes.format(blocks.blockSize(first)), origin + blocks.blockStart(first)));
        }
      }
    }
  }

  private boolean replays(TraceRows.Row row) {
    return row.partition() < 0 ? replaysReboots : row.partition() == rate.partition();
  }

  @Override
  public Rate rate() {
    return rate;
  }

  @Override
  public long firstNanos() {
    try (RowLoop rows = rows()) {
      return rows.peek().nanos() - survey.firstNanos();
    }
  }

  /** A projection needs twice this, and so a whole pass. */
  @Override
  public double warmUpSeconds() {
    return rate.periodSeconds() / 2;
  }

  @Override
  public long readingWork() {
    return survey.heldRows().isEmpty() ? PARSE_NANOS * survey.rowCount() / share.operations : 0;
  }

  @Override
  public boolean isUniform() {
    return false;
  }

  @Override
  public long swingBytes() {
    return share.uses.values().stream().mapToLong(FileUse::swingBytes).sum();
  }

  @Override
  public long moments() {
    return Math.min(survey.moments(), share.operations + reboots());
  }

  @Override
  public long reboots() {
    return replaysReboots ? survey.reboots() : 0;
  }

  private RowLoop rows() {
    return new RowLoop(file, survey, this::replays, rate.periodNanos());
  }

  @Override
  public Cursor start(SplittableRandom random) {
    return new Cursor() {
      private final RowLoop rows = rows();
      private final byte[][] payloads = new byte[REUSED_BYTES + 1][];

      @Override
      public long next(Change change) {
        TraceRows.Row row = rows.peek();
        if (row.kind().isRaw()) {
          change.setRaw(row.kind(), row.partition(), (int) (row.offset() - origin), row.size());
        } else {
          Integer id = row.partition() < 0 ? Integer.valueOf(0) : ids.get(row.path());
          if (id == null) {
            throw rows.changed();
          }
          byte[] data = Payloads.fill(payload(row.size()), random);
          change.set(row.kind(), id, (int) row.offset(), data);
        }
        return rows.advance();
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

      @Override
      public void close() {
        rows.close();
      }
    };
  }
}
