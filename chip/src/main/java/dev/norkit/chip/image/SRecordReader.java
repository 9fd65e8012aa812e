package dev.norkit.chip.image;

import dev.norkit.chip.text.TextReader;
import java.util.OptionalLong;

/** Reads {@code S} type count(1) address(2 to 4) data checksum(1), whose bytes add up to FF. */
final class SRecordReader extends RecordReader {
  private long dataRecords;
  private long dataRecordsAtLastCount;

  SRecordReader(TextReader text) {
    super(text);
  }

  @Override
  boolean isRecord(String line) {
    return Character.toUpperCase(line.charAt(0)) == 'S'
        && (line.length() == 1 || (line.charAt(1) >= '0' && line.charAt(1) <= '9'));
  }

  @Override
  boolean allowsVendorLines() {
    return true;
  }

  @Override
  void endRecordIsMissing() {
    warnings.add(text.name() + ": has no end record (S7, S8 or S9), so it may be cut short");
  }

  @Override
  void readRecord(String line, Sink sink) {
    decode(line, 2);
    if (field(0, 1) != length - 1) {
      throw wrongLength(field(0, 1), length - 1);
    }
    checkSum(0xFF);
    int type = line.charAt(1) - '0';
    switch (type) {
      case 0 -> {}
      case 1, 2, 3 -> data(type + 1, sink);
      case 5, 6 -> checkCount();
      case 7, 8, 9 -> {
        entryPoint = OptionalLong.of(address(11 - type));
        endLine = text.lineNumber();
      }
      default -> throw text.error("S4 is not a defined record type");
    }
  }

  private void data(int addressBytes, Sink sink) {
    long address = address(addressBytes);
    int count = length - addressBytes - 2;
    if (address + count > ADDRESS_LIMIT) {
      throw text.error("the data runs past address 0xFFFFFFFF");
    }
    dataRecords++;
    sink.accept(address, bytes, 1 + addressBytes, count);
  }

  /** Tools differ on the field's width, and on whether a later count includes an earlier one. */
  private void checkCount() {
    long stated = field(1, Math.min(length - 2, 4));
    if (stated != dataRecords && stated != dataRecords - dataRecordsAtLastCount) {
      throw text.error(
          "the count record says " + stated + " data records, but there are " + dataRecords);
    }
    dataRecordsAtLastCount = dataRecords;
  }

  private long address(int addressBytes) {
    if (length < addressBytes + 2) {
      throw text.error("the record is too short for its address of " + addressBytes + " bytes");
    }
    return field(1, addressBytes);
  }
}
