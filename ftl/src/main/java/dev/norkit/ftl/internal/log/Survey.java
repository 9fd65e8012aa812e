package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import dev.norkit.ftl.internal.format.State;

/**
 * Reads the header of every segment, finds the head, and gives each segment its phase. Until {@link
 * #settle} it writes nothing. The masks have a bit for each segment.
 */
public final class Survey {
  /** Segments with a sound label of another volume. */
  public long foreign;

  /** Those of them that have this volume's number, and so are its own, at the wrong address. */
  public long misplaced;

  /** Segments whose header needed repair, or has a label beyond it. */
  public long repaired;

  /** Segments that formatting has marked. */
  public long condemned;

  /** Segments that were the head at some time, and have not been given up. */
  public long confirmed;

  /** Segments whose label gives another block map, as after a resize. */
  public long reshaped;

  /** Whether the newest head that can be read is known not to be the newest. */
  public boolean headLost;

  /** Whether an erase or a compaction was begun and has to be done again. */
  public boolean workLost;

  private final Medium medium;
  private final Segments segments;
  private final Layout layout;
  private final byte[] header;
  private final long[] generation;

  /** The rank of the latch that shows that a segment's records are all there. */
  private final byte[] proof;

  private final byte[] spoiled;
  private final Cursor cursor = new Cursor();

  private long labelled;
  private long ready;
  private long taken;
  private long stamped;
  private long opened;
  private long superseded;

  /** Segments whose opening has been called off. */
  private long cancelled;

  /** Segments whose first checkpoint is known to be solid. */
  private long solid;

  private int head = Segments.NONE;

  public Survey(Medium medium, Segments segments, byte[] scratch) {
    this.medium = medium;
    this.segments = segments;
    this.layout = segments.layout;
    this.header = scratch;
    this.generation = new long[segments.count()];
    this.proof = new byte[segments.count()];
    this.spoiled = new byte[segments.count()];
  }

  /** Reads the volume into the journal, and says whether it has a head. */
  public boolean read(Replay replay, Journal journal) {
    for (int segment = 0; segment < segments.count(); segment++) {
      readHeader(segment);
      journal.noteRound(segments.round[segment]);
    }
    for (head = newest(); head != Segments.NONE; head = newest()) {
      if (replay.read(head, has(solid, head)) && !(replay.indexLost && doubt(head) > 0)) {
        headLost = has(superseded, head);
        classify(journal.state, replay.eraseCounts);
        return true;
      }
      cancelled |= 1L << head;
    }
    return false;
  }

  public int head() {
    return head;
  }

  private void readHeader(int segment) {
    long bit = 1L << segment;
    medium.read(layout.start(segment), header, 0, layout.slotsAt);
    ready |= Marks.isFull(header, layout.readyAt, layout.unit) ? bit : 0;
    taken |= isBlank(layout.takenAt) ? 0 : bit;
    opened |= isBlank(layout.openedAt) ? 0 : bit;
    superseded |= Marks.isSet(header, layout.supersededAt, layout.unit) ? bit : 0;
    condemned |= Marks.isSet(header, layout.condemnedAt, layout.unit) ? bit : 0;
    spoiled[segment] = (byte) Marks.latch(header, layout.spoiledAt, layout);
    int confirmation = Marks.latch(header, layout.confirmedAt, layout);
    cancelled |= Marks.latch(header, layout.cancelledAt, layout) > confirmation ? bit : 0;
    solid |= confirmation != Marks.CLEAR ? bit : 0;
    int complete = Marks.latch(header, layout.completeAt, layout);
    proof[segment] = (byte) Math.max(complete, has(cancelled, segment) ? 0 : confirmation);
    readLabel(segment);
    if (has(foreign, segment)) {
      return;
    }
    if (isSound(segment, layout.stampAt, Layout.STAMP_BYTES)) {
      readStamp(segment);
    }
    if (isSound(segment, layout.epochAt, Layout.EPOCH_BYTES)) {
      segments.round[segment] = Math.max(0, Cursor.getInt(header, layout.epochAt));
    }
    boolean recognised = has(labelled | stamped, segment) || segments.round[segment] != 0;
    if (recognised && confirmation == Marks.LATCHED && spoiled[segment] == Marks.CLEAR) {
      confirmed |= bit;
    }
    // An erase that was cut can zero any mark, but it comes after the segment is spoiled.
    condemned &= recognised && spoiled[segment] == Marks.CLEAR ? -1 : ~bit;
  }

  private void readLabel(int segment) {
    int size = segments.label.sizeBytes();
    Label label = Label.parse(header, 0);
    if (label == null && has(ready, segment) && spoiled[segment] != Marks.LATCHED) {
      Checks.repair(header, 0, size, Checks.syndrome(header, 0, size, 0));
      label = Label.parse(header, 0);
      repaired |= 1L << segment;
    }
    if (label == null) {
      return;
    }
    if (label.version() != Label.VERSION
        || label.volumeId() != segments.label.volumeId()
        || label.address() != layout.start(segment)) {
      foreign |= 1L << segment;
      misplaced |= label.volumeId() == segments.label.volumeId() ? 1L << segment : 0;
    } else {
      labelled |= 1L << segment;
      reshaped |= label.hasGeometryOf(segments.label) ? 0 : 1L << segment;
    }
    segments.eraseCount[segment] = label.eraseCount();
  }

  private void readStamp(int segment) {
    int logical = cursor.over(header, layout.stampAt, layout.readyAt).get();
    generation[segment] = cursor.getFixed(Segments.GENERATION_BYTES);
    int logStart = (int) cursor.getFixed(3);
    int entries = (int) cursor.getFixed(3);
    if (logical < Layout.MAX_SEGMENTS
        && logStart >= layout.headerBytes
        && logStart % layout.unit == 0
        && logStart <= layout.logLimit(entries)) {
      stamped |= 1L << segment;
      segments.logical[segment] = (byte) logical;
      segments.logStart[segment] = logStart;
      segments.directoryEntries[segment] = entries;
    }
  }

  private boolean isSound(int segment, int at, int bytes) {
    int salt = Checks.salt(segments.label.volumeId(), layout.start(segment) + at);
    int syndrome = Checks.syndrome(header, at, at + bytes, salt);
    // Only a later latch shows that a bad field was not torn.
    boolean finished = at == layout.stampAt ? proof[segment] > 0 : has(solid, segment);
    if (syndrome != 0
        && finished
        && spoiled[segment] != Marks.LATCHED
        && Checks.repair(header, at, at + bytes, syndrome)) {
      repaired |= 1L << segment;
      return true;
    }
    return syndrome == 0;
  }

  private int newest() {
    int best = Segments.NONE;
    for (int segment = 0; segment < segments.count(); segment++) {
      if (has(stamped & ~cancelled, segment)
          && spoiled[segment] != Marks.LATCHED
          && segments.round[segment] > (best < 0 ? 0 : segments.round[best])) {
        best = segment;
      }
    }
    return best;
  }

  private void classify(State state, int[] eraseCounts) {
    long logicals = state.logicals;
    state.logicals = 0;
    for (int segment = 0; segment < segments.count(); segment++) {
      boolean whole = proof[segment] != Marks.CLEAR;
      boolean wanted = headLost || has(logicals, segments.logical[segment]);
      if (segment != head && has(stamped, segment) && whole && wanted) {
        offer(segment);
      }
      if (!has(labelled, segment)) {
        segments.eraseCount[segment] = eraseCounts[segment];
      }
    }
    replace(segments.holderOf(segments.logical[head]), head, Segments.HEAD);
    for (int segment = 0; segment < segments.count(); segment++) {
      // A cut erase that zeroes the ready mark goes on to the opened mark beside it.
      boolean fresh = has(labelled & ready & ~(taken | opened | reshaped | repaired), segment);
      if (segments.inUse(segment) && spoiled[segment] != Marks.LATCHED) {
        segments.ailing |= (repaired | state.retired) & (1L << segment);
      } else if (fresh && !segments.inUse(segment) && spoiled[segment] == Marks.CLEAR) {
        segments.phase[segment] = Segments.FREE;
      } else if (!segments.isRetired(segment)) {
        workLost |= !has(labelled & stamped, segment);
      }
      if (has(cancelled, segment)) {
        segments.round[segment] = 0;
      }
    }
    repaired &= segments.ailing;
    foreign &= ~state.retired;
    condemned &= ~state.retired;
  }

  /** Of two segments with the same records, the later counts, unless it has been given up. */
  private void offer(int segment) {
    int rival = segments.holderOf(segments.logical[segment]);
    if (rival != Segments.NONE) {
      int order = Integer.compare(demerit(segment), demerit(rival));
      if (order > 0 || (order == 0 && generation[segment] < generation[rival])) {
        return;
      }
    }
    boolean openable =
        !has(opened | reshaped | cancelled, segment)
            && has(ready, segment)
            && demerit(segment) == 0;
    replace(rival, segment, openable ? Segments.READY : Segments.CLOSED);
  }

  /** A retired segment may have failed to take its spoiled latch, or may still be the holder. */
  private int demerit(int segment) {
    return 2 * doubt(segment) + (segments.isRetired(segment) ? 1 : 0);
  }

  /**
   * How likely it is that an erase has begun, from 0 to 3. One that was cut can set any latch, but
   * it cannot clear the spoiled latch and keep the label.
   */
  private int doubt(int segment) {
    if (spoiled[segment] == Marks.LATCHED) {
      return 3;
    }
    return has(labelled, segment) ? spoiled[segment] : 2;
  }

  private void replace(int old, int segment, byte phase) {
    if (old != Segments.NONE) {
      segments.release(old);
    }
    segments.install(segment, phase);
  }

  /**
   * Makes the choices of this mount final: which segment is the head, and which holds each logical
   * one. Each choice may rest on a mark that was cut, and that a later boot would read otherwise.
   */
  public void settle() {
    segments.latchOrRetire(head, layout.confirmedAt);
    for (int segment = 0; segment < segments.count(); segment++) {
      if (segment != head && segments.inUse(segment) && proof[segment] != Marks.LATCHED) {
        segments.latchOrRetire(segment, layout.completeAt);
      }
    }
    for (int segment = 0; segment < segments.count(); segment++) {
      if (segment == head || segments.isRetired(segment)) {
        continue;
      }
      boolean wasHead = segments.round[segment] != 0;
      if (has(opened & (labelled | stamped), segment) && spoiled[segment] != Marks.LATCHED) {
        if (!wasHead && !has(solid & ~cancelled, segment)) {
          segments.latchOrRetire(segment, layout.cancelledAt);
        } else if (!has(superseded, segment)) {
          segments.markIfPossible(segment, layout.supersededAt);
        }
      }
      if (has(taken & (labelled | stamped), segment)
          && !segments.inUse(segment)
          && spoiled[segment] != Marks.LATCHED) {
        segments.spoil(segment);
      }
    }
  }

  private boolean isBlank(int at) {
    return Marks.isBlank(header, at, at + layout.unit);
  }

  private static boolean has(long mask, int segment) {
    return ((mask >> segment) & 1) != 0;
  }
}
