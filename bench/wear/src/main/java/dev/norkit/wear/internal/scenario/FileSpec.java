package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.text.Names;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that a scenario uses.
 *
 * @param id its place in the scenario's list of files
 * @param partition its partition's place in the scenario's list of partitions
 * @param initialBytes its size before the run, or {@link #ABSENT}
 * @param maxBytes the most that it ever holds
 * @param appendedPerSecond the average rate of appends to it, in bytes, unless it is a rotating log
 * @param source the host file that it starts as, or null for seeded random bytes
 */
public record FileSpec(
    int id,
    int partition,
    String path,
    int initialBytes,
    int maxBytes,
    Span span,
    double appendedPerSecond,
    @Nullable Path source) {
  public static final int ABSENT = -1;

  /** How the file's need for room goes on over a life. */
  public enum Span {
    STEADY,
    /** A trace deletes it. */
    FLEETING,
    /** It is appended to and never emptied, so it fills any partition in the end. */
    ENDLESS
  }

  public String endlessAdvice() {
    return Names.quote(path) + " grows without end; give it \"rotate\", or delete it in the trace.";
  }
}
