package dev.norkit.firmware.internal.host;

import dev.norkit.firmware.internal.wasm.Bytes;
import dev.norkit.firmware.internal.wasm.LinearMemory;
import dev.norkit.firmware.internal.wasm.Trap;

/**
 * As much of WASI, the C library's system interface, as printf needs. Every other call fails, so
 * the code finds no files, network, clock, environment or source of randomness.
 */
final class Wasi {
  static final String MODULE = "wasi_snapshot_preview1";

  private static final int BAD_DESCRIPTOR = 8;
  private static final int NOT_SUPPORTED = 52;
  private static final byte CHARACTER_DEVICE = 2;
  private static final int FDSTAT_BYTES = 24;
  private static final int IOVEC_BYTES = 8;

  private Wasi() {}

  /** The answer to any function of that module, with the fewest arguments that it reads. */
  static Imports.Call call(String name) {
    return switch (name) {
      case "fd_write" ->
          new Imports.Call(
              4, (host, a) -> write(host, (int) a[0], (int) a[1], (int) a[2], (int) a[3]));
      case "fd_fdstat_get" ->
          new Imports.Call(2, (host, a) -> describe(host.memory(), (int) a[0], (int) a[1]));
      case "environ_sizes_get", "args_sizes_get" ->
          new Imports.Call(2, (host, a) -> none(host.memory(), (int) a[0], (int) a[1]));
      case "environ_get", "args_get" -> new Imports.Call(0, (host, a) -> 0);
      case "proc_exit" ->
          new Imports.Call(
              1,
              (host, a) -> {
                throw new Trap("exit was called", "with status " + (int) a[0]);
              });
      default ->
          new Imports.Call(0, (host, a) -> name.startsWith("fd_") ? BAD_DESCRIPTOR : NOT_SUPPORTED);
    };
  }

  private static int write(Host host, int descriptor, int vectors, int count, int written) {
    if (!isOutput(descriptor)) {
      return BAD_DESCRIPTOR;
    }
    LinearMemory memory = host.memory();
    int total = 0;
    for (int i = 0; i < count; i++) {
      int text = memory.readInt(vectors + i * IOVEC_BYTES);
      int length = memory.readInt(vectors + i * IOVEC_BYTES + Integer.BYTES);
      host.console().write(memory.array(text, length), Bytes.index(text, length), length);
      memory.spend(length);
      total += length;
    }
    memory.writeI32(written, total);
    return 0;
  }

  /** Output passes for a terminal, so that the C library sends each line as it ends. */
  private static int describe(LinearMemory memory, int descriptor, int status) {
    if (!isOutput(descriptor)) {
      return BAD_DESCRIPTOR;
    }
    memory.fill((byte) 0, status, status + FDSTAT_BYTES);
    memory.writeByte(status, CHARACTER_DEVICE);
    return 0;
  }

  private static int none(LinearMemory memory, int count, int size) {
    memory.writeI32(count, 0);
    memory.writeI32(size, 0);
    return 0;
  }

  private static boolean isOutput(int descriptor) {
    return descriptor == 1 || descriptor == 2;
  }
}
