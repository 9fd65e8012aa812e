package dev.norkit.ftl.model;

import java.util.Set;

/**
 * Reads one head's log, as {@code Replay} does. A record is a begin mark, a body of one unit and,
 * if it ends its batch, a commit mark. The slots follow the log.
 */
final class TailReplay {
  static final int RECORD = 3;
  static final int FRAME = 4;
  static final int FRAMES = 16;
  static final int LIMIT = FRAMES * FRAME;

  /** As on flash, the log need not start where a frame does. */
  static final int LOG_START = 1;

  static final int NO_RECORD = 0;
  static final int MORE_DATA = 2;
  static final int DATA = 3;
  static final int SEAL = 4;
  static final int CHECKPOINT = 5;

  private static final int TYPES = 8;
  private static final int FRAMES_SEARCHED = 2;

  int contents;
  int end;
  int untouchedFrom;
  int failedCheckpoints;
  boolean clean;
  boolean sealed;
  boolean lost;

  private final Boot boot;
  private final Set<Rule> rules;

  /** The furthest place at which a record was expected. */
  private int reached;

  TailReplay(Boot boot, Set<Rule> rules) {
    this.boot = boot;
    this.rules = rules;
  }

  static int body(int type, int bits) {
    return bits * TYPES + type;
  }

  static int slotOf(int frameStart) {
    return LIMIT + frameStart / FRAME;
  }

  void read() {
    int lastMarked = markedFrameBefore(LIMIT);
    int start = lastMarked;
    for (; start > 0 && !isCheckpoint(start); start = markedFrameBefore(start)) {
      failedCheckpoints++;
    }
    start = Math.max(start, LOG_START);
    int probed = reached;
    reached = 0;
    apply(start);
    int tail = rules.contains(Rule.TORN_BATCH_IS_NO_LOSS) ? Math.max(end, reached) : end;
    int frame = lastMarked;
    for (int i = 0; i < FRAMES_SEARCHED && frame >= tail && frame > start; i++) {
      lost |= boot.isSet(frame) && followedByRecord(frame, 3 * RECORD);
      frame = markedFrameBefore(frame);
    }
    clean &= lastMarked < end || !rules.contains(Rule.LATER_SLOT_TEARS);
    untouchedFrom = Math.max(Math.max(reached, probed), lastMarked) + RECORD + 1;
    for (int at = untouchedFrom; at < LIMIT; at++) {
      lost |= boot.isSet(at);
    }
  }

  private void apply(int start) {
    end = start;
    for (int next = endOfBatch(end); next >= 0; next = endOfBatch(end)) {
      for (; end < next; end += expect(end) == MORE_DATA ? RECORD - 1 : RECORD) {
        int bits = boot.read(end + 1) / TYPES;
        contents = expect(end) == CHECKPOINT ? bits : contents | bits;
        sealed = expect(end) == SEAL;
      }
    }
    if (!rules.contains(Rule.WHOLE_BATCHES) && expect(end) == MORE_DATA) {
      contents |= boot.read(end + 1) / TYPES;
    }
    clean = expect(end) == NO_RECORD && (end == LIMIT || !boot.isSet(end));
    lost = followedByRecord(reached, 2 * RECORD);
  }

  private boolean isCheckpoint(int at) {
    return expect(at) == CHECKPOINT && endOfBatch(at) >= 0;
  }

  /** Where the batch at a place ends, or -1 if it does not count. */
  private int endOfBatch(int start) {
    int at = start;
    while (expect(at) == MORE_DATA) {
      at += RECORD - 1;
    }
    int next = at + RECORD;
    boolean counts =
        expect(at) != NO_RECORD
            && ((expect(next) != NO_RECORD && rules.contains(Rule.FOLLOWED_BATCH_COUNTS))
                || !rules.contains(Rule.COMMIT_MARK)
                || boot.isSet(next - 1));
    return counts ? next : -1;
  }

  private boolean followedByRecord(int after, int distance) {
    for (int at = after + 1; at < after + distance; at++) {
      if (typeAt(at) != NO_RECORD && typeAt(at) != CHECKPOINT && boot.isSet(at)) {
        return true;
      }
    }
    return false;
  }

  private int markedFrameBefore(int place) {
    int frame = (place - 1) / FRAME * FRAME;
    while (frame > 0 && !boot.isSet(slotOf(frame))) {
      frame -= FRAME;
    }
    return frame;
  }

  private int expect(int at) {
    reached = Math.max(reached, at);
    return typeAt(at);
  }

  private int typeAt(int at) {
    int body = at + 1 < LIMIT ? boot.read(at + 1) : World.BLANK;
    return body == World.MARK ? NO_RECORD : body % TYPES;
  }
}
