package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Checks;
import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.Marks;
import dev.norkit.ftl.internal.format.RecordHeader;
import java.util.zip.CRC32C;

/** Reads and checks one record at a time. */
public final class RecordReader {
  /** Most headers are no longer than this, so it is what is read first. */
  static final int SHORT_HEADER_BYTES = 16;

  private static final int CHUNK_BYTES = 64;

  /** The header of the current record. */
  public final RecordHeader header = new RecordHeader();

  private final Medium medium;
  private final Segments segments;
  private final Directory directory;
  private final Layout layout;
  private final byte[] raw = new byte[RecordHeader.MAX_BYTES];
  private final byte[] chunk;
  private final CRC32C crc = new CRC32C();

  private int segment;
  private int address;
  private int salt;
  private int repairedAt = -1;

  public RecordReader(Medium medium, Segments segments, Directory directory) {
    this.medium = medium;
    this.segments = segments;
    this.directory = directory;
    this.layout = segments.layout;
    this.chunk = new byte[Math.max(CHUNK_BYTES, layout.unit)];
  }

  /** Where the current record starts, or -1 if it was not found. */
  public int address() {
    return address;
  }

  public int sizeBytes() {
    return layout.recordBytes(header.bytes, header.length, header.more);
  }

  /** The address of the last record that needed repair, or -1. Asking resets it. */
  public int takeRepair() {
    int at = repairedAt;
    repairedAt = -1;
    return at;
  }

  /** Goes to the record with some pointer, and says whether its header is sound or repairable. */
  public boolean seek(long pointer) {
    int holder = directory.segmentOf(pointer);
    int found = directory.addressOf(pointer);
    if (found >= 0 && (readHeader(holder, found - layout.start(holder), pointer) || repair())) {
      return true;
    }
    for (int i = 0; holder != Segments.NONE && i < segments.directoryEntries[holder]; i++) {
      int guess = directory.addressBy(holder, i, pointer);
      if (guess >= 0 && readHeader(holder, guess - layout.start(holder), pointer) && isSound()) {
        return true;
      }
    }
    address = found;
    return false;
  }

  /** Goes to a place, and says whether a sound header for that pointer is there. */
  boolean readHeader(int inSegment, int offset, long pointer) {
    segment = inSegment;
    address = layout.start(segment) + offset;
    salt = Checks.salt(segments.label.volumeId(), pointer);
    return parse(fetch(SHORT_HEADER_BYTES))
        || (header.wasCutShort() && parse(fetch(RecordHeader.MAX_BYTES)));
  }

  private int fetch(int most) {
    int count = Math.max(0, Math.min(most, roomAfterBegin()));
    if (count > 0) {
      medium.read(address + layout.unit, raw, 0, count);
    }
    return count;
  }

  private int roomAfterBegin() {
    return layout.start(segment) + layout.segmentBytes - address - layout.unit;
  }

  private boolean parse(int available) {
    return header.parse(raw, available, salt)
        && header.length <= layout.maxPayloadBytes
        && sizeBytes() - layout.unit <= roomAfterBegin();
  }

  /** Reads the header again, and then tries it with any one or two bits flipped. */
  boolean repair() {
    int count = fetch(RecordHeader.MAX_BYTES);
    if (parse(count) || Marks.isBlank(raw, 0, count)) {
      return parse(count);
    }
    return repair(count, 0, 2);
  }

  /** Only a bit that the parser has come to can be the cause of its failure. */
  private boolean repair(int count, int fromBit, int flips) {
    int bits = 8 * header.bytes;
    for (int bit = fromBit; bit < bits; bit++) {
      Checks.flip(raw, bit);
      if (parse(count) && isSound()) {
        noteRepair();
        return true;
      }
      if (flips > 1 && repair(count, bit + 1, flips - 1)) {
        return true;
      }
      Checks.flip(raw, bit);
    }
    return false;
  }

  private void noteRepair() {
    repairedAt = address;
    segments.ailing |= 1L << segment;
  }

  /** Whether the current record passes its CRC. */
  public boolean isSound() {
    return syndrome(0, chunk, 0, 0) == 0;
  }

  /** Reads part of the payload, and says whether the whole record passes its CRC. */
  public boolean readPayload(int skip, byte[] buffer, int offset, int length) {
    // The second try is for a read that went wrong, where the cells are right.
    for (int tries = 0; tries < 2 && skip + length <= header.length; tries++) {
      if (syndrome(skip, buffer, offset, length) == 0) {
        return true;
      }
    }
    return false;
  }

  private int syndrome(int skip, byte[] buffer, int offset, int length) {
    int payload = address + layout.unit + header.bytes;
    crc.reset();
    crc.update(raw, 0, header.bytes);
    digest(payload, skip);
    if (length > 0) {
      medium.read(payload + skip, buffer, offset, length);
      crc.update(buffer, offset, length);
    }
    digest(payload + skip + length, header.length - skip - length);
    medium.read(payload + header.length, chunk, 0, RecordHeader.CRC_BYTES);
    return Cursor.getInt(chunk, 0) ^ (int) crc.getValue() ^ salt;
  }

  private void digest(int from, int length) {
    for (int done = 0; done < length; done += chunk.length) {
      int count = Math.min(chunk.length, length - done);
      medium.read(from + done, chunk, 0, count);
      crc.update(chunk, 0, count);
    }
  }

  /**
   * Reads the payload of a node, state or checkpoint, and repairs up to two bits of it. The buffer
   * needs room for the CRC too.
   *
   * @return its length without the guard, or -1 if it is damaged
   */
  public int readGuarded(byte[] buffer, int offset) {
    int length = header.length - RecordHeader.GUARD_BYTES;
    if (length < 0 || readPayload(0, buffer, offset, header.length)) {
      return Math.max(-1, length);
    }
    int syndrome = syndrome(0, buffer, offset, header.length);
    int end = offset + header.length + RecordHeader.CRC_BYTES;
    if (!Checks.repair(buffer, offset, end, syndrome)
        || Checks.crc16(buffer, offset, offset + length)
            != Cursor.getShort(buffer, offset + length)) {
      return -1;
    }
    noteRepair();
    return length;
  }

  /**
   * Reads all that lies between the marks, to be written elsewhere. What can be repaired is. Other
   * damage is kept, with the CRC that shows it.
   */
  public int readBody(byte[] buffer) {
    int end = header.bytes + header.length + RecordHeader.CRC_BYTES;
    boolean sound =
        header.isData()
            ? readPayload(0, buffer, header.bytes, header.length)
            : readGuarded(buffer, header.bytes) >= 0;
    System.arraycopy(raw, 0, buffer, 0, header.bytes);
    if (sound) {
      Checks.sign(buffer, 0, end, salt);
    } else {
      int payload = address + layout.unit + header.bytes;
      medium.read(payload, buffer, header.bytes, end - header.bytes);
    }
    return end;
  }

  /** The first offset in a range at which a mark is set, or else the end of the range. */
  int nextMark(int inSegment, int from, int to) {
    for (int at = from; at < to; at += chunk.length) {
      int count = Math.min(chunk.length, to - at);
      medium.readOnce(layout.start(inSegment) + at, chunk, 0, count);
      for (int i = 0; i < count; i += layout.unit) {
        if (Marks.isSet(chunk, i, layout.unit)
            && (layout.unit > 4 || Integer.bitCount(Cursor.getShort(chunk, i)) <= 2)) {
          return at + i;
        }
      }
    }
    return to;
  }

  /**
   * Looks for the next record that is sound throughout, as any other could be debris.
   *
   * @param base the pointer that offset 0 would have
   * @return its offset, or else {@code to}
   */
  int search(int inSegment, int from, int to, long base) {
    int at = nextMark(inSegment, from, to);
    while (at < to && !(readHeader(inSegment, at, base + at) && isSound())) {
      at = nextMark(inSegment, at + layout.unit, to);
    }
    return at;
  }
}
