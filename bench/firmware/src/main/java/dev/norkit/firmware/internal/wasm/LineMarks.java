package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.AnnotatedInstruction;
import com.dylibso.chicory.wasm.types.OpCode;
import dev.norkit.firmware.internal.wasm.LineTable.Line;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Carries source lines through Chicory's compiler, which knows nothing of them. Where a line
 * begins, the code gets a constant that holds its number and is dropped at once. {@link
 * NamedFrames} finds those constants in the JVM code, and turns them into line numbers.
 */
final class LineMarks {
  private static final long TAG = 0x4C494E454D41L << Short.SIZE;
  private static final int MAX_LINE = 0xFFFF;
  private static final int PREAMBLE_BYTES = 8;
  private static final int CODE_SECTION = 10;
  private static final int I64_CONST = 0x42;
  private static final int DROP = 0x1A;

  private final byte[] wasm;
  private final WasmModule module;
  private final LineTable lines;
  private final List<String> files = new ArrayList<>();
  private final ByteArrayOutputStream marked = new ByteArrayOutputStream();

  /** Marks a module, which is given both as bytes and parsed. */
  LineMarks(byte[] wasm, WasmModule module) {
    this.wasm = wasm;
    this.module = module;
    this.lines = new LineTable(module);
    marked.write(wasm, 0, PREAMBLE_BYTES);
    for (Cursor in = new Cursor(wasm, PREAMBLE_BYTES); in.hasMore(); ) {
      int start = in.at();
      int id = in.u8();
      long size = in.unsigned();
      if (id == CODE_SECTION) {
        marked.write(id);
        writeSized(marked, markSection(in));
      } else {
        in.skip(size);
        marked.write(wasm, start, in.at() - start);
      }
    }
  }

  byte[] marked() {
    return marked.toByteArray();
  }

  /** The source file of each function that has a body, or "" if it is not known. */
  List<String> files() {
    return files;
  }

  /** The line that a constant marks, or -1 if it is no mark. */
  static int line(long constant) {
    return (constant & ~MAX_LINE) == TAG ? (int) (constant & MAX_LINE) : -1;
  }

  private ByteArrayOutputStream markSection(Cursor in) {
    ByteArrayOutputStream section = new ByteArrayOutputStream();
    int base = in.at();
    long count = in.unsigned();
    writeNumber(section, count);
    for (int function = 0; function < count; function++) {
      long size = in.unsigned();
      int start = in.at();
      in.skip(size);
      List<AnnotatedInstruction> code =
          module.codeSection().getFunctionBody(function).instructions();
      writeSized(section, markBody(code, base, start, in.at()));
    }
    return section;
  }

  private ByteArrayOutputStream markBody(
      List<AnnotatedInstruction> code, int base, int start, int end) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    String file = lines.at(start - base).file();
    files.add(file);
    // The last instruction is the one byte that ends the body.
    int shift = end - 1 - code.get(code.size() - 1).address();
    int copied = start;
    int current = -1;
    for (AnnotatedInstruction instruction : code) {
      int at = instruction.address() + shift;
      Line line = lines.at(at - base);
      // A JVM class has one source file, so code that was inlined from another gets no line.
      int number = line.file().equals(file) && line.number() <= MAX_LINE ? line.number() : 0;
      if (instruction.opcode() == OpCode.END || instruction.opcode() == OpCode.ELSE) {
        // The last mark may have been in unreachable code, which the compiler drops.
        current = -1;
      } else if (number != current && !file.isEmpty()) {
        body.write(wasm, copied, at - copied);
        body.write(I64_CONST);
        writeNumber(body, TAG | Math.max(number, 0));
        body.write(DROP);
        copied = at;
        current = number;
      }
    }
    body.write(wasm, copied, end - copied);
    return body;
  }

  private static void writeSized(ByteArrayOutputStream out, ByteArrayOutputStream contents) {
    writeNumber(out, contents.size());
    out.writeBytes(contents.toByteArray());
  }

  /** A number that is not negative, in LEB128 that reads the same signed and unsigned. */
  private static void writeNumber(ByteArrayOutputStream out, long number) {
    long rest = number;
    for (; rest >= 0x40; rest >>>= 7) {
      out.write((int) (rest & 0x7F) | 0x80);
    }
    out.write((int) rest);
  }
}
