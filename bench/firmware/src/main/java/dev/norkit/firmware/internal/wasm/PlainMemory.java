package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.runtime.Memory;

/** The parts of Chicory's memory that follow from the rest, or that only threads would need. */
@SuppressWarnings("removal") // The interface still requires its deprecated methods.
interface PlainMemory extends Memory {
  @Override
  default long readU16(int address) {
    return Short.toUnsignedLong(readShort(address));
  }

  @Override
  default long readF32(int address) {
    return readInt(address);
  }

  @Override
  default float readFloat(int address) {
    return Float.intBitsToFloat(readInt(address));
  }

  @Override
  default void writeF32(int address, float value) {
    writeI32(address, Float.floatToRawIntBits(value));
  }

  @Override
  default long readF64(int address) {
    return readLong(address);
  }

  @Override
  default double readDouble(int address) {
    return Double.longBitsToDouble(readLong(address));
  }

  @Override
  default void writeF64(int address, double value) {
    writeLong(address, Double.doubleToRawLongBits(value));
  }

  /** It is only ever asked of a memory that is new. */
  @Override
  default void zero() {}

  @Override
  default boolean shared() {
    return false;
  }

  @Override
  default Object lock(int address) {
    return this;
  }

  @Override
  default int waitOn(int address, int expected, long timeout) {
    throw threads();
  }

  @Override
  default int waitOn(int address, long expected, long timeout) {
    throw threads();
  }

  @Override
  default int notify(int address, int maxThreads) {
    return 0;
  }

  @Override
  default void initPassiveSegment(int segment, int address, int offset, int length) {
    throw threads();
  }

  @Override
  default void drop(int segment) {}

  private static Trap threads() {
    return new Trap("threads are not supported", "build without shared memory");
  }
}
