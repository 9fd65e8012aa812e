package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.RunList;
import dev.norkit.ftl.internal.format.State;

/**
 * The state and the table, and their copies in the log.
 *
 * <p>A small batch is <i>direct</i>: its records change the table, and a mount replays them. A
 * large one is <i>staged</i>: it starts from an empty table and builds a tree of its own, which no
 * state or checkpoint mentions until the checkpoint that commits it.
 */
public final class Journal {
  /** After this much replay, the next frame that the log reaches starts with a checkpoint. */
  private static final int CHECKPOINT_DUE_BYTES = 6 << 10;

  /** After this much, the log skips ahead to a frame. */
  private static final int CHECKPOINT_OVERDUE_BYTES = 9 << 10;

  /** What is committed. */
  public final State state;

  public Table table;

  /** The root and the charge that reads see. They run ahead of the state in a staged batch. */
  public long root;

  public long chargedBytes;

  private final Segments segments;
  private final Head head;
  private final Layout layout;
  private final Cursor cursor = new Cursor();
  private final RunList list = new RunList();
  private final Run run = new Run();

  private boolean staging;
  private int lastRound;

  /** Where in the head the last checkpoint starts. */
  int checkpointAt;

  public Journal(State state, Segments segments, Head head) {
    this.state = state;
    this.segments = segments;
    this.head = head;
    this.layout = segments.layout;
    this.table = new Table(layout.tableEntries);
  }

  public boolean isStaging() {
    return staging;
  }

  /** The round of the newest head, or of a later one that failed to open. */
  public int lastRound() {
    return lastRound;
  }

  void noteRound(int round) {
    lastRound = Math.max(lastRound, round);
  }

  /** Whether the table has room for what a record would change. Three spare entries always do. */
  public boolean tableTakes(long key, int length, int span) {
    int both = table.entriesAdded(key, key + length + span) + (length > 0 && span > 0 ? 1 : 0);
    return table.spare() >= 3
        || table.spare() >= Math.max(both, table.entriesAdded(key, key + length));
  }

  /** Makes the change that a data or flag record describes. */
  public void apply(RecordHeader record, long pointer) {
    long end = record.key + record.length;
    int rest = record.type == RecordHeader.FLAG ? Run.FLAG : Run.NOTHING;
    table.assign(run.set(record.key, end, Run.WHOLE, pointer, 0));
    table.assign(run.set(end, end + record.span, rest, 0, 0));
    chargedBytes = Math.max(0, chargedBytes + record.growth);
    if (!staging) {
      state.chargedBytes = chargedBytes;
    }
  }

  /** Adopts a tree that has taken in the table's entries for a range. */
  public void spilled(long newRoot, long from, long to) {
    if (!staging) {
      long oldRoot = state.root;
      state.root = newRoot;
      try {
        writeState(from, to);
      } catch (Failures.HeadFull | Failures.ProgramFailed e) {
        state.root = oldRoot;
        throw e;
      }
    }
    root = newRoot;
    table.forget(from, to);
  }

  /** The most that {@link #writeState} appends. */
  public int stateBytes() {
    return layout.recordBytes(4, State.MAX_BYTES, false);
  }

  public void writeState() {
    writeState(0, 0);
  }

  private void writeState(long from, long to) {
    state.write(cursor.over(head.buffer, Head.PAYLOAD_AT, head.buffer.length));
    cursor.putVarint(from).putVarint(to - from);
    head.header.set(RecordHeader.STATE, false, 0, cursor.at() - Head.PAYLOAD_AT, 0);
    head.appendGuarded(head.buffer);
  }

  /** Appends a record that changes nothing, and so proves that the one before it counts. */
  public void seal() {
    head.header.set(RecordHeader.STATE, false, 0, 0, 0);
    head.append(head.buffer);
  }

  /** Starts a staged batch. The table must be empty. */
  public void beginStaging() {
    staging = true;
  }

  /** Commits the staged batch. The head needs room for {@link #checkpointBytes} with the table. */
  public void commitStaged() {
    long oldRoot = state.root;
    long oldCharge = state.chargedBytes;
    state.root = root;
    state.chargedBytes = chargedBytes;
    try {
      writeCheckpoint(true, true);
      staging = false;
    } finally {
      if (staging) {
        state.root = oldRoot;
        state.chargedBytes = oldCharge;
      }
    }
  }

  public void abortStaged() {
    staging = false;
    table.clear();
    root = state.root;
    chargedBytes = state.chargedBytes;
  }

  /**
   * Writes a checkpoint at the start of a frame, if one is due before some bytes are appended. Idle
   * time does it a little sooner, so that no write has to.
   */
  public void checkpointIfDue(int bytes, boolean idle) {
    int due = idle ? CHECKPOINT_DUE_BYTES * 7 / 8 : CHECKPOINT_DUE_BYTES;
    int at = head.offset();
    if (head.replayBytes >= CHECKPOINT_OVERDUE_BYTES
        || (head.replayBytes >= due && head.frameAfter(at) < at + bytes)) {
      checkpointFrom(at, bytes);
    }
  }

  /** Goes on with a checkpoint in a frame from some offset on, if that leaves room for more. */
  public boolean checkpointFrom(int offset, int bytesAfter) {
    if (!head.jump(offset, checkpointBytes(!staging) + bytesAfter)) {
      return false;
    }
    restartReplay();
    return true;
  }

  /** Makes a stamped segment the head. A cut leaves the old head, or the new one whole. */
  public void open(int segment) {
    int round = ++lastRound;
    head.moveTo(segment, round, segments.logStart[segment]);
    try {
      segments.beginRound(segment, round);
    } catch (Failures.ProgramFailed e) {
      segments.blame(segment);
      head.tear();
      throw e;
    }
    restartReplay();
    segments.round[segment] = round;
  }

  private void restartReplay() {
    int at = head.offset();
    writeCheckpoint(!staging, true);
    checkpointAt = at;
    head.replayBytes = 0;
  }

  /** The room that a checkpoint needs now, with some to spare for a state that has changed. */
  public int checkpointBytes(boolean withTable) {
    return writeCheckpoint(withTable, false) + layout.align(16);
  }

  /**
   * A checkpoint is a batch. Its first record has the state and the erase counts. The span of each
   * is its number.
   */
  private int writeCheckpoint(boolean withTable, boolean really) {
    byte[] buffer = head.buffer;
    int most = Head.PAYLOAD_AT + layout.maxPayloadBytes - RecordHeader.GUARD_BYTES;
    int count = withTable ? table.count() : 0;
    int bytes = 0;
    int next = 0;
    int from = writeStateAndWear();
    for (int part = 0; ; part++) {
      list.over(buffer, from, most);
      while (next < count && list.at() + list.bytesOf(table.get(next, run)) <= most) {
        list.write(run);
        next++;
      }
      int length = list.at() - Head.PAYLOAD_AT;
      bytes += layout.recordBytes(6, length + RecordHeader.GUARD_BYTES, next < count);
      if (really) {
        head.header.set(RecordHeader.CHECKPOINT, next < count, 0, length, part);
        head.appendGuarded(buffer);
        head.replayBytes += length;
      }
      if (next == count) {
        return bytes;
      }
      from = Head.PAYLOAD_AT;
    }
  }

  /** Counts are relative to the least, and stop at two bytes so that they always fit. */
  private int writeStateAndWear() {
    state.write(cursor.over(head.buffer, Head.PAYLOAD_AT, head.buffer.length));
    int least = Integer.MAX_VALUE;
    for (int segment = 0; segment < segments.count(); segment++) {
      least = segments.isRetired(segment) ? least : Math.min(least, segments.eraseCount[segment]);
    }
    cursor.put(segments.count()).putVarint(least);
    for (int count : segments.eraseCount) {
      cursor.putSigned(Math.max(-8192, Math.min(8191, count - least)));
    }
    return cursor.at();
  }
}
