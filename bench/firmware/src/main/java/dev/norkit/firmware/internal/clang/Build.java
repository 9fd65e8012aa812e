package dev.norkit.firmware.internal.clang;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** One compilation, in a scratch directory that holds the header, the runtime and the output. */
public final class Build {
  /** The C file that is linked into each program. */
  private static final String RUNTIME = "norkit_runtime.c";

  private static final String HEADER = "norkit.h";
  private static final String PROBE =
      "#include <stdio.h>\nint nk_mount(void) { return puts(\"\"); }\n";

  /**
   * Without inlining, each C function is a frame of its own in a trace. Without a red zone, the
   * stack pointer shows all of the stack that is in use.
   */
  private static final List<String> COMPILE =
      List.of(
          "--target=wasm32-wasi",
          "-O2",
          "-fno-inline",
          "-Xclang",
          "-disable-red-zone",
          "-mbulk-memory",
          "-gdwarf-4",
          "-gline-tables-only",
          "-fno-color-diagnostics",
          "-Werror=implicit-function-declaration",
          "-xc");

  /** The stack comes first, so that it overflows into no data. */
  private static final List<String> LINK =
      List.of(
          "-mexec-model=reactor",
          "-Wl,--stack-first,-z,stack-size=65536,--export=__data_end,--fatal-warnings",
          linkerOption("--wrap", "malloc calloc realloc aligned_alloc posix_memalign free"),
          linkerOption(
              "--export-if-defined",
              "nk_format nk_mount nk_get nk_put nk_delete nk_append nk_overwrite nk_replace nk_idle nk_step nk_observe"));

  private final Sources sources;
  private final Clang clang;
  private final BuildCache cache;
  private final Path scratch;

  private Build(Sources sources, Map<String, String> environment, Path scratch) {
    this.sources = sources;
    this.clang = new Clang(environment);
    this.cache = new BuildCache(environment);
    this.scratch = scratch;
  }

  /**
   * The WebAssembly for some sources, from the cache if they have been built before.
   *
   * @throws InputException with clang's own messages, or with what to install
   */
  public static byte[] of(Sources sources, Map<String, String> environment) throws IOException {
    Path scratch = Files.createTempDirectory("norkit").toAbsolutePath();
    try {
      return new Build(sources, environment, scratch).run();
    } finally {
      try (Stream<Path> files = Files.list(scratch)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(scratch);
    }
  }

  /** The text of {@code norkit.h}. */
  public static String header() {
    return resource(HEADER);
  }

  private byte[] run() throws IOException {
    Files.writeString(scratch.resolve(HEADER), header());
    Path runtime = Files.writeString(scratch.resolve(RUNTIME), resource(RUNTIME));
    String key = key();
    Optional<byte[]> cached = cache.find(key);
    if (cached.isPresent()) {
      return cached.get();
    }
    List<Path> files = Stream.concat(sources.files().stream(), Stream.of(runtime)).toList();
    byte[] wasm = Files.readAllBytes(require(LINK, files, "code.wasm"));
    cache.keep(key, wasm);
    return wasm;
  }

  /** A hash of the preprocessed sources, which covers each header and macro that counts. */
  private String key() throws IOException {
    MessageDigest digest = sha256();
    String version = clang.run(List.of("--version"), scratch).messages();
    digest.update((version + COMPILE + LINK + resource(RUNTIME)).getBytes(UTF_8));
    for (Path file : sources.files()) {
      byte[] text = Files.readAllBytes(require(List.of("-E"), List.of(file), "code.i"));
      String name = String.valueOf(scratch.getFileName());
      digest.update(new String(text, ISO_8859_1).replace(name, "").getBytes(UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private Path require(List<String> mode, List<Path> files, String outputName) throws IOException {
    Path output = scratch.resolve(outputName);
    Clang.Result result = compile(sources.options(), mode, files, output);
    if (result.succeeded()) {
      return output;
    }
    Path probe = Files.writeString(scratch.resolve("probe.c"), PROBE);
    if (!compile(List.of(), LINK, List.of(probe, scratch.resolve(RUNTIME)), output).succeeded()) {
      throw clang.incomplete();
    }
    throw new InputException("the C code does not compile:\n" + result.messages());
  }

  private Clang.Result compile(
      List<String> options, List<String> mode, List<Path> files, Path output) throws IOException {
    List<String> arguments = new ArrayList<>(COMPILE);
    arguments.add("-I" + scratch);
    arguments.addAll(options);
    arguments.addAll(mode);
    arguments.addAll(List.of("-o", output.toString()));
    files.forEach(file -> arguments.add(file.toString()));
    return clang.run(arguments, scratch);
  }

  private static String linkerOption(String option, String names) {
    return "-Wl," + option + "=" + names.replace(" ", "," + option + "=");
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Build.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
