package dev.norkit.firmware.internal.host;

import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.Export;
import com.dylibso.chicory.wasm.types.ExternalType;
import com.dylibso.chicory.wasm.types.FunctionType;
import com.dylibso.chicory.wasm.types.ValType;
import dev.norkit.chip.InputException;
import dev.norkit.firmware.internal.wasm.Executable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** A module that fits {@code norkit.h}, compiled and ready for any number of boots. */
public final class Program {
  /** The functions that the host calls. */
  public enum Entry {
    /** The C library's start-up, which runs constructors. */
    INITIALIZE(0),
    FORMAT(0),
    MOUNT(0),
    GET(3),
    PUT(3),
    DELETE(1),
    APPEND(3),
    OVERWRITE(4),
    REPLACE(3),
    IDLE(1),
    STEP(1),
    OBSERVE(2);

    private final int arguments;

    Entry(int arguments) {
      this.arguments = arguments;
    }

    /** The name in C. */
    String function() {
      return (this == INITIALIZE ? "_" : "nk_") + name().toLowerCase(Locale.ROOT);
    }

    private FunctionType type() {
      List<ValType> results = this == INITIALIZE ? List.of() : List.of(ValType.I32);
      return FunctionType.of(Collections.nCopies(arguments, ValType.I32), results);
    }
  }

  private final Executable executable;
  private final Imports imports;
  private final Map<Entry, Integer> functions = new EnumMap<>(Entry.class);
  private final Set<String> names = new HashSet<>();

  /** Throws {@link InputException}, with a message that lacks only the file's name. */
  public Program(byte[] wasm) {
    this.executable = new Executable(wasm);
    WasmModule module = executable.module();
    this.imports = new Imports(module);
    for (int i = 0; i < module.exportSection().exportCount(); i++) {
      Export export = module.exportSection().getExport(i);
      for (Entry entry : Entry.values()) {
        if (export.exportType() == ExternalType.FUNCTION
            && export.name().equals(entry.function())) {
          int own = export.index() - module.importSection().importCount();
          if (own < 0
              || !module
                  .functionSection()
                  .getFunctionType(own, module.typeSection())
                  .equals(entry.type())) {
            throw new InputException(
                "defines " + entry.function() + " with the wrong type; see norkit header");
          }
          functions.put(entry, export.index());
          names.add(export.name());
        }
      }
    }
  }

  public boolean provides(Entry entry) {
    return functions.containsKey(entry);
  }

  public boolean provides(String function) {
    return names.contains(function);
  }

  int function(Entry entry) {
    Integer index = functions.get(entry);
    if (index == null) {
      throw new IllegalStateException("the code does not define " + entry.function());
    }
    return index;
  }

  Executable executable() {
    return executable;
  }

  Imports imports() {
    return imports;
  }
}
