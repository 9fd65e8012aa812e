package dev.norkit.ftl.internal.v1;

import static dev.norkit.ftl.internal.v1.RecordHeader.DATA;
import static dev.norkit.ftl.internal.v1.RecordHeader.FINAL;
import static dev.norkit.ftl.internal.v1.RecordHeader.HOLE;
import static dev.norkit.ftl.internal.v1.RecordHeader.LOST;

import org.jspecify.annotations.Nullable;

/**
 * Copies the live extents of one block, the victim, to the head of the log, a record at a time.
 * Each copy stands alone and changes no object, so the work can stop anywhere.
 */
final class Mover {
  /** A gap up to this size is cheaper to copy along than to start a new record after. */
  private static final int BRIDGE_BYTES = 18;

  private final Medium medium;
  private final Index index;
  private final Contents contents;
  private final Head head;
  private final Scanner scanner;

  private @Nullable Block victim;
  private boolean levelling;
  private boolean atRecord;

  Mover(Medium medium, Index index, Contents contents, Head head, Scanner scanner) {
    this.medium = medium;
    this.index = index;
    this.contents = contents;
    this.head = head;
    this.scanner = scanner;
  }

  void begin(Block block, boolean forLevelling) {
    victim = block;
    levelling = forLevelling;
    atRecord = false;
    scanner.restart(block);
  }

  void stop() {
    victim = null;
  }

  @Nullable Block victim() {
    return victim;
  }

  boolean isLevelling() {
    return victim != null && levelling;
  }

  /**
   * Copies one record of at most {@code allowance} bytes, or steps over a dead one. The victim must
   * have live bytes.
   *
   * @return the bytes written, 1 for a step that wrote none, or 0 if the allowance is too small
   */
  int step(Block from, int allowance) {
    if (!atRecord && !scanner.next()) {
      return moveStray(from, allowance);
    }
    RecordHeader record = scanner.record;
    Extents object = record.kind() == RecordHeader.VERDICT ? null : index.get(record.id);
    if (object != null) {
      int end = record.offset + record.length;
      for (int i = object.find(record.offset); i < object.count() && object.start(i) <= end; i++) {
        if (object.address(i) == record.address) {
          atRecord = true;
          return move(from, record.id, object, i, allowance);
        }
      }
    }
    atRecord = false;
    return 1;
  }

  /** Finds by the index an extent whose header has been damaged since the volume was mounted. */
  private int moveStray(Block from, int allowance) {
    for (int id : index.ids()) {
      Extents object = index.get(id);
      for (int i = 0; object != null && i < object.count(); i++) {
        if (object.isIn(i, from)) {
          return move(from, id, object, i, allowance);
        }
      }
    }
    throw new IllegalStateException("block " + from.number + " has live bytes but no extent");
  }

  private int move(Block from, int id, Extents object, int i, int allowance) {
    if (object.size == 0 && index.dropTombstone(id, object)) {
      return 1;
    }
    if (Math.max(object.cost(i), RecordHeader.SPAN_RECORD_BYTES) > allowance) {
      return 0;
    }
    int kind = object.kind(i);
    int start = object.start(i);
    int end = object.end(i);
    if (kind == DATA && end > start) {
      end = joinedEnd(from, object, i, allowance);
      int damaged = contents.read(id, object, start, end, head.buffer, Head.PAYLOAD_AT);
      if (damaged == i) {
        kind = LOST; // Never a fresh CRC over bad data.
        end = object.end(i);
      } else if (damaged != Contents.SOUND) {
        end = object.start(damaged);
      }
    }
    int bytes = head.append(kind | (end == object.size ? FINAL : 0), id, start, end - start);
    if (levelling) {
      medium.levellingBytes += bytes;
    } else {
      medium.collectionBytes += bytes;
    }
    return bytes;
  }

  /** How far one record can reach that takes in the following extents of the same block. */
  private int joinedEnd(Block from, Extents object, int first, int allowance) {
    int start = object.start(first);
    int most = Math.min(medium.layout.maxPayload, allowance - RecordHeader.dataBytes(start, 1));
    int end = object.end(first);
    for (int i = first + 1; i < object.count() && object.end(i) - start <= most; i++) {
      int kind = object.kind(i);
      if (kind == DATA && object.isIn(i, from)) {
        end = object.end(i);
      } else if ((kind != DATA && kind != HOLE) || object.end(i) - end > BRIDGE_BYTES) {
        break;
      }
    }
    return end;
  }
}
