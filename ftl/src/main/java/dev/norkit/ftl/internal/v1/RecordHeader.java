package dev.norkit.ftl.internal.v1;

import java.util.zip.CRC32C;

/**
 * The fields of one record. Instances are reused.
 *
 * <pre>
 * data, verdict:  tag | id (3) | length (2) | offset (4, unless 0) | check (2) | payload | trailer
 * hole, lost:     tag | id (3) | length (4) | offset (4)           | check (2) | trailer
 * trailer:        CRC (4) | commit word (0000)
 * </pre>
 *
 * <p>The check covers the header, so that mounting can skip payloads and a damaged payload still
 * has an owner. Both checks are salted with the record's place, so that a payload which holds a
 * copy of a record is not one. Any zero in the commit word proves that all before it is solid.
 */
final class RecordHeader {
  /** Bytes of an object. */
  static final int DATA = 0;

  /** A range that reads as zeros. */
  static final int HOLE = 1;

  /** A range that collection found damaged. */
  static final int LOST = 2;

  /** Written by recovery: all from the address in {@code offset} up to here is void. */
  static final int VERDICT = 3;

  /** The object ends where this record's range does. */
  static final int FINAL = 0x08;

  /** The batch goes on in the next record. */
  static final int MORE = 0x10;

  static final int MAX_BYTES = 14;
  static final int TRAILER_BYTES = 6;
  static final int SPAN_RECORD_BYTES = MAX_BYTES + TRAILER_BYTES;
  static final int MIN_RECORD_BYTES = 8 + TRAILER_BYTES;

  private static final int KIND = 0x03;
  private static final int HAS_OFFSET = 0x04;

  /** Three ones keep a tag apart from a zeroed word with two weak bits. */
  private static final int SIGNATURE = 0xE0;

  int address;
  int id;
  int offset;
  int length;
  private int tag;

  /** The size of a data record. */
  static int dataBytes(int offset, int length) {
    return MIN_RECORD_BYTES + (offset == 0 ? 0 : 4) + Bytes.even(length);
  }

  static int salt(Block block, int address) {
    return ((int) block.sequence * 0x9E3779B1) ^ address;
  }

  static boolean couldBeTag(byte tag) {
    return (tag & SIGNATURE) == SIGNATURE && tag != (byte) 0xFF;
  }

  void set(int kindAndFlags, int id, int offset, int length) {
    this.tag = SIGNATURE | kindAndFlags | (offset == 0 ? 0 : HAS_OFFSET);
    this.id = id;
    this.offset = offset;
    this.length = length;
  }

  void copyFrom(RecordHeader other) {
    set(other.kindAndFlags(), other.id, other.offset, other.length);
    address = other.address;
  }

  int kindAndFlags() {
    return tag & (KIND | FINAL | MORE);
  }

  int kind() {
    return tag & KIND;
  }

  boolean has(int flag) {
    return (tag & flag) != 0;
  }

  private boolean isSpan() {
    return kind() == HOLE || kind() == LOST;
  }

  int headerBytes() {
    return isSpan() ? MAX_BYTES : has(HAS_OFFSET) ? 12 : 8;
  }

  int payloadBytes() {
    return isSpan() ? 0 : length;
  }

  int recordBytes() {
    return headerBytes() + Bytes.even(payloadBytes()) + TRAILER_BYTES;
  }

  /** The first address after the record. */
  int end() {
    return address + recordBytes();
  }

  /** Writes the header, and leaves {@code crc} ready to go on over the payload. */
  void encode(byte[] target, int at, int salt, CRC32C crc) {
    int checkAt = at + headerBytes() - 2;
    Bytes.put32(target, at, tag | (id << 8));
    Bytes.put32(target, at + 4, length);
    if (checkAt > at + 6) {
      Bytes.put32(target, checkAt - 4, offset);
    }
    Bytes.put16(target, checkAt, check(target, at, salt, crc));
  }

  /** Reads a header if it is sound, and leaves {@code crc} ready to go on over the payload. */
  boolean parse(byte[] source, int salt, CRC32C crc) {
    if (!couldBeTag(source[0])) {
      return false;
    }
    tag = source[0] & 0xFF;
    int checkAt = headerBytes() - 2;
    id = Bytes.get32(source, 0) >>> 8;
    length = isSpan() ? Bytes.get32(source, 4) : Bytes.get16(source, 4);
    offset = checkAt > 6 ? Bytes.get32(source, checkAt - 4) : 0;
    return (offset | length | (offset + length)) >= 0
        && has(HAS_OFFSET) == (offset != 0)
        && Bytes.get16(source, checkAt) == check(source, 0, salt, crc);
  }

  private int check(byte[] bytes, int at, int salt, CRC32C crc) {
    crc.reset();
    crc.update(bytes, at, headerBytes() - 2);
    return ((int) crc.getValue() ^ salt) & 0xFFFF;
  }
}
