package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.State;
import java.util.Arrays;

/**
 * What each physical segment holds, and the steps of its life. A <i>logical</i> segment is a set of
 * records that move together; compaction copies it from one physical segment to another.
 *
 * <pre>
 * DIRTY -erase, label-> FREE -take-> FILLING -copy--> READY -open-> HEAD -next head-> CLOSED
 *   ^                                                   |                               |
 *   +--------------------- spoil, once it is copied or holds nothing live --------------+
 * </pre>
 *
 * <p>A retired segment leaves this cycle when it is next dirty.
 */
public final class Segments {
  public static final byte DIRTY = 0;
  public static final byte FREE = 1;
  public static final byte FILLING = 2;
  public static final byte READY = 3;
  public static final byte HEAD = 4;
  public static final byte CLOSED = 5;

  public static final int NONE = -1;

  static final int GENERATION_BYTES = 5;

  public final Layout layout;

  /** What the next erased segment is labelled with. Only a resize changes it. */
  public Label label;

  /** Segments from here on take no new data, as the volume is about to shrink. */
  public int usableCount;

  public final byte[] phase;
  public final int[] eraseCount;
  public final byte[] logical;

  /** The round in which the segment was opened, or 0. Each new head starts a round. */
  public final int[] round;

  /** Where the survivors end and the log starts. */
  public final int[] logStart;

  public final int[] directoryEntries;

  /**
   * A bit for each segment that should be copied soon, as something in it failed or was repaired.
   */
  public long ailing;

  private final Medium medium;
  private final State state;
  private final byte[] physical = new byte[Layout.MAX_SEGMENTS];
  private final byte[] field;
  private final Cursor cursor = new Cursor();

  public Segments(Medium medium, Layout layout, Label label, State state) {
    this.medium = medium;
    this.layout = layout;
    this.label = label;
    this.state = state;
    int count = layout.segmentCount;
    usableCount = count;
    phase = new byte[count];
    eraseCount = new int[count];
    logical = new byte[count];
    round = new int[count];
    logStart = new int[count];
    directoryEntries = new int[count];
    field = new byte[layout.align(Layout.STAMP_BYTES)];
    Arrays.fill(physical, (byte) NONE);
  }

  public int count() {
    return phase.length;
  }

  public boolean inUse(int segment) {
    return phase[segment] >= READY;
  }

  public boolean isRetired(int segment) {
    return ((state.retired >> segment) & 1) != 0;
  }

  /** Whether a segment is free, or will be once it is erased. */
  public boolean isSpare(int segment) {
    return phase[segment] <= FREE && !isRetired(segment) && segment < usableCount;
  }

  public int spareCount() {
    int spares = 0;
    for (int segment = 0; segment < count(); segment++) {
      spares += isSpare(segment) ? 1 : 0;
    }
    return spares;
  }

  public int soundCount() {
    return usableCount - Long.bitCount(state.retired & (-1L >>> -usableCount));
  }

  /** The segment that holds a logical one, or {@link #NONE}. */
  public int holderOf(int logicalNumber) {
    return physical[logicalNumber];
  }

  /** The spare in some phase with the fewest erases, or with the most, or {@link #NONE}. */
  public int spareByWear(byte inPhase, boolean mostWorn) {
    int best = NONE;
    for (int segment = 0; segment < count(); segment++) {
      if (phase[segment] == inPhase
          && isSpare(segment)
          && (best == NONE || (eraseCount[segment] < eraseCount[best]) != mostWorn)) {
        best = segment;
      }
    }
    return best;
  }

  public int unusedLogical() {
    return Long.numberOfTrailingZeros(~state.logicals);
  }

  /** Finishes an erase. Only a label proves one: a half-erased segment can look blank. */
  public void label(int segment, byte[] scratch) {
    Arrays.fill(scratch, 0, layout.spoiledAt, (byte) -1);
    label.write(layout.start(segment), eraseCount[segment], scratch);
    medium.program(layout.start(segment), scratch, 0, layout.spoiledAt);
    medium.mark(layout.start(segment) + layout.readyAt);
    phase[segment] = FREE;
  }

  /** Makes sure that a segment is erased again before it takes a log. */
  public void distrustBlank(int segment) {
    phase[segment] =
        phase[segment] == FREE ? DIRTY : phase[segment] == READY ? CLOSED : phase[segment];
  }

  public void take(int segment) {
    phase[segment] = FILLING;
    round[segment] = 0;
    medium.mark(layout.start(segment) + layout.takenAt);
  }

  /**
   * Ends the filling. Of two stamps with one logical number, the later has the higher generation.
   */
  public void stamp(int segment, int logicalNumber, long generation, int start, int entries) {
    logical[segment] = (byte) logicalNumber;
    logStart[segment] = start;
    directoryEntries[segment] = entries;
    cursor.over(field, 0, field.length).put(logicalNumber).putFixed(generation, GENERATION_BYTES);
    cursor.putFixed(start, 3).putFixed(entries, 3);
    writeField(segment, layout.stampAt, Layout.STAMP_BYTES);
  }

  /**
   * The generation for a copy of a segment. If its stamp cannot be read, that of a new one does.
   */
  public long nextGeneration(int segment, int lastRound) {
    int address = layout.start(segment) + layout.stampAt;
    medium.read(address, field, 0, Layout.STAMP_BYTES);
    boolean sound =
        Checks.syndrome(field, 0, Layout.STAMP_BYTES, Checks.salt(label.volumeId(), address)) == 0;
    return sound
        ? cursor.over(field, 1, field.length).getFixed(GENERATION_BYTES) + 1
        : firstGeneration(lastRound);
  }

  /** The generation of a new logical segment, which is above that of any copy made before. */
  public static long firstGeneration(int lastRound) {
    return 256 * (lastRound + 1L);
  }

  /** Begins a round in a stamped segment. It counts once its first checkpoint does. */
  public void beginRound(int segment, int newRound) {
    medium.mark(layout.start(segment) + layout.openedAt);
    Cursor.putInt(field, 0, newRound);
    writeField(segment, layout.epochAt, Layout.EPOCH_BYTES);
  }

  private void writeField(int segment, int at, int bytes) {
    int address = layout.start(segment) + at;
    Checks.sign(field, 0, bytes, Checks.salt(label.volumeId(), address));
    Arrays.fill(field, bytes, field.length, (byte) -1);
    medium.program(address, field, 0, layout.align(bytes));
  }

  /** Makes a stamped segment the holder of its logical one, in memory. */
  public void install(int segment, byte newPhase) {
    phase[segment] = newPhase;
    physical[logical[segment]] = (byte) segment;
    state.logicals |= 1L << logical[segment];
  }

  /** Gives a segment up, in memory. */
  public void release(int segment) {
    if (physical[logical[segment]] == segment) {
      physical[logical[segment]] = NONE;
      state.logicals &= ~(1L << logical[segment]);
    }
    phase[segment] = DIRTY;
    ailing &= ~(1L << segment);
  }

  /** Makes sure that no mount prefers this segment to another, even when it is half erased. */
  public void spoil(int segment) {
    latchOrRetire(segment, layout.spoiledAt);
  }

  /** Sets a latch. A segment that cannot take one has failed. */
  public void latchOrRetire(int segment, int at) {
    try {
      medium.latch(layout.start(segment) + at, layout.latchTries);
    } catch (Failures.ProgramFailed e) {
      retire(segment);
    }
  }

  /** Sets a mark that the volume can do without. */
  public void markIfPossible(int segment, int at) {
    try {
      medium.markIfBlank(layout.start(segment) + at);
    } catch (Failures.ProgramFailed e) {
      ailing |= inUse(segment) ? 1L << segment : 0;
    }
  }

  /** A bit that flipped in erased space fails a program too, so only a second failure retires. */
  public void blame(int segment) {
    state.retired |= state.suspect & (1L << segment);
    state.suspect |= 1L << segment;
    ailing |= 1L << segment;
  }

  public void retire(int segment) {
    state.retired |= 1L << segment;
    ailing |= inUse(segment) ? 1L << segment : 0;
  }
}
