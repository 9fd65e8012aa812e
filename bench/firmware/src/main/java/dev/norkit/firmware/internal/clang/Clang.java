package dev.norkit.firmware.internal.clang;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The compiler as a program on the host. It is started directly, never through a shell. */
final class Clang {
  private static final int PATIENCE_SECONDS = 120;
  private static final int MAX_MESSAGE_BYTES = 64 << 10;

  /** What a run printed, on both of its streams. */
  record Result(boolean succeeded, String messages) {}

  private final String program;

  Clang(Map<String, String> environment) {
    String named = environment.getOrDefault("NORKIT_CLANG", "");
    String sdk = environment.getOrDefault("WASI_SDK_PATH", "");
    this.program =
        !named.isEmpty()
            ? named
            : sdk.isEmpty() ? "clang" : Path.of(sdk, "bin", "clang").toString();
  }

  /**
   * Runs it, with a file in {@code scratch} for its messages.
   *
   * @throws InputException if there is no such program, or it does not finish
   */
  Result run(List<String> arguments, Path scratch) throws IOException {
    List<String> command = new ArrayList<>(List.of(program));
    command.addAll(arguments);
    Path log = scratch.resolve("messages");
    Process process;
    try {
      process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
    } catch (IOException e) {
      throw missing("cannot run " + program);
    }
    try {
      process.getOutputStream().close();
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        throw new InputException(program + " did not finish in " + PATIENCE_SECONDS + " s");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while compiling");
    } finally {
      if (process.isAlive()) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
    }
    try (InputStream in = Files.newInputStream(log)) {
      String messages = new String(in.readNBytes(MAX_MESSAGE_BYTES), UTF_8);
      return new Result(process.exitValue() == 0, messages.stripTrailing());
    }
  }

  /** For a clang that runs, but lacks the target, the linker or the C library. */
  InputException incomplete() {
    return missing(program + " cannot build for wasm32-wasi");
  }

  private static InputException missing(String problem) {
    return new InputException(
        problem
            + "; on Debian, apt install clang lld wasi-libc libclang-rt-dev-wasm32;"
            + " on macOS and Windows, unpack wasi-sdk and set WASI_SDK_PATH to it");
  }
}
