package dev.norkit.firmware;

/**
 * The RAM that C code has used, as measured in its 32-bit WebAssembly build. A build for a
 * microcontroller has much the same statics and heap, and needs somewhat more stack.
 *
 * @param staticBytes global and static variables, the C library's included, but no constants
 * @param heapBytes the most that was allocated at one time, without the allocator's headers
 * @param stackBytes the deepest that the stack has been. WebAssembly keeps only arrays and
 *     variables whose address is taken there, and no return addresses or saved registers.
 */
public record Ram(int staticBytes, int heapBytes, int stackBytes) {
  public int totalBytes() {
    return staticBytes + heapBytes + stackBytes;
  }

  /** The larger of each figure. */
  public Ram max(Ram other) {
    return new Ram(
        Math.max(staticBytes, other.staticBytes),
        Math.max(heapBytes, other.heapBytes),
        Math.max(stackBytes, other.stackBytes));
  }
}
