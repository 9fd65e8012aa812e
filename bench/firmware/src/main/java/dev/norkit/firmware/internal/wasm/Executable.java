package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.compiler.InterpreterFallback;
import com.dylibso.chicory.compiler.internal.ByteClassCollector;
import com.dylibso.chicory.compiler.internal.Compiler;
import com.dylibso.chicory.runtime.ImportValues;
import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Machine;
import com.dylibso.chicory.wasm.ChicoryException;
import com.dylibso.chicory.wasm.Parser;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.NameCustomSection;
import dev.norkit.chip.InputException;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A WebAssembly module, compiled to JVM classes. Any number of instances may share it. */
public final class Executable {
  private final WasmModule module;
  private final MemoryMap map;
  private final Constructor<? extends Machine> machine;

  /**
   * Compiles a module.
   *
   * @throws InputException if it is not valid, or its memory is not laid out as C's would be
   */
  public Executable(byte[] wasm) {
    try {
      WasmModule plain = Parser.parse(wasm);
      this.map = new MemoryMap(plain);
      LineMarks marks = new LineMarks(wasm, plain);
      this.module = Parser.parse(marks.marked());
      this.machine = compile(module, new NamedFrames(functions(module, marks.files())));
    } catch (InputException e) {
      throw e;
    } catch (RuntimeException | ReflectiveOperationException | LinkageError e) {
      throw new InputException("is not WebAssembly that norkit can run: " + e.getMessage());
    }
  }

  public WasmModule module() {
    return module;
  }

  public MemoryMap map() {
    return map;
  }

  /** A new instance with its data in place. Its constructors are the caller's to run. */
  public Instance instantiate(ImportValues imports, LinearMemory memory, Stack stack) {
    return Instance.builder(module)
        .withImportValues(imports)
        .withMemoryFactory(limits -> memory)
        .withGlobalFactory(stack)
        .withMachineFactory(this::machine)
        .withStart(false)
        .build();
  }

  /**
   * The C frames of a trace, innermost first, down to the nearest frame of {@code caller}. Those
   * beyond it belong to a boot that was interrupted.
   */
  public static List<StackTraceElement> frames(Throwable trace, Class<?> caller) {
    return Arrays.stream(trace.getStackTrace())
        .takeWhile(frame -> !frame.getClassName().equals(caller.getName()))
        .filter(NamedFrames::isFunction)
        .toList();
  }

  private Machine machine(Instance instance) {
    try {
      return machine.newInstance(instance);
    } catch (ReflectiveOperationException e) {
      throw new ChicoryException(e);
    }
  }

  private static List<NamedFrames.Function> functions(WasmModule module, List<String> files) {
    List<NamedFrames.Function> functions = new ArrayList<>();
    module.importSection().stream()
        .forEach(imported -> functions.add(new NamedFrames.Function(imported.name(), "")));
    NameCustomSection names = module.nameSection();
    for (String file : files) {
      String name = names == null ? null : names.nameOfFunction(functions.size());
      boolean usable = name != null && !name.isEmpty() && name.length() < 1000;
      functions.add(
          new NamedFrames.Function(
              usable ? Objects.requireNonNull(name) : "function_" + functions.size(), file));
    }
    return functions;
  }

  private static Constructor<? extends Machine> compile(WasmModule module, NamedFrames frames)
      throws ReflectiveOperationException {
    Map<String, byte[]> classes = new HashMap<>();
    Compiler.builder(module)
        .withClassName(NamedFrames.MAIN_CLASS)
        .withMaxFunctionsPerClass(1)
        .withInterpreterFallback(InterpreterFallback.SILENT)
        .withClassCollectorFactory(ByteClassCollector::new)
        .build()
        .compile()
        .collector()
        .classBytes()
        .forEach((name, bytes) -> classes.put(name.replace('/', '.'), bytes));
    ClassLoader loader =
        new ClassLoader(Executable.class.getClassLoader()) {
          @Override
          protected Class<?> findClass(String name) throws ClassNotFoundException {
            byte[] compiled = classes.get(name);
            if (compiled == null) {
              throw new ClassNotFoundException(name);
            }
            byte[] named = frames.rewrite(name, compiled);
            return defineClass(name, named, 0, named.length);
          }
        };
    // The JIT gives up on a call to a class that is not loaded yet.
    for (String name : classes.keySet()) {
      Class.forName(name, true, loader);
    }
    return loader
        .loadClass(NamedFrames.MAIN_CLASS)
        .asSubclass(Machine.class)
        .getConstructor(Instance.class);
  }
}
