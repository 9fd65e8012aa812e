package dev.norkit.wear.internal.scenario;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file that a scenario uses.
 *
 * @param id its place in the scenario's list of files
 * @param partition its partition's place in the scenario's list of partitions
 * @param initialBytes its size before the run, or {@link #ABSENT}
 * @param maxBytes the most that it ever holds
 * @param growth the average rate of appends to it, unless it is a rotating log or a ring
 * @param pileUpSeconds for how long those appends pile up before something empties the file; 0 if
 *     there are none, or nothing does
 * @param source the host file that it starts as, or null for seeded random bytes
 */
public record FileSpec(
    int id,
    int partition,
    String path,
    int initialBytes,
    int maxBytes,
    Span span,
    Growth growth,
    double pileUpSeconds,
    @Nullable Path source) {
  public static final int ABSENT = -1;

  /** A rate of appends. */
  public record Growth(double appendsPerSecond, double bytesPerSecond) {
    static final Growth NONE = new Growth(0, 0);
  }

  /** How the file's need for room goes on over a life. */
  public enum Span {
    STEADY,
    /** A trace deletes it. */
    FLEETING,
    /** It is appended to and never emptied, so it fills any partition in the end. */
    ENDLESS
  }

  /** The same file in a run that never touches it. */
  FileSpec unused() {
    return new FileSpec(id, partition, path, ABSENT, 0, Span.STEADY, Growth.NONE, 0, null);
  }
}
