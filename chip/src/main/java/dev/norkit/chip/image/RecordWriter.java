package dev.norkit.chip.image;

import java.io.IOException;
import java.io.OutputStream;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.OptionalLong;

/** Writes Intel HEX or S-records. No record crosses a multiple of 16, hence none crosses 64 KiB. */
final class RecordWriter {
  static final int ROW_BYTES = 16;

  private static final HexFormat DIGITS = HexFormat.of().withUpperCase();

  private interface Row {
    void write(long address, int index, int count) throws IOException;
  }

  private final OutputStream out;
  private final byte[] bytes;
  private final BitSet present;
  private final long origin;
  private final byte[] line = new byte[64];
  private int lineLength;
  private int sum;
  private long page;

  RecordWriter(OutputStream out, byte[] bytes, BitSet present, long origin) {
    this.out = out;
    this.bytes = bytes;
    this.present = present;
    this.origin = origin;
  }

  void intelHex(OptionalLong entryPoint) throws IOException {
    eachRow(
        (address, index, count) -> {
          if (address >> 16 != page) {
            page = address >> 16;
            hexValue(IntelHexReader.LINEAR_BASE, page, 2);
          }
          begin(":").field(count, 1).field(address, 2).field(IntelHexReader.DATA, 1);
          data(index, count).end(0);
        });
    if (entryPoint.isPresent()) {
      hexValue(IntelHexReader.LINEAR_ENTRY, entryPoint.getAsLong(), 4);
    }
    hexValue(IntelHexReader.END, 0, 0);
  }

  /** Writes S2 records if every address fits in 24 bits, and otherwise S3. */
  void motorola(OptionalLong entryPoint) throws IOException {
    long entry = entryPoint.orElse(0);
    int width = Math.max(origin + present.length() - 1, entry) < 1 << 24 ? 3 : 4;
    String type = "S" + (width - 1);
    begin("S0").field(3, 1).field(0, 2).end(0xFF);
    int rows =
        eachRow(
            (address, index, count) ->
                begin(type)
                    .field(width + count + 1L, 1)
                    .field(address, width)
                    .data(index, count)
                    .end(0xFF));
    if (rows < 1 << 16) {
      begin("S5").field(3, 1).field(rows, 2).end(0xFF);
    } else if (rows < 1 << 24) {
      begin("S6").field(4, 1).field(rows, 3).end(0xFF);
    }
    begin("S" + (11 - width)).field(width + 1L, 1).field(entry, width).end(0xFF);
  }

  private int eachRow(Row row) throws IOException {
    int rows = 0;
    for (int index = present.nextSetBit(0); index >= 0; index = present.nextSetBit(index)) {
      int runEnd = present.nextClearBit(index);
      for (; index < runEnd; rows++) {
        long address = origin + index;
        int count = (int) Math.min(runEnd - index, ROW_BYTES - address % ROW_BYTES);
        row.write(address, index, count);
        index += count;
      }
    }
    return rows;
  }

  private void hexValue(int type, long value, int size) throws IOException {
    begin(":").field(size, 1).field(0, 2).field(type, 1).field(value, size).end(0);
  }

  private RecordWriter begin(String mark) {
    sum = 0;
    for (lineLength = 0; lineLength < mark.length(); lineLength++) {
      line[lineLength] = (byte) mark.charAt(lineLength);
    }
    return this;
  }

  private RecordWriter field(long value, int size) {
    for (int shift = 8 * (size - 1); shift >= 0; shift -= 8) {
      int next = (int) (value >> shift) & 0xFF;
      sum += next;
      line[lineLength++] = (byte) DIGITS.toHighHexDigit(next);
      line[lineLength++] = (byte) DIGITS.toLowHexDigit(next);
    }
    return this;
  }

  private RecordWriter data(int index, int count) {
    for (int i = index; i < index + count; i++) {
      field(bytes[i], 1);
    }
    return this;
  }

  /** Adds the checksum that brings the record's sum to {@code total}. */
  private void end(int total) throws IOException {
    field(total - sum, 1);
    line[lineLength++] = '\n';
    out.write(line, 0, lineLength);
  }
}
