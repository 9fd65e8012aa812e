package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.space.Allocator;

/**
 * Writes a batch. One that fits the head and the table is written directly, in one go. Any other is
 * staged, and then collection and spills can come between its records.
 */
final class Editor {
  /** What a header usually adds to a key's bytes, with room for a span and a growth. */
  private static final int HEADER_BESIDE_KEY = 5 + 3 + 3;

  private final Log log;
  private final Layout layout;
  private final Head head;
  private final Journal journal;
  private final Index index;
  private final Memo memo;
  private final Contents contents;
  private final Planner planner;
  private final Allocator allocator;
  private final Run run = new Run();

  /** Where the direct batch that is being written starts, or -1. */
  private int openAt = -1;

  private long growth;

  Editor(Log log, Index index, Memo memo, Contents contents, Planner planner, Allocator allocator) {
    this.log = log;
    this.layout = log.layout();
    this.head = log.head();
    this.journal = log.journal();
    this.index = index;
    this.memo = memo;
    this.contents = contents;
    this.planner = planner;
    this.allocator = allocator;
  }

  /** Makes all the changes. If this throws, none has been made, in memory or on flash. */
  void write(Edits edits) {
    growth = 0;
    try {
      if (edits.count() > 1 || !writeSingleRecord(edits.get(0))) {
        writeBatch(edits);
      }
    } finally {
      if (journal.isStaging()) {
        memo.clear();
        journal.abortStaged();
      } else if (openAt >= 0) {
        // The records stay without their last, so the log goes on in a new head.
        memo.clear();
        head.tear();
        log.newReplay().rewindTo(openAt);
        openAt = -1;
      }
    }
  }

  /** The usual case, for which the room can be worked out exactly. */
  private boolean writeSingleRecord(Edits.Change change) {
    planner.plan(change);
    Planner.Step step = planner.step(0);
    if (planner.count() != 1 || pieceBytes(step.key, step.length) < step.length) {
      return false;
    }
    growth = planner.growth(step);
    if (growth > 0 && Keys.position(step.key) > 0) {
      // Appends go to one leaf, so an early spill of them costs no more than a late one.
      allocator.makeEntries(allocator.entriesInHand());
    } else if (!journal.tableTakes(step.key, step.length, step.span)) {
      allocator.makeEntries(3);
    }
    describe(step, 0, step.length, true);
    allocator.makeRoom(layout.recordBytes(head.header.measure(), step.length, false));
    writePiece(step, 0, step.length, true);
    return true;
  }

  private void writeBatch(Edits edits) {
    if (!makeRoomForDirect(edits)) {
      allocator.emptyTable();
      journal.beginStaging();
    }
    for (int i = 0; i < edits.count(); i++) {
      Edits.Change change = edits.get(i);
      if (change.action == Edits.Action.MERGE_OVERLAY) {
        merge(change.offset, change.id);
      }
      planner.plan(change);
      for (int j = 0; j < planner.count(); j++) {
        writeStep(planner.step(j), i == edits.count() - 1 && j == planner.count() - 1);
      }
    }
    if (journal.isStaging()) {
      journal.chargedBytes += growth;
      allocator.makeRoom(journal.checkpointBytes(true));
      journal.commitStaged();
    } else if (openAt >= 0) {
      // The last change had nothing to do, so an empty record ends the batch.
      head.header.set(RecordHeader.DATA, false, 0, 0, 0).growth = growth;
      journal.apply(head.header, head.append(head.buffer));
      openAt = -1;
    }
  }

  private boolean makeRoomForDirect(Edits edits) {
    long entries = 0;
    long bytes = layout.recordBytes(RecordHeader.MAX_BYTES, 0, false);
    for (int i = 0; i < edits.count(); i++) {
      Edits.Change change = edits.get(i);
      boolean hasData = change.data.length > 0;
      int pages = hasData ? change.length / layout.pageBytes : 0;
      int records =
          switch (change.action) {
            case FLAG -> 1;
            case LINK -> pages + 1;
            case PUT -> pages + (isRing(change.id) ? 3 : 1);
            case MERGE_OVERLAY -> layout.tableEntries;
            default -> pages + Planner.MAX_STEPS;
          };
      // An earlier change of this batch may have dropped the front of the same object.
      records += change.action == Edits.Action.DROP_FRONT ? 2 : 0;
      // Neighbouring records can split one entry, and data can be followed by a span.
      entries += records + (hasData ? 2 : 1);
      int header = HEADER_BESIDE_KEY + (change.action == Edits.Action.LINK ? 10 : 9);
      bytes += (long) records * (layout.recordBytes(header, 0, true) + layout.unit);
      bytes += hasData ? change.length : 0;
    }
    if (entries > layout.tableEntries) {
      return false;
    }
    allocator.makeEntries((int) entries);
    if (bytes > Math.max(head.room(), layout.maxRecordBytes)) {
      return false;
    }
    allocator.makeRoom((int) bytes);
    return true;
  }

  private boolean isRing(int id) {
    contents.measure(id);
    return contents.origin != 0;
  }

  private int pieceBytes(long key, int length) {
    return Math.min(length, layout.pageBytes - (int) (key & (layout.pageBytes - 1)));
  }

  private void writeStep(Planner.Step step, boolean last) {
    growth += planner.growth(step);
    int done = 0;
    do {
      int length = pieceBytes(step.key + done, step.length - done);
      if (journal.isStaging()) {
        makeRoomForStaged(length);
      } else if (openAt < 0) {
        openAt = head.offset();
      }
      writePiece(step, done, length, last && done + length == step.length);
      done += length;
    } while (done < step.length);
  }

  private void makeRoomForStaged(int length) {
    allocator.makeEntries(3);
    if (length > 0) {
      allocator.makeRoom(layout.recordBytes(RecordHeader.MAX_BYTES, length, true));
    }
  }

  private void describe(Planner.Step step, int done, int length, boolean last) {
    boolean staged = journal.isStaging();
    int type = step.flags ? RecordHeader.FLAG : staged ? RecordHeader.STAGED : RecordHeader.DATA;
    int span = done + length == step.length ? step.span : 0;
    head.header.set(type, staged || !last, step.key + done, length, span);
    head.header.growth = head.header.more ? 0 : growth;
  }

  private void writePiece(Planner.Step step, int done, int length, boolean last) {
    describe(step, done, length, last);
    System.arraycopy(step.data, step.dataOffset + done, head.buffer, Head.PAYLOAD_AT, length);
    // Nothing replays a staged batch, so only its data needs records.
    boolean needsRecord = length > 0 || !journal.isStaging();
    journal.apply(head.header, needsRecord ? head.append(head.buffer) : 0);
    memo.changed(head.header.key, length, head.header.span);
    openAt = last ? -1 : openAt;
  }

  /** Copies each stretch of an overlay to the same offsets of an object, which is large enough. */
  private void merge(int overlay, int id) {
    contents.measure(id);
    long origin = contents.origin;
    long base = Keys.of(overlay, 0);
    for (long key = base; index.first(key, base + Keys.CIRCLE, run); ) {
      long from = run.start;
      long target = Keys.of(id, origin + from - base);
      long most = from + pieceBytes(target, layout.pageBytes);
      for (key = from; key < most && index.find(key, run).hasBytes(); ) {
        key = Math.min(most, run.end);
      }
      int length = (int) (key - from);
      growth += planner.growth(target, length, 0);
      makeRoomForStaged(length);
      index.read(from, length, head.buffer, Head.PAYLOAD_AT);
      head.header.set(RecordHeader.STAGED, true, target, length, 0);
      journal.apply(head.header, head.append(head.buffer));
    }
  }
}
