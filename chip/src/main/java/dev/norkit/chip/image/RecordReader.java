package dev.norkit.chip.image;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.TextReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/** What reading Intel HEX and S-records have in common: lines of hex pairs among comments. */
abstract sealed class RecordReader permits IntelHexReader, SRecordReader {
  static final long ADDRESS_LIMIT = 1L << 32;

  /** No title looks like this, but a record that has lost its first character does. */
  private static final Pattern HEX_RUN = Pattern.compile("\\p{XDigit}{10}");

  /** Takes the data of each record, in file order. The array is reused. */
  interface Sink {
    void accept(long address, byte[] data, int offset, int length);
  }

  final TextReader text;
  final List<String> warnings = new ArrayList<>();

  /** The current record's bytes, checksum included. It has room for twice the longest. */
  final byte[] bytes = new byte[520];

  int length;
  OptionalLong entryPoint = OptionalLong.empty();
  long endLine;

  RecordReader(TextReader text) {
    this.text = text;
  }

  abstract boolean isRecord(String line);

  abstract void readRecord(String line, Sink sink);

  abstract void endRecordIsMissing();

  /** Whether tools put text of their own between records, as well as above them. */
  abstract boolean allowsVendorLines();

  final void readAll(Sink sink) throws IOException {
    boolean started = false;
    for (String raw = text.readLine(); raw != null; raw = text.readLine()) {
      String line = Names.trim(raw);
      if (line.isEmpty() || isComment(line, 0)) {
        continue;
      }
      if (isRecord(line)) {
        if (endLine > 0) {
          throw text.error(
              "a record follows the end record of line "
                  + endLine
                  + "; if this is a second image, split the file");
        }
        started = true;
        readRecord(line, sink);
      } else if (HEX_RUN.matcher(line).find()
          || (started && endLine == 0 && !allowsVendorLines())) {
        throw text.error(
            Names.quote(line) + " is not a record; a comment starts with ; or # or //");
      }
    }
    if (endLine == 0) {
      endRecordIsMissing();
    }
  }

  /** Reads hex pairs into {@link #bytes}, up to the end of the line or a comment. */
  final void decode(String line, int from) {
    int digits = 0;
    for (int i = from; i < line.length(); i++) {
      char c = line.charAt(i);
      if (HexFormat.isHexDigit(c)) {
        if (digits == 2 * bytes.length) {
          throw text.error("the record is too long; one holds at most 255 bytes");
        }
        bytes[digits / 2] = (byte) ((bytes[digits / 2] << 4) | HexFormat.fromHexDigit(c));
        digits++;
      } else if (isComment(line, i)) {
        break;
      } else if (c != '\t' && !Character.isSpaceChar(c)) {
        throw text.error(Names.quote(String.valueOf(c)) + " is not a hex digit");
      }
    }
    if (digits % 2 != 0 || digits < 8) {
      throw text.error("the record is cut short, or has an odd number of hex digits");
    }
    length = digits / 2;
  }

  /** Checks that the record's bytes add up to {@code total}, modulo 256. */
  final void checkSum(int total) {
    int expected = total;
    for (int i = 0; i < length - 1; i++) {
      expected -= bytes[i];
    }
    if ((byte) expected != bytes[length - 1]) {
      throw text.error(
          String.format(
              "the checksum is %02X, but the record's bytes give %02X; the file is damaged",
              bytes[length - 1], expected & 0xFF));
    }
  }

  /** A big-endian field of the record. */
  final long field(int offset, int size) {
    long value = 0;
    for (int i = offset; i < offset + size; i++) {
      value = (value << 8) | (bytes[i] & 0xFF);
    }
    return value;
  }

  final InputException wrongLength(long stated, int actual) {
    return text.error("the record's length field says " + stated + " bytes, but it has " + actual);
  }

  private static boolean isComment(String line, int at) {
    return line.charAt(at) == ';' || line.charAt(at) == '#' || line.startsWith("//", at);
  }
}
