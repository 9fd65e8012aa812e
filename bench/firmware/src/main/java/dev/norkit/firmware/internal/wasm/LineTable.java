package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.UnknownCustomSection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The source line of each instruction, from the {@code .debug_line} section of DWARF 2 to 5.
 * Addresses count from the start of the code section's contents.
 */
final class LineTable {
  /** A line of a file, which has no folder. Line 0 is code that belongs to no one line. */
  record Line(String file, int number) {
    static final Line NONE = new Line("", 0);
  }

  private static final int EXTENDED = 0;
  private static final int COPY = 1;
  private static final int ADVANCE_PC = 2;
  private static final int ADVANCE_LINE = 3;
  private static final int SET_FILE = 4;
  private static final int CONST_ADD_PC = 8;
  private static final int FIXED_ADVANCE_PC = 9;
  private static final int END_SEQUENCE = 1;
  private static final int SET_ADDRESS = 2;

  private final NavigableMap<Long, Line> rows = new TreeMap<>();

  /** Lines only help, so a section that cannot be read gives those before the trouble. */
  LineTable(WasmModule module) {
    Cursor in = new Cursor(section(module, ".debug_line"), 0);
    byte[] strings = section(module, ".debug_line_str");
    try {
      while (in.hasMore()) {
        long length = in.fixed(Integer.BYTES);
        long end = in.at() + length;
        LineHeader header = LineHeader.read(in, strings);
        while (in.at() < end) {
          readSequence(in, header);
        }
      }
    } catch (IndexOutOfBoundsException | ArithmeticException e) {
      // Function names remain.
    }
  }

  Line at(long address) {
    Map.Entry<Long, Line> row = rows.floorEntry(address);
    return row == null ? Line.NONE : row.getValue();
  }

  private static byte[] section(WasmModule module, String name) {
    return module.customSection(name) instanceof UnknownCustomSection s ? s.bytes() : new byte[0];
  }

  /** Runs the line program to the end of one function. */
  private void readSequence(Cursor in, LineHeader header) {
    List<Map.Entry<Long, Line>> sequence = new ArrayList<>();
    long address = 0;
    long file = 1;
    long line = 1;
    while (true) {
      int opcode = in.u8();
      boolean special = opcode >= header.opcodeBase();
      if (special) {
        address += header.addressStep(opcode);
        line += header.lineStep(opcode);
      } else if (opcode == EXTENDED) {
        long length = in.unsigned();
        int extended = in.u8();
        if (extended == END_SEQUENCE) {
          keep(sequence, address);
          return;
        } else if (extended == SET_ADDRESS) {
          address = in.fixed((int) length - 1);
        } else {
          in.skip(length - 1);
        }
      } else {
        switch (opcode) {
          case ADVANCE_PC -> address += in.unsigned();
          case ADVANCE_LINE -> line += in.signed();
          case SET_FILE -> file = in.unsigned();
          case CONST_ADD_PC -> address += header.addressStep(0xFF);
          case FIXED_ADVANCE_PC -> address += in.fixed(Short.BYTES);
          default -> header.skipOperands(in, opcode);
        }
      }
      if (special || opcode == COPY) {
        sequence.add(Map.entry(address, new Line(header.file(file), (int) line)));
      }
    }
  }

  /** The linker moves the functions that it dropped to address 0 or to the very top. */
  private void keep(List<Map.Entry<Long, Line>> sequence, long end) {
    if (!sequence.isEmpty() && sequence.get(0).getKey() > 0) {
      sequence.forEach(row -> rows.put(row.getKey(), row.getValue()));
      rows.putIfAbsent(end, Line.NONE);
    }
  }
}
