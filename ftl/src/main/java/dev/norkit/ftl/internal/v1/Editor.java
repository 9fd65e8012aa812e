package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.internal.v1.RecordHeader.DATA;
import static dev.norkit.ftl.internal.v1.RecordHeader.FINAL;
import static dev.norkit.ftl.internal.v1.RecordHeader.HOLE;
import static dev.norkit.ftl.internal.v1.RecordHeader.LOST;
import static dev.norkit.ftl.internal.v1.RecordHeader.MORE;
import static dev.norkit.ftl.internal.v1.RecordHeader.SPAN_RECORD_BYTES;

import dev.norkit.ftl.internal.Edits;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/** Turns a batch into records, and says beforehand how much room they take. */
final class Editor {
  /** The most that cutting an extent in two adds to its cost. */
  private static final int SPLIT_BYTES = 20;

  private final Layout layout;
  private final Index index;
  private final Contents contents;
  private final Head head;

  Editor(Layout layout, Index index, Contents contents, Head head) {
    this.layout = layout;
    this.index = index;
    this.contents = contents;
    this.head = head;
  }

  /** An upper bound on the bytes that a batch appends. */
  long bytes(Edits batch) {
    long bytes = 0;
    for (int i = 0; i < batch.count(); i++) {
      bytes += bytes(batch.get(i));
    }
    return bytes;
  }

  private long bytes(Edits.Change change) {
    return switch (change.action) {
      case PUT -> layout.recordBytes(0, change.length);
      case WRITE -> SPAN_RECORD_BYTES + layout.recordBytes(change.offset, change.length);
      case RESIZE -> layout.maxRecord;
      default -> 2 * SPAN_RECORD_BYTES;
    };
  }

  /** An upper bound on what a batch adds to the live bytes. */
  long growth(Edits batch) {
    IntHashSet changed = new IntHashSet();
    long growth = 0;
    for (int i = 0; i < batch.count(); i++) {
      Edits.Change change = batch.get(i);
      growth += growth(change, changed.add(change.id));
    }
    return growth;
  }

  private long growth(Edits.Change change, boolean first) {
    int end = change.action == Edits.Action.PUT ? Integer.MAX_VALUE : change.offset + change.length;
    long freed = first ? index.costWithin(change.id, change.offset, end) : 0;
    return switch (change.action) {
      case PUT -> (change.length == 0 ? 0 : bytes(change)) - freed;
      case WRITE, ZERO -> bytes(change) + SPLIT_BYTES - freed;
      default -> first && change.offset <= index.size(change.id) ? 0 : SPAN_RECORD_BYTES;
    };
  }

  void apply(Edits batch) {
    for (int i = 0; i < batch.count(); i++) {
      Edits.Change change = batch.get(i);
      int more = i + 1 < batch.count() ? MORE : 0;
      switch (change.action) {
        case PUT -> data(change.id, 0, change.data, change.dataOffset, change.length, FINAL | more);
        case WRITE -> {
          int flags = prepare(change) | more;
          data(change.id, change.offset, change.data, change.dataOffset, change.length, flags);
        }
        case ZERO ->
            head.append(HOLE | prepare(change) | more, change.id, change.offset, change.length);
        default -> resize(change.id, change.offset, more);
      }
    }
  }

  /** Appends data in as many records as it takes. Only the last ends the batch. */
  void data(int id, int offset, byte[] data, int dataOffset, int length, int flags) {
    int done = 0;
    do {
      int piece = Math.min(length - done, layout.maxPayload);
      System.arraycopy(data, dataOffset + done, head.buffer, Head.PAYLOAD_AT, piece);
      head.append(DATA | flags | (done + piece < length ? MORE : 0), id, offset + done, piece);
      done += piece;
    } while (done < length);
  }

  /**
   * Covers a gap before the change with a hole. A change in the middle of a hole gets a new record
   * for the far side, or one small record could come to stand for more than a block can hold.
   *
   * @return FINAL if the change reaches the end of the object
   */
  private int prepare(Edits.Change change) {
    Extents object = index.get(change.id);
    int size = object == null ? 0 : object.size;
    int end = change.offset + change.length;
    if (change.offset > size) {
      head.append(HOLE | FINAL | MORE, change.id, size, change.offset - size);
    } else if (object != null && end < size) {
      int i = object.find(change.offset);
      int kind = object.kind(i);
      if ((kind == HOLE || kind == LOST)
          && object.start(i) < change.offset
          && object.end(i) > end) {
        int flags = MORE | (object.end(i) == size ? FINAL : 0);
        head.append(kind | flags, change.id, end, object.end(i) - end);
      }
    }
    return end >= size ? FINAL : 0;
  }

  /** Shrinking never adds to the live bytes, so it works on a full volume. */
  private void resize(int id, int size, int more) {
    Extents object = index.get(id);
    int flags = FINAL | more;
    if (object == null || size > object.size) {
      int old = index.size(id);
      head.append(HOLE | flags, id, old, size - old);
      return;
    }
    int last = object.find(size - 1);
    int start = object.start(last);
    if (object.kind(last) != DATA) {
      head.append((object.kind(last) == HOLE ? HOLE : LOST) | flags, id, start, size - start);
    } else if (object.size - size < SPLIT_BYTES
        && contents.read(id, object, start, size, head.buffer, Head.PAYLOAD_AT) == Contents.SOUND) {
      head.append(DATA | flags, id, start, size - start);
    } else {
      head.append(DATA | flags, id, size, 0);
    }
  }
}
