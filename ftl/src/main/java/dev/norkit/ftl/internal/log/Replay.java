package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.RunList;

/**
 * Reads the head's last checkpoint and the records after it into the journal. It writes nothing.
 *
 * <p>A batch counts if a sound header follows its last record, or if that record passes its CRC and
 * has its commit mark set. What follows the last batch that counts is a torn tail, unless a sound
 * record lies beyond it: a cut cannot cause that, so it is damage.
 */
public final class Replay {
  /** How many frames with a failed checkpoint are searched for records that followed it. */
  private static final int FRAMES_SEARCHED = 2;

  private static final int SAMPLES = 32;

  /** Whether the log ends with a batch that counts, and nothing has been begun after it. */
  public boolean clean;

  /** Whether the last record is a seal. */
  public boolean sealed;

  /** Where the last batch that counts ends. */
  public int end;

  /** From here on, no boot has touched the head, whatever it reads as. */
  public int untouchedFrom;

  /** How many marked frames after the last checkpoint hold none. */
  public int failedCheckpoints;

  /** The address of a record that was lost with its owner, or -1. */
  public int lostAt;

  /** Whether the loss leaves no index at all. */
  public boolean indexLost;

  /** The erase counts that the checkpoint gave. */
  final int[] eraseCounts;

  private final Medium medium;
  private final Segments segments;
  private final RecordReader reader;
  private final Head head;
  private final Journal journal;
  private final Layout layout;
  private final Slots slots;
  private final RecordHeader record = new RecordHeader();
  private final Cursor cursor = new Cursor();
  private final RunList list = new RunList();
  private final Run run = new Run();

  private int segment;
  private long base;
  private int limit;

  /** The offset of the header that the reader holds, or -1. */
  private int readerAt;

  /** The furthest offset at which a record was expected. */
  private int reached;

  // The last search that found nothing, which need not be made again.
  private int searchedFrom;
  private int searchedTo;

  public Replay(Medium medium, Segments segments, RecordReader reader, Head head, Journal journal) {
    this.medium = medium;
    this.segments = segments;
    this.reader = reader;
    this.head = head;
    this.journal = journal;
    this.layout = segments.layout;
    this.slots = new Slots(medium, layout, head.buffer);
    this.eraseCounts = new int[layout.segmentCount];
  }

  /**
   * Reads a segment as the head.
   *
   * @param confirmed whether its first checkpoint is known to be solid
   * @return false if it never became the head
   */
  boolean read(int inSegment, boolean confirmed) {
    aim(inSegment);
    int first = segments.logStart[segment];
    // An opening that was cut is known without reading all the slots.
    if (!confirmed && !isCheckpoint(first) && !slots.anyMarkedAfter(segment, first)) {
      return false;
    }
    int lastMarked = slots.lastMarked(segment);
    int start = lastMarked;
    for (failedCheckpoints = 0; start > first && !isCheckpoint(start); failedCheckpoints++) {
      start = slots.markedBefore(segment, start);
    }
    start = Math.max(start, first);
    if (start == first && !confirmed && !isCheckpoint(first)) {
      return false;
    }
    int probed = reached;
    reached = 0;
    apply(start, limit);
    int tail = Math.max(end, reached);
    reached = Math.max(reached, probed);
    // A slot that lies within the log was cut, read blank at some boot, and was passed.
    int frame = lastMarked;
    for (int i = 0; i < FRAMES_SEARCHED && frame >= tail && frame > start; i++) {
      boolean begun = !medium.isBlank(layout.start(segment) + frame);
      noteLoss(frame, begun && isFollowedByChange(frame));
      frame = slots.markedBefore(segment, frame);
    }
    clean &= lastMarked < end;
    untouchedFrom = Math.max(reached, lastMarked) + layout.maxRecordBytes + layout.unit;
    noteLoss(end, lostAt < 0 && isWrittenFrom(untouchedFrom));
    head.moveTo(segment, segments.round[segment], end);
    return true;
  }

  /** A seal that was cut can fail one read and pass the next, and its loss would be none. */
  private boolean isFollowedByChange(int frame) {
    int next = nextRecord(frame, 2 * layout.maxRecordBytes);
    return next >= 0 && (!reader.header.isSeal() || followedByRecord(next, layout.maxRecordBytes));
  }

  /**
   * Samples the rest of the head. Damage that blanks a long stretch of the log would otherwise pass
   * for its end. One sample is not enough, as bits can flip in erased space too.
   */
  private boolean isWrittenFrom(int from) {
    int reach = Math.min(limit - from, Slots.LONGEST_TAIL_RECORDS * layout.maxRecordBytes);
    int stride = layout.align(Math.max(layout.maxRecordBytes, reach / SAMPLES));
    int written = 0;
    for (int at = from; at < from + reach && written < 2; at += stride) {
      if (medium.isSet(layout.start(segment) + at)) {
        written += followedByRecord(at - layout.maxRecordBytes, 2 * layout.maxRecordBytes) ? 2 : 1;
      }
    }
    return written >= 2;
  }

  /** Forgets what a batch that failed had done to the journal. */
  public void rewindTo(int offset) {
    long retired = journal.state.retired;
    long suspect = journal.state.suspect;
    long logicals = journal.state.logicals;
    long liveBytes = journal.state.liveBytes;
    aim(head.segment());
    apply(journal.checkpointAt, offset);
    journal.state.retired = retired;
    journal.state.suspect = suspect;
    journal.state.logicals = logicals;
    journal.state.liveBytes = liveBytes;
  }

  private void aim(int inSegment) {
    segment = inSegment;
    base = layout.pointer(segments.round[segment], segments.logical[segment]);
    limit = layout.logLimit(segments.directoryEntries[segment]);
    readerAt = -1;
    reached = 0;
    searchedTo = 0;
    lostAt = -1;
    indexLost = false;
  }

  private boolean isCheckpoint(int at) {
    // Only a checkpoint starts at a marked frame, so records beyond a bad header prove damage.
    return (isHeader(at) || (medium.isSet(layout.start(segment) + at) && isRepairable(at)))
        && reader.header.type == RecordHeader.CHECKPOINT
        && reader.header.span == 0
        && endOfBatch(at) >= 0;
  }

  private void apply(int start, int stop) {
    journal.checkpointAt = start;
    head.replayBytes = 0;
    clean = false;
    sealed = false;
    end = start;
    int at =
        isHeader(start) || isRepairable(start) ? applyBatch(start, endOfCheckpoint(start)) : -1;
    if (at < 0) {
      indexLost = true;
      noteLoss(start, true);
    }
    int afterCheckpoint = at;
    while (at >= 0 && at < stop && !indexLost) {
      end = at;
      if (!isHeader(at) && !isRepairable(at)) {
        clean &= at >= limit || medium.isBlank(layout.start(segment) + at);
        at = skipLoss(at);
      } else if (reader.header.standsAlone()) {
        clean = false;
        head.replayBytes += Head.replayBytes(reader.header, reader.header.bytes);
        at += reader.sizeBytes();
      } else {
        int next = applyBatch(at, endOfBatch(at));
        at = next >= 0 ? next : skipLoss(Math.max(at, reached));
      }
    }
    end = Math.max(end, at);
    journal.state.liveBytes += 2L * (end - Math.max(start, afterCheckpoint));
  }

  /** The first checkpoint of a confirmed head counts even if its commit mark now reads blank. */
  private int endOfCheckpoint(int start) {
    if (reader.header.type != RecordHeader.CHECKPOINT) {
      return -1;
    }
    int counted = endOfBatch(start);
    int at = start;
    while (counted < 0 && isHeader(at) && reader.header.type == RecordHeader.CHECKPOINT) {
      at += reader.sizeBytes();
      if (!reader.header.more) {
        return -at;
      }
    }
    return counted;
  }

  /** Where the batch at an offset ends, or -1 if it does not count. */
  private int endOfBatch(int start) {
    for (int at = start; isHeader(at) || isRepairable(at); ) {
      record.set(reader.header);
      int next = at + reader.sizeBytes();
      if (record.standsAlone()) {
        return -1;
      }
      if (!record.more) {
        return isHeader(next) || isCommitted(at, next) ? next : -1;
      }
      at = next;
    }
    return -1;
  }

  /** A mark that is merely not blank proves nothing, as a worn cell can be stuck at 0. */
  private boolean isCommitted(int at, int next) {
    if (!medium.isSet(layout.start(segment) + next - layout.unit)
        || !(isHeader(at) || isRepairable(at))) {
      return false;
    }
    boolean sound =
        (record.isData() || record.length == 0)
            ? reader.readPayload(0, head.buffer, 0, 0)
            : reader.readGuarded(head.buffer, 0) >= 0;
    return sound || followedByRecord(next, 2 * layout.maxRecordBytes);
  }

  /**
   * Applies the records of a batch, and returns where it ends or else -1.
   *
   * @param batchEnd as {@link #endOfBatch} gave it, or negated if the batch counts but is torn
   */
  private int applyBatch(int start, int batchEnd) {
    clean = batchEnd > 0;
    if (batchEnd == -1) {
      return -1;
    }
    int stop = Math.abs(batchEnd);
    // A batch of one data record is still in hand, and the reader has moved on to the next.
    boolean inHand = record.isData() && start + sizeOf(record) == stop;
    for (int at = start; at < stop; at += sizeOf(record)) {
      if (!inHand) {
        if (!isHeader(at) && !isRepairable(at)) {
          return -1;
        }
        record.set(reader.header);
      }
      if (!applyRecord(at, at == start)) {
        noteLoss(at, true);
        indexLost |= record.type != RecordHeader.STATE;
      }
      sealed = record.isSeal();
    }
    return stop;
  }

  private int sizeOf(RecordHeader header) {
    return layout.recordBytes(header.bytes, header.length, header.more);
  }

  private boolean applyRecord(int at, boolean first) {
    head.replayBytes += Head.replayBytes(record, record.bytes);
    if (record.type == RecordHeader.DATA || record.type == RecordHeader.FLAG) {
      if (!journal.tableTakes(record.key, record.length, record.span)) {
        return false;
      }
      journal.apply(record, base + at);
      return true;
    }
    int length = record.isSeal() ? 0 : reader.readGuarded(head.buffer, 0);
    if (length <= 0) {
      return record.isSeal();
    }
    cursor.over(head.buffer, 0, length);
    if (first) {
      journal.state.read(cursor);
      journal.root = journal.state.root;
      journal.chargedBytes = journal.state.chargedBytes;
    }
    if (record.type == RecordHeader.CHECKPOINT) {
      head.replayBytes += length;
      return applyCheckpoint(length, first);
    }
    long from = cursor.getVarint();
    long to = from + cursor.getVarint();
    if (cursor.overran() || journal.table.entriesAdded(from, to) - 1 > journal.table.spare()) {
      return false;
    }
    journal.table.forget(from, to);
    return true;
  }

  private boolean applyCheckpoint(int length, boolean first) {
    if (first) {
      journal.table.clear();
      int count = cursor.get();
      int least = cursor.getCount();
      for (int i = 0; i < count; i++) {
        long erases = least + cursor.getSigned();
        if (i < eraseCounts.length) {
          eraseCounts[i] = (int) Math.max(0, erases);
        }
      }
    }
    Table table = journal.table;
    for (list.over(head.buffer, cursor.at(), length); list.hasMore(); table.assign(run)) {
      if (!list.read(run) || table.spare() == 0 || run.start < table.end(table.count() - 1)) {
        return false;
      }
    }
    return !cursor.overran();
  }

  /** Goes past bytes that are no record, if records follow them. Otherwise returns -1. */
  private int skipLoss(int at) {
    int next = nextRecord(at, 2 * layout.maxRecordBytes);
    noteLoss(at, next >= 0);
    return next;
  }

  private void noteLoss(int at, boolean lost) {
    if (lost && lostAt < 0) {
      lostAt = layout.start(segment) + at;
    }
  }

  private boolean followedByRecord(int at, int distance) {
    return nextRecord(at, distance) >= 0;
  }

  /**
   * The next sound record after an offset, or -1. A checkpoint in a marked frame proves nothing, as
   * a recovery puts it after debris. Nor does its seal: if that was cut, it can fail one read and
   * pass the next. Any other checkpoint commits a change.
   */
  private int nextRecord(int after, int distance) {
    int to = Math.min(limit, after + distance);
    readerAt = -1;
    if (after == searchedFrom && to <= searchedTo) {
      return -1;
    }
    int sealAt = -1;
    for (int at = after; (at = reader.search(segment, at + layout.unit, to, base)) < to; ) {
      if (reader.header.type != RecordHeader.CHECKPOINT) {
        if (at != sealAt || !reader.header.isSeal()) {
          return at;
        }
      } else if (at == sealAt || slots.isMarkedFrame(segment, at)) {
        sealAt = at + reader.sizeBytes();
      } else if (reader.header.span == 0) {
        return at;
      }
      reached = Math.max(reached, at + reader.sizeBytes());
    }
    searchedFrom = after;
    searchedTo = to;
    return -1;
  }

  private boolean isHeader(int at) {
    reached = Math.max(reached, at);
    if (readerAt != at) {
      readerAt = at < limit && reader.readHeader(segment, at, base + at) ? at : -1;
    }
    return readerAt == at;
  }

  /** Repair is slow, so it is tried only where later records show that this is no torn tail. */
  private boolean isRepairable(int at) {
    boolean repaired =
        at < limit
            && !medium.isBlank(layout.start(segment) + at)
            && followedByRecord(at, 2 * layout.maxRecordBytes)
            && (reader.readHeader(segment, at, base + at) || reader.repair());
    readerAt = repaired ? at : -1;
    return repaired;
  }
}
