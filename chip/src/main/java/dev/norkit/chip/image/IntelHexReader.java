package dev.norkit.chip.image;

import dev.norkit.chip.text.TextReader;
import java.util.OptionalLong;

/** Reads {@code :} length(1) offset(2) type(1) data checksum(1), whose bytes add up to zero. */
final class IntelHexReader extends RecordReader {
  static final int DATA = 0;
  static final int END = 1;
  static final int SEGMENT_BASE = 2;
  static final int SEGMENT_ENTRY = 3;
  static final int LINEAR_BASE = 4;
  static final int LINEAR_ENTRY = 5;

  private static final int HEADER_BYTES = 4;

  private long base;
  private boolean segmented;

  IntelHexReader(TextReader text) {
    super(text);
  }

  @Override
  boolean isRecord(String line) {
    return line.charAt(0) == ':';
  }

  @Override
  boolean allowsVendorLines() {
    return false;
  }

  @Override
  void endRecordIsMissing() {
    throw text.error("the end record :00000001FF is missing, so the file may be cut short");
  }

  @Override
  void readRecord(String line, Sink sink) {
    decode(line, 1);
    long stated = field(0, 1);
    int count = length - HEADER_BYTES - 1;
    if (count != stated) {
      throw count == 2 * stated
          ? text.error(
              "the record has twice the data that it states, as in INHX16; export with byte addresses")
          : wrongLength(stated, Math.max(count, 0));
    }
    checkSum(0);
    int type = (int) field(3, 1);
    switch (type) {
      case DATA -> data(count, sink);
      case END -> {
        expect(type, count, 0);
        // The oldest form of the format has its start address here.
        if (entryPoint.isEmpty() && field(1, 2) != 0) {
          entryPoint = OptionalLong.of(field(1, 2));
        }
        endLine = text.lineNumber();
      }
      case SEGMENT_BASE, LINEAR_BASE -> {
        expect(type, count, 2);
        segmented = type == SEGMENT_BASE;
        base = field(HEADER_BYTES, 2) << (segmented ? 4 : 16);
      }
      case SEGMENT_ENTRY, LINEAR_ENTRY -> {
        expect(type, count, 4);
        long high = field(HEADER_BYTES, 2) << (type == SEGMENT_ENTRY ? 4 : 16);
        entryPoint = OptionalLong.of(high + field(HEADER_BYTES + 2, 2));
      }
      default ->
          throw text.error(String.format("unknown record type %02X; the types are 00 to 05", type));
    }
  }

  /** Data wraps at the end of its 64 KiB segment, or with a linear base at 4 GiB. */
  private void data(int count, Sink sink) {
    long address = base + field(1, 2);
    int beforeWrap = (int) Math.min(count, (segmented ? base + 0x10000 : ADDRESS_LIMIT) - address);
    sink.accept(address, bytes, HEADER_BYTES, beforeWrap);
    sink.accept(segmented ? base : 0, bytes, HEADER_BYTES + beforeWrap, count - beforeWrap);
  }

  private void expect(int type, int count, int expected) {
    if (count != expected) {
      throw text.error(
          String.format("a record of type %02X has %d data bytes, not %d", type, expected, count));
    }
  }
}
