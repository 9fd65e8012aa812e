package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.ActiveDataSegment;
import com.dylibso.chicory.wasm.types.DataSegment;
import com.dylibso.chicory.wasm.types.Export;
import com.dylibso.chicory.wasm.types.ExternalType;
import com.dylibso.chicory.wasm.types.Global;
import com.dylibso.chicory.wasm.types.Instruction;
import com.dylibso.chicory.wasm.types.MemoryLimits;
import com.dylibso.chicory.wasm.types.MutabilityType;
import com.dylibso.chicory.wasm.types.NameCustomSection;
import com.dylibso.chicory.wasm.types.ValType;
import dev.norkit.chip.InputException;
import java.util.List;

/**
 * Where LLVM's linker has put a module's stack and static data. The stack grows down, and lies
 * either below the data or just above it.
 */
public final class MemoryMap {
  /** Nothing lives below this address, so an access there went through NULL. */
  static final int FIRST_ADDRESS = 1024;

  /** 16 MiB. */
  private static final int MAX_PAGES = 256;

  private final int pages;
  private final int maxPages;
  private final int stackTop;
  private final int stackBottom;
  private final int staticBytes;

  MemoryMap(WasmModule module) {
    if (module.importSection().count(ExternalType.FUNCTION) != module.importSection().importCount()
        || module.memorySection().filter(section -> section.memoryCount() == 1).isEmpty()) {
      throw new InputException("must have one memory of its own, and import only functions");
    }
    MemoryLimits limits = module.memorySection().orElseThrow().getMemory(0).limits();
    this.pages = limits.initialPages();
    this.maxPages = Math.min(limits.maximumPages(), MAX_PAGES);
    if (pages < 1 || pages > MAX_PAGES) {
      throw new InputException("needs " + pages * 64L + " KiB of memory, and the limit is 16 MiB");
    }
    this.stackTop = stackPointer(module);
    int dataStart = Integer.MAX_VALUE;
    int dataEnd = exportedDataEnd(module);
    int constants = 0;
    DataSegment[] segments = module.dataSection().dataSegments();
    NameCustomSection names = module.nameSection();
    for (int i = 0; i < segments.length; i++) {
      if (segments[i] instanceof ActiveDataSegment segment) {
        int length = segment.data().length;
        dataStart = Math.min(dataStart, start(segment));
        dataEnd = Math.max(dataEnd, start(segment) + length);
        constants += names != null && ".rodata".equals(names.nameOfData(i)) ? length : 0;
      }
    }
    if (dataStart < FIRST_ADDRESS) {
      throw new InputException("has data below address 1024; link it with --global-base=1024");
    }
    boolean stackFirst = stackTop > 0 && dataEnd >= stackTop;
    this.stackBottom = stackFirst ? FIRST_ADDRESS : Math.max(dataEnd, FIRST_ADDRESS);
    this.staticBytes = Math.max(0, dataEnd - (stackFirst ? stackTop : FIRST_ADDRESS) - constants);
  }

  /** The bytes of the variables that last for a whole boot. Constants would stay in ROM. */
  public int staticBytes() {
    return staticBytes;
  }

  int pages() {
    return pages;
  }

  int maxPages() {
    return maxPages;
  }

  /** Zero if the module has no stack pointer. */
  int stackTop() {
    return stackTop;
  }

  int stackBottom() {
    return stackBottom;
  }

  static int start(ActiveDataSegment segment) {
    return constant(segment.offsetInstructions());
  }

  private static int stackPointer(WasmModule module) {
    if (module.globalSection().globalCount() == 0) {
      return 0;
    }
    Global first = module.globalSection().getGlobal(0);
    boolean fits =
        first.mutabilityType() == MutabilityType.Var && first.valueType().equals(ValType.I32);
    return fits ? constant(first.initInstructions()) : 0;
  }

  private static int exportedDataEnd(WasmModule module) {
    for (int i = 0; i < module.exportSection().exportCount(); i++) {
      Export export = module.exportSection().getExport(i);
      if (export.name().equals("__data_end") && export.exportType() == ExternalType.GLOBAL) {
        return constant(module.globalSection().getGlobal(export.index()).initInstructions());
      }
    }
    return 0;
  }

  private static int constant(List<Instruction> expression) {
    return (int) expression.get(0).operand(0);
  }
}
