package dev.norkit.firmware.internal.host;

import static java.util.Map.entry;

import com.dylibso.chicory.runtime.HostFunction;
import com.dylibso.chicory.runtime.ImportFunction;
import com.dylibso.chicory.runtime.ImportValues;
import com.dylibso.chicory.wasm.WasmModule;
import com.dylibso.chicory.wasm.types.FunctionImport;
import com.dylibso.chicory.wasm.types.FunctionType;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** The functions that one module imports, each matched with the host's answer. */
final class Imports {
  interface Answer {
    long to(Host host, long[] arguments);
  }

  record Call(int arguments, Answer answer) {}

  private record Link(String module, String name, FunctionType type, Answer answer) {}

  private static final String MODULE = "env";

  /** Leaving the code and coming back costs about as much as this many turns of a loop. */
  private static final int TICKS_PER_CALL = 8;

  private static final Map<String, Call> CALLS =
      Map.ofEntries(
          call("nk_read", 3, (h, a) -> h.flashCalls().read((int) a[0], (int) a[1], (int) a[2])),
          call(
              "nk_program",
              3,
              (h, a) -> h.flashCalls().program((int) a[0], (int) a[1], (int) a[2])),
          call("nk_erase", 2, (h, a) -> h.flashCalls().erase((int) a[0], (int) a[1])),
          call("nk_erase_start", 2, (h, a) -> h.flashCalls().eraseStart((int) a[0], (int) a[1])),
          call(
              "nk_erase_wait",
              3,
              (h, a) -> h.flashCalls().eraseWait((int) a[0], (int) a[1], nanos(a[2]))),
          call("nk_size", 0, (h, a) -> h.flash().geometry().sizeBytes()),
          call("nk_block_size", 1, (h, a) -> h.flashCalls().blockSize((int) a[0])),
          call("nk_write_unit", 0, (h, a) -> h.flash().writeUnit()),
          call("nk_param", 2, (h, a) -> h.param((int) a[0], (int) a[1])),
          call("nk_micros", 0, (h, a) -> h.flash().nanos() / 1000),
          call("nk_delay_us", 1, (h, a) -> h.delay(nanos(a[0]))),
          call(
              "nk_spi",
              4,
              (h, a) -> h.driverCalls().spi((int) a[0], (int) a[1], (int) a[2], (int) a[3])),
          call("nk_bus_read", 1, (h, a) -> h.driverCalls().busRead((int) a[0])),
          call("nk_bus_write", 2, (h, a) -> h.driverCalls().busWrite((int) a[0], (int) a[1])),
          call("nk_assert_failed", 3, (h, a) -> h.assertFailed((int) a[0], (int) a[1], (int) a[2])),
          call("nk_heap_changed", 1, (h, a) -> h.heapChanged((int) a[0])));

  private final List<Link> links = new ArrayList<>();

  /** Throws {@link InputException} if the module wants anything that the host does not offer. */
  Imports(WasmModule module) {
    for (int i = 0; i < module.importSection().importCount(); i++) {
      FunctionImport wanted = (FunctionImport) module.importSection().getImport(i);
      FunctionType type = module.typeSection().getType(wanted.typeIndex());
      boolean system = wanted.module().equals(Wasi.MODULE);
      Call call = system ? Wasi.call(wanted.name()) : CALLS.get(wanted.name());
      if (call == null) {
        throw new InputException(
            Names.unknown("import", wanted.name(), new TreeSet<>(CALLS.keySet())));
      } else if (!system && !wanted.module().equals(MODULE)) {
        throw new InputException(
            "imports "
                + wanted.name()
                + " from "
                + Names.quote(wanted.module())
                + ", not from \"env\"");
      }
      int spare = type.params().size() - call.arguments();
      if (spare < 0 || (spare > 0 && !system) || type.returns().size() > 1) {
        throw new InputException(
            "imports " + wanted.name() + " with the wrong type; see norkit header");
      }
      links.add(new Link(wanted.module(), wanted.name(), type, call.answer()));
    }
  }

  static boolean offers(String function) {
    return CALLS.containsKey(function);
  }

  ImportValues boundTo(Host host) {
    List<ImportFunction> functions = new ArrayList<>();
    for (Link link : links) {
      functions.add(
          new HostFunction(
              link.module(),
              link.name(),
              link.type(),
              (instance, arguments) -> {
                host.memory().spend(TICKS_PER_CALL);
                return new long[] {link.answer().to(host, arguments)};
              }));
    }
    return ImportValues.builder().withFunctions(functions).build();
  }

  private static Map.Entry<String, Call> call(String name, int arguments, Answer answer) {
    return entry(name, new Call(arguments, answer));
  }

  private static long nanos(long microseconds) {
    return 1000 * Integer.toUnsignedLong((int) microseconds);
  }
}
