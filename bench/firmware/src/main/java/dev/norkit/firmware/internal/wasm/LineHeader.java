package dev.norkit.firmware.internal.wasm;

import java.util.ArrayList;
import java.util.List;

/**
 * The header of one unit of a DWARF line table.
 *
 * @param operandCounts for each standard opcode, from 1 up
 * @param files their names, without folders, by the number that the line program uses
 */
record LineHeader(int lineBase, int lineRange, List<Integer> operandCounts, List<String> files) {
  private static final int CONTENT_PATH = 1;
  private static final int FORM_DATA2 = 0x05;
  private static final int FORM_STRING = 0x08;
  private static final int FORM_DATA1 = 0x0B;
  private static final int FORM_DATA16 = 0x1E;
  private static final int FORM_LINE_STRP = 0x1F;

  /** Reads from just after the unit's length, and stops at its line program. */
  static LineHeader read(Cursor in, byte[] strings) {
    long version = in.fixed(Short.BYTES);
    in.skip(version >= 5 ? 2 : 0); // The sizes of an address and of a segment selector.
    long length = in.fixed(Integer.BYTES);
    long program = in.at() + length;
    in.skip(version >= 4 ? 3 : 2); // The sizes of an instruction, and the default of is_stmt.
    int lineBase = (byte) in.u8();
    int lineRange = in.u8();
    List<Integer> operandCounts = new ArrayList<>();
    for (int left = in.u8() - 1; left > 0; left--) {
      operandCounts.add(in.u8());
    }
    if (version >= 5) {
      paths(in, strings); // The directories.
    }
    List<String> files = version >= 5 ? paths(in, strings) : oldFiles(in);
    in.skip(program - in.at());
    List<String> names =
        files.stream().map(path -> path.replaceFirst("(?s).*[/\\\\]", "")).toList();
    return new LineHeader(lineBase, lineRange, operandCounts, names);
  }

  private static List<String> oldFiles(Cursor in) {
    while (!in.string().isEmpty()) {
      // Passes the directories.
    }
    List<String> files = new ArrayList<>(List.of(""));
    for (String name = in.string(); !name.isEmpty(); name = in.string()) {
      files.add(name);
      in.unsigned(); // Its directory,
      in.unsigned(); // its time,
      in.unsigned(); // and its size.
    }
    return files;
  }

  /** A table of DWARF 5, which first describes its own columns. */
  private static List<String> paths(Cursor in, byte[] strings) {
    record Column(long content, int form) {}
    List<Column> columns = new ArrayList<>();
    for (int left = in.u8(); left > 0; left--) {
      columns.add(new Column(in.unsigned(), (int) in.unsigned()));
    }
    List<String> paths = new ArrayList<>();
    for (long left = in.unsigned(); left > 0 && !columns.isEmpty(); left--) {
      for (Column column : columns) {
        String text = "";
        switch (column.form()) {
          case FORM_STRING -> text = in.string();
          case FORM_LINE_STRP -> text = new Cursor(strings, (int) in.fixed(Integer.BYTES)).string();
          case FORM_DATA1 -> in.skip(1);
          case FORM_DATA2 -> in.skip(2);
          case FORM_DATA16 -> in.skip(16);
          default -> in.unsigned();
        }
        if (column.content() == CONTENT_PATH) {
          paths.add(text);
        }
      }
    }
    return paths;
  }

  /** The first special opcode, which moves both the address and the line. */
  int opcodeBase() {
    return operandCounts.size() + 1;
  }

  int addressStep(int special) {
    return (special - opcodeBase()) / lineRange;
  }

  int lineStep(int special) {
    return lineBase + (special - opcodeBase()) % lineRange;
  }

  void skipOperands(Cursor in, int opcode) {
    for (int left = operandCounts.get(opcode - 1); left > 0; left--) {
      in.unsigned();
    }
  }

  String file(long number) {
    return number >= 0 && number < files.size() ? files.get((int) number) : "";
  }
}
