package dev.norkit.firmware.internal.wasm;

import static dev.norkit.firmware.internal.wasm.MemoryMap.FIRST_ADDRESS;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * The two ranges of addresses that C can use: its own memory, and far above it a window through
 * which the host passes arguments, so that they take none of the code's RAM. The arrays hold valid
 * addresses only, which makes the JVM's own bounds check the only one needed.
 *
 * <p>Compiled code has only its memory at hand, so that is also its {@link Fuel}.
 */
public class Bytes extends Fuel {
  /** The address of the window. */
  public static final int WINDOW = 1 << 30;

  private static final int MAX_STRING_BYTES = 4096;
  private static final int BYTES_PER_TICK = 32;

  private byte[] own;
  private byte[] window = {};

  Bytes(int sizeBytes) {
    this.own = new byte[sizeBytes - FIRST_ADDRESS];
  }

  /** The window, with room for at least so many bytes. What it held may be lost. */
  public final byte[] window(int sizeBytes) {
    if (window.length < sizeBytes) {
      window = new byte[sizeBytes];
    }
    return window;
  }

  /** The array that holds a range, from {@link #index} on. Throws a {@link Trap} if none does. */
  public final byte[] array(int address, int length) {
    byte[] array = array(address);
    int index = index(address);
    if (length != 0 && (index < 0 || length < 0 || length > array.length - index)) {
      throw outside(address, length);
    }
    spend(length / BYTES_PER_TICK);
    return array;
  }

  /** Where a range starts in its array. An empty one may have any address. */
  public static int index(int address, int length) {
    return length == 0 ? 0 : index(address);
  }

  /** The C string at an address, or its start if it is very long. */
  public final String string(int address) {
    int length = 0;
    while (length < MAX_STRING_BYTES && array(address + length, 1)[index(address + length)] != 0) {
      length++;
    }
    return new String(array(address), index(address), length, UTF_8);
  }

  final byte[] array(int address) {
    return address < WINDOW ? own : window;
  }

  static int index(int address) {
    return address < WINDOW ? address - FIRST_ADDRESS : address - WINDOW;
  }

  final int sizeBytes() {
    return own.length + FIRST_ADDRESS;
  }

  final void resize(int sizeBytes) {
    own = Arrays.copyOf(own, sizeBytes - FIRST_ADDRESS);
  }

  static Trap outside(int address, int length) {
    boolean isNull = address >= 0 && address < FIRST_ADDRESS;
    return new Trap(
        isNull ? "access through a null pointer" : "access outside memory",
        String.format("%s bytes at 0x%X", Integer.toUnsignedString(length), address));
  }
}
