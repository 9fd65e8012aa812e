package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.runtime.Memory;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.ClassRemapper;
import org.objectweb.asm.commons.Remapper;

/**
 * Rewrites the classes that Chicory compiled, one for each function, so that an ordinary Java stack
 * trace shows the C name, file and line. It also has each call and each turn of a loop {@linkplain
 * LinearMemory#tick tick}.
 */
final class NamedFrames {
  /** The main class, and the start of all the others' names. */
  static final String MAIN_CLASS = "c.Code";

  private static final String FUNCTION_CLASS = MAIN_CLASS + "FuncGroup_";
  private static final String ENTRY = "$entry";
  private static final Pattern FUNCTION = Pattern.compile("func_(\\d+)");

  /** A function of the module, imported or its own. The file is "" if it is not known. */
  record Function(String name, String file) {}

  private final List<Function> functions;

  NamedFrames(List<Function> functions) {
    this.functions = functions;
  }

  /** Whether a frame is that of a function of the module, and not of the glue between them. */
  static boolean isFunction(StackTraceElement frame) {
    return frame.getClassName().startsWith(FUNCTION_CLASS) && !frame.getMethodName().equals(ENTRY);
  }

  byte[] rewrite(String className, byte[] compiled) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor visitor = new ClassRemapper(writer, new Renamer());
    if (className.startsWith(FUNCTION_CLASS)) {
      int index = Integer.parseInt(className.substring(FUNCTION_CLASS.length()));
      if (!functions.get(index).file().isEmpty()) {
        writer.visitSource(functions.get(index).file(), null);
      }
      visitor = new FunctionClass(visitor);
    }
    new ClassReader(compiled).accept(visitor, 0);
    return writer.toByteArray();
  }

  private final class Renamer extends Remapper {
    Renamer() {
      super(Opcodes.ASM9);
    }

    @Override
    public String mapMethodName(String owner, String name, String descriptor) {
      if (!owner.replace('/', '.').startsWith(FUNCTION_CLASS)) {
        return name;
      }
      Matcher function = FUNCTION.matcher(name);
      return function.matches()
          ? functions.get(Integer.parseInt(function.group(1))).name().replaceAll("[.;\\[/<>]", "_")
          : ENTRY;
    }
  }

  private static final class FunctionClass extends ClassVisitor {
    FunctionClass(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      // The last two arguments are the memory and the instance. The size counts a "this" too.
      int memorySlot = (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 3;
      return new Body(
          super.visitMethod(access, name, descriptor, signature, exceptions), memorySlot);
    }
  }

  private static final class Body extends MethodVisitor {
    private final int memorySlot;
    private boolean inMark;

    Body(MethodVisitor next, int memorySlot) {
      super(Opcodes.ASM9, next);
      this.memorySlot = memorySlot;
    }

    @Override
    public void visitLdcInsn(Object value) {
      int line = value instanceof Long constant ? LineMarks.line(constant) : -1;
      if (line < 0) {
        super.visitLdcInsn(value);
        return;
      }
      Label here = new Label();
      super.visitLabel(here);
      super.visitLineNumber(line, here);
      inMark = true;
    }

    @Override
    public void visitInsn(int opcode) {
      // With nothing in the mark's place, two stack map frames could fall on one offset.
      super.visitInsn(inMark ? Opcodes.NOP : opcode);
      inMark = false;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      if (name.equals("checkInterruption")) {
        String tick = Type.getMethodDescriptor(Type.VOID_TYPE, Type.getType(Memory.class));
        super.visitVarInsn(Opcodes.ALOAD, memorySlot);
        super.visitMethodInsn(
            opcode, Type.getInternalName(LinearMemory.class), "tick", tick, false);
      } else {
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      }
    }
  }
}
