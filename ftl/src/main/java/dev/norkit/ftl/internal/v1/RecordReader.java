package dev.norkit.ftl.internal.v1;

import java.util.zip.CRC32C;

/** Reads and checks one record at a time. */
final class RecordReader {
  /** The header last read. */
  final RecordHeader header = new RecordHeader();

  /** The payload, after {@link #readPayload}. */
  final byte[] payload;

  private final Medium medium;
  private final byte[] raw = new byte[RecordHeader.MAX_BYTES];
  private final CRC32C crc = new CRC32C();
  private int salt;

  RecordReader(Medium medium) {
    this.medium = medium;
    this.payload = new byte[medium.layout.maxRecord];
  }

  /** Whether a sound header is at an address. */
  boolean readHeader(Block block, int address) {
    if (block.end - address < RecordHeader.MIN_RECORD_BYTES) {
      return false;
    }
    medium.flash.read(address, raw, 0, raw.length);
    salt = RecordHeader.salt(block, address);
    header.address = address;
    return parse(block);
  }

  /** The first word at the address last tried, whether or not a header was there. */
  int firstWord() {
    return Bytes.get16(raw, 0);
  }

  private boolean parse(Block block) {
    return header.parse(raw, salt, crc)
        && header.payloadBytes() <= medium.layout.maxPayload
        && header.end() <= block.end;
  }

  /** Reads the payload that goes with the header just read, and says whether it is sound. */
  boolean readPayload() {
    int length = header.payloadBytes();
    int padded = Bytes.even(length);
    medium.flash.read(header.address + header.headerBytes(), payload, 0, padded + 4);
    crc.update(payload, 0, length);
    return Bytes.get32(payload, padded) == ((int) crc.getValue() ^ salt);
  }

  /**
   * Reads a whole record whose header has one flipped bit. Otherwise that bit would cost the
   * record's owner, and an older version would show in its place.
   */
  boolean repair(Block block, int address) {
    if (block.end - address < RecordHeader.MIN_RECORD_BYTES) {
      return false;
    }
    readHeader(block, address);
    return !Bytes.isBlank(raw, 0, raw.length)
        && Bytes.repair(raw, 0, raw.length, () -> parse(block) && readPayload());
  }

  /** Whether a wholly sound record is at an address. */
  boolean read(Block block, int address) {
    return readHeader(block, address) ? readPayload() : repair(block, address);
  }
}
