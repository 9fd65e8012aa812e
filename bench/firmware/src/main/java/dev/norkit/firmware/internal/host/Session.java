package dev.norkit.firmware.internal.host;

import com.dylibso.chicory.runtime.Machine;
import com.dylibso.chicory.wasm.ChicoryException;
import dev.norkit.chip.Flash;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.text.Names;
import dev.norkit.firmware.internal.host.Program.Entry;
import dev.norkit.firmware.internal.wasm.LinearMemory;
import dev.norkit.firmware.internal.wasm.MemoryMap;
import dev.norkit.firmware.internal.wasm.Stack;
import dev.norkit.firmware.internal.wasm.Trap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One instance of a program, from power-on until it is dropped. All calls into C pass here. */
public final class Session {
  /** Host time, as fitted to several stores on a present-day core. */
  private static final long NANOS_PER_TICK = 10;

  private static final long NANOS_PER_BOOT = 25_000;

  private final Program program;
  private final Function<Failure, RuntimeException> thrower;
  private final Host host;
  private final Stack stack;
  private @Nullable Machine machine;

  /** Whether a call is under way, or ended other than by returning. */
  private boolean midCall;

  /**
   * Prepares a boot. No C runs until the first call.
   *
   * @param chip the whole chip, if the code may drive its bus
   * @param thrower makes the exception for a failure
   */
  public Session(
      Program program,
      Flash flash,
      @Nullable FlashChip chip,
      Map<String, Integer> params,
      Function<Failure, RuntimeException> thrower) {
    MemoryMap map = program.executable().map();
    this.program = program;
    this.thrower = thrower;
    this.host = new Host(flash, chip, params, new LinearMemory(map));
    this.stack = new Stack(map);
  }

  /** Where arguments go, and results come back, with room for at least so many bytes. */
  public byte[] window(int sizeBytes) {
    return host.memory().window(sizeBytes);
  }

  /** Calls a function, and returns whatever it does. */
  public int call(Entry entry, long... arguments) {
    int function = program.function(entry);
    if (midCall) {
      throw new IllegalStateException("this boot has crashed or lost its power; start another");
    }
    ThreadWitness witness = ThreadWitness.current();
    long work = machine == null ? NANOS_PER_BOOT : 0;
    witness.enter(host);
    host.memory().refill();
    midCall = true;
    try {
      int result = (int) machine().call(function, arguments)[0];
      midCall = false;
      return result;
    } catch (Trap trap) {
      throw crashed(trap.kind(), String.valueOf(trap.getMessage()), trap);
    } catch (ChicoryException e) {
      if (e.getCause() instanceof StackOverflowError overflow) {
        throw crashed("stack overflow", "stack overflow: the calls nest too deeply", overflow);
      }
      String trap = "trap: " + plain(String.valueOf(e.getMessage()));
      throw crashed(trap, trap, e);
    } finally {
      witness.leave(work + NANOS_PER_TICK * host.memory().spent());
    }
  }

  /** The exception for a result that is an error. The last flash error may be its cause. */
  public RuntimeException returned(Entry entry, int code) {
    String kind = entry.function() + " returned " + Code.name(code);
    Trap error = host.flashCalls().lastError();
    List<StackTraceElement> frames = error == null ? List.of() : Account.frames(error);
    String cause =
        error == null
            ? ""
            : "after a flash call gave "
                + error.getMessage()
                + "\n"
                + Account.stack(frames).indent(3);
    return thrower.apply(new Failure(kind, account(kind, cause), frames, code, false));
  }

  public int peakHeapBytes() {
    return host.peakHeapBytes();
  }

  public int peakStackBytes() {
    return stack.peakBytes();
  }

  public int staticBytes() {
    return program.executable().map().staticBytes();
  }

  private Machine machine() {
    if (machine == null) {
      machine =
          program
              .executable()
              .instantiate(program.imports().boundTo(host), host.memory(), stack)
              .getMachine();
      if (program.provides(Entry.INITIALIZE)) {
        machine.call(program.function(Entry.INITIALIZE), new long[0]);
      }
    }
    return machine;
  }

  private RuntimeException crashed(String kind, String headline, Throwable trace) {
    List<StackTraceElement> frames = Account.frames(trace);
    // An assert names its own place, and where an overflow strikes is a matter of chance.
    boolean placed = !kind.startsWith("assert(") && !kind.equals("stack overflow");
    return thrower.apply(
        new Failure(
            kind + (placed ? Account.place(frames) : ""),
            account(headline, Account.stack(frames)),
            frames,
            0,
            kind.equals(Trap.ENDLESS)));
  }

  private String account(String headline, String stack) {
    String details = stack + Account.calls(host.log()) + Account.output(host.console());
    return (Names.printable(headline) + "\n" + details.indent(3)).stripTrailing();
  }

  /** The runtime's words for a trap, as they apply to C. */
  private static String plain(String message) {
    if (message.contains("unreachable")) {
      return "abort, or code that the compiler took to be unreachable";
    }
    boolean pointer = message.contains("element") || message.contains("indirect call");
    return pointer ? "call through a null or wrong function pointer" : message;
  }
}
