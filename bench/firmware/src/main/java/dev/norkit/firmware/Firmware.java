package dev.norkit.firmware;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.internal.clang.Build;
import dev.norkit.firmware.internal.clang.Sources;
import dev.norkit.firmware.internal.host.Program;
import dev.norkit.firmware.internal.host.Program.Entry;
import dev.norkit.firmware.internal.host.Session;
import dev.norkit.powercut.Operation;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Witness;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Storage code in C, written against {@code norkit.h} and ready to boot on a simulated chip. It can
 * reach nothing on the host. Immutable, and safe to use from any thread.
 *
 * <pre>{@code
 * Firmware code = Firmware.compile(Path.of("test.c"), Path.of("store.c"));
 * code.powerCuts(FlashChip.of(Parts.any("W25Q32JV"))).partition(0, 8192).check(Firmware.steps(50));
 * }</pre>
 */
public final class Firmware {
  private static final int MAX_WASM_BYTES = 32 << 20;
  private static final byte[] WASM_MAGIC = {0, 'a', 's', 'm'};
  private static final Witness WITNESS = new CWitness();

  private final String origin;
  private final Program program;
  private final Map<String, Integer> params;

  private Firmware(String origin, Program program, Map<String, Integer> params) {
    this.origin = origin;
    this.program = program;
    this.params = params;
  }

  /** Compiles C files, with no include directories and no macros. */
  public static Firmware compile(Path... sources) throws IOException {
    return compile(List.of(sources), List.of(), List.of());
  }

  /**
   * Compiles C files with clang, or takes the result from the cache.
   *
   * @param defines macros, each as {@code NAME} or {@code NAME=VALUE}
   * @throws InputException with clang's messages, or with what to install if it is missing
   */
  public static Firmware compile(List<Path> sources, List<Path> includes, List<String> defines)
      throws IOException {
    byte[] wasm = Build.of(new Sources(sources, includes, defines), System.getenv());
    return of("the C code", wasm);
  }

  /**
   * Loads a ready WebAssembly module, which needs no compiler.
   *
   * @throws InputException if it is none, or its imports and exports are not those of the header
   */
  public static Firmware load(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(file + ": is a directory");
    }
    byte[] wasm;
    try (InputStream in = Files.newInputStream(file)) {
      wasm = in.readNBytes(MAX_WASM_BYTES + 1);
    }
    if (!Arrays.equals(Arrays.copyOf(wasm, WASM_MAGIC.length), WASM_MAGIC)) {
      throw new InputException(file + ": is not a binary WebAssembly module");
    } else if (wasm.length > MAX_WASM_BYTES) {
      throw new InputException(file + ": is larger than the limit of 32 MiB");
    }
    return of(file.toString(), wasm);
  }

  private static Firmware of(String origin, byte[] wasm) {
    Program program;
    try {
      program = new Program(wasm);
    } catch (InputException e) {
      throw new InputException(origin + ": " + e.getMessage());
    } catch (IndexOutOfBoundsException e) {
      throw new InputException(
          origin + ": is damaged; it refers to a function or type that it lacks");
    }
    return new Firmware(origin, program, Map.of()).requiring("each boot", "nk_mount");
  }

  /** The text of {@code norkit.h}. */
  public static String header() {
    return Build.header();
  }

  /** What a kit needs in order to tell of C. {@link #powerCuts} has it already. */
  public static Witness witness() {
    return WITNESS;
  }

  /** The operation that calls {@code nk_step(n)}. */
  public static Operation<Boot, byte[]> step(int n) {
    return Operation.of("nk_step(" + n + ")", boot -> boot.step(n));
  }

  /** Steps 0 to {@code count - 1}. */
  public static List<Operation<Boot, byte[]>> steps(int count) {
    return IntStream.range(0, count).mapToObj(Firmware::step).toList();
  }

  /** The same code, with a value for {@code nk_param}. */
  public Firmware withParam(String name, int value) {
    Map<String, Integer> more = new HashMap<>(params);
    more.put(name, value);
    return new Firmware(origin, program, more);
  }

  /** Whether the code defines a function of the header, such as {@code "nk_append"}. */
  public boolean provides(String function) {
    return program.provides(function);
  }

  /**
   * Returns this code if it defines these functions.
   *
   * @param user who needs them, for the message
   * @throws InputException naming those that are missing
   */
  public Firmware requiring(String user, String... functions) {
    List<String> missing = Arrays.stream(functions).filter(name -> !provides(name)).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          "%s does not define %s, which %s needs; see norkit header"
              .formatted(origin, String.join(" or ", missing), user));
    }
    return this;
  }

  /** Switches the code on, with a flash or a partition. Nothing is mounted yet. */
  public Boot boot(Flash flash) {
    return boot(flash, null);
  }

  /** Switches the code on, with a whole chip, whose bus it may drive. Nothing is mounted yet. */
  public Boot boot(FlashChip chip) {
    return boot(chip.flash(), chip);
  }

  private Boot boot(Flash flash, @Nullable FlashChip chip) {
    return new Boot(new Session(program, flash, chip, params, FirmwareException::new));
  }

  /**
   * The kit for a test, which observes with {@code nk_observe}. A step that returns {@code NK_FULL}
   * counts as refused.
   *
   * @throws InputException if the code is no test
   */
  public PowerCuts<Boot, byte[]> powerCuts(FlashChip chip) {
    requiring("a test", "nk_step", "nk_observe");
    return PowerCuts.on(chip, flash -> boot(flash, PowerCuts.chipOf(flash)).mount(), Boot::observe)
        .format(
            flash -> {
              if (program.provides(Entry.FORMAT)) {
                boot(flash, PowerCuts.chipOf(flash)).format();
              }
            })
        .refusedWhen(thrown -> thrown instanceof FirmwareException e && e.isFull())
        .witness(WITNESS);
  }
}
