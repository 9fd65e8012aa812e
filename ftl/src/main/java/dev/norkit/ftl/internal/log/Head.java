package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import java.util.Arrays;

/** The one place where records are appended. */
public final class Head {
  /** Where in a buffer the payload goes. The header is put before it. */
  public static final int PAYLOAD_AT = RecordHeader.MAX_BYTES;

  /** The header of the record that is to be appended next. */
  public final RecordHeader header = new RecordHeader();

  /** Room for the largest record. Whoever needs a buffer between two appends borrows this one. */
  public final byte[] buffer;

  private final Medium medium;
  private final Segments segments;
  private final Layout layout;
  private final int sealBytes;

  private int segment = Segments.NONE;
  private long base;
  private int at;
  private int limit;
  private long appendedBytes;

  /** The bytes that a mount would read to replay all that follows the last checkpoint. */
  int replayBytes;

  public Head(Medium medium, Segments segments) {
    this.medium = medium;
    this.segments = segments;
    this.layout = segments.layout;
    this.sealBytes = layout.recordBytes(4, 0, false);
    int payload = Math.max(layout.maxPayloadBytes, 4 * layout.nodeBytes);
    this.buffer = new byte[Math.max(layout.slotsAt, bufferBytes(layout, payload))];
  }

  /** The size of a buffer from which a payload can be appended. */
  public static int bufferBytes(Layout layout, int payloadBytes) {
    return PAYLOAD_AT + payloadBytes + RecordHeader.CRC_BYTES + layout.unit;
  }

  public int segment() {
    return segment;
  }

  public int offset() {
    return at;
  }

  /** The bytes that have been appended since the mount. */
  public long appendedBytes() {
    return appendedBytes;
  }

  /** The pointer that the next record will have. */
  public long pointer() {
    return base + at;
  }

  /** The bytes that can still be appended. Room for a mount's seal is always kept. */
  public int room() {
    return Math.max(0, limit - at - sealBytes);
  }

  /** The room that a stamped segment would have as the head. */
  public int roomIn(int other) {
    return layout.logLimit(segments.directoryEntries[other]) - segments.logStart[other] - sealBytes;
  }

  /** Whether the end of the log is in doubt, so that nothing may be appended to it. */
  public boolean isTorn() {
    return limit == 0;
  }

  public void tear() {
    limit = 0;
  }

  /** Goes to a place in a segment that is, or is about to be, in some round. */
  void moveTo(int newSegment, int round, int offset) {
    segment = newSegment;
    base = layout.pointer(round, segments.logical[segment]);
    at = offset;
    limit = layout.logLimit(segments.directoryEntries[segment]);
  }

  /** The start of the first frame at or after an offset. */
  int frameAfter(int offset) {
    return (offset + layout.frameBytes - 1) / layout.frameBytes * layout.frameBytes;
  }

  /**
   * Moves on to the first frame from some offset whose slot reads blank, and marks the slot.
   *
   * @return false, having changed nothing, if fewer than {@code bytes} would be left there
   */
  boolean jump(int from, int bytes) {
    int end = layout.logLimit(segments.directoryEntries[segment]);
    for (int to = frameAfter(from); to + bytes + sealBytes <= end; to += layout.frameBytes) {
      int slot = to / layout.frameBytes;
      int address = layout.start(segment) + layout.slotAt(slot);
      if (slot < layout.slotCount && medium.isBlank(address)) {
        try {
          medium.mark(address);
        } catch (Failures.ProgramFailed e) {
          throw fail(e);
        }
        at = to;
        limit = end;
        return true;
      }
    }
    return false;
  }

  /** Appends a node, state or checkpoint, adding the guard to its payload. */
  public long appendGuarded(byte[] source) {
    int end = PAYLOAD_AT + header.length;
    Cursor.putShort(source, end, Checks.crc16(source, PAYLOAD_AT, end));
    header.length += RecordHeader.GUARD_BYTES;
    return append(source);
  }

  /**
   * Appends {@link #header} and the payload at {@link #PAYLOAD_AT}, and returns the pointer.
   *
   * <p>Each of the three programs proves that the one before it finished. So after a cut, a blank
   * begin mark means that the body is untouched, and a commit mark that the body is solid.
   *
   * @throws Failures.HeadFull having written nothing
   * @throws Failures.ProgramFailed leaving the head torn
   */
  public long append(byte[] source) {
    int headerBytes = header.measure();
    int bytes = layout.recordBytes(headerBytes, header.length, header.more);
    if (bytes > (header.isSeal() ? limit - at : room())) {
      throw new Failures.HeadFull();
    }
    long pointer = pointer();
    int salt = Checks.salt(segments.label.volumeId(), pointer);
    int from = PAYLOAD_AT - headerBytes;
    int to = PAYLOAD_AT + header.length + RecordHeader.CRC_BYTES;
    header.write(source, from, salt);
    Checks.sign(source, from, to, salt);
    try {
      write(medium, layout, layout.start(segment) + at, source, from, to, header.more);
    } catch (Failures.ProgramFailed e) {
      throw fail(e);
    }
    at += bytes;
    appendedBytes += bytes;
    replayBytes += replayBytes(header, headerBytes);
    return pointer;
  }

  /** Programs a record's marks and its body, which is padded in place. */
  public static void write(
      Medium medium, Layout layout, int address, byte[] body, int from, int to, boolean more) {
    int length = layout.align(to - from);
    Arrays.fill(body, to, from + length, (byte) -1);
    medium.mark(address);
    medium.program(address + layout.unit, body, from, length);
    if (!more) {
      medium.mark(address + layout.unit + length);
    }
  }

  /** What replay reads of a record. It reads the headers of a batch twice. */
  static int replayBytes(RecordHeader record, int headerBytes) {
    int first = RecordReader.SHORT_HEADER_BYTES;
    int once = headerBytes <= first ? first : first + RecordHeader.MAX_BYTES;
    return record.type == RecordHeader.STATE
        ? 2 * once + record.length
        : record.more && !record.standsAlone() ? 3 * once : once;
  }

  private Failures.ProgramFailed fail(Failures.ProgramFailed cause) {
    segments.blame(segment);
    tear();
    return cause;
  }
}
