package dev.norkit.firmware.internal.wasm;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Objects;

/**
 * Reads the little-endian and LEB128 numbers of WebAssembly and DWARF. Reading past the end throws
 * {@link IndexOutOfBoundsException}.
 */
final class Cursor {
  private final byte[] bytes;
  private int at;

  Cursor(byte[] bytes, int at) {
    this.bytes = bytes;
    this.at = at;
  }

  int at() {
    return at;
  }

  boolean hasMore() {
    return at < bytes.length;
  }

  /** Goes forward only, so that no input can make a reader loop. */
  void skip(long count) {
    at += (int) Objects.checkIndex(count, bytes.length - at + 1L);
  }

  int u8() {
    return bytes[at++] & 0xFF;
  }

  long fixed(int size) {
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (long) u8() << (Byte.SIZE * i);
    }
    return value;
  }

  long unsigned() {
    long value = 0;
    for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
      next = u8();
      value |= (long) (next & 0x7F) << shift;
    }
    return value;
  }

  long signed() {
    int start = at;
    long value = unsigned();
    int spare = Math.max(0, Long.SIZE - 7 * (at - start));
    return (value << spare) >> spare;
  }

  /** Text that ends with a zero byte. */
  String string() {
    int start = at;
    while (u8() != 0) {
      // Looks for the end.
    }
    return new String(bytes, start, at - 1 - start, UTF_8);
  }
}
