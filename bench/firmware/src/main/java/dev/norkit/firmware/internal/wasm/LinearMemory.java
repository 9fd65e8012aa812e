package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.runtime.Instance;
import com.dylibso.chicory.runtime.Memory;
import com.dylibso.chicory.wasm.types.ActiveDataSegment;
import com.dylibso.chicory.wasm.types.DataSegment;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** One instance's {@link Bytes}, as the compiled code uses them. Each bad access is a trap. */
public final class LinearMemory extends Bytes implements PlainMemory {
  private static final VarHandle SHORT = view(short[].class);
  private static final VarHandle INT = view(int[].class);
  private static final VarHandle LONG = view(long[].class);

  private final MemoryMap map;

  public LinearMemory(MemoryMap map) {
    super(map.pages() * PAGE_SIZE);
    this.map = map;
  }

  /** The compiled code calls this before each call and each turn of a loop. */
  public static void tick(Memory memory) {
    ((LinearMemory) memory).spend(1);
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public void initialize(Instance instance, DataSegment[] segments) {
    for (DataSegment segment : segments) {
      if (segment instanceof ActiveDataSegment active) {
        write(MemoryMap.start(active), active.data());
      }
    }
  }

  @Override
  public int pages() {
    return sizeBytes() / PAGE_SIZE;
  }

  @Override
  public int initialPages() {
    return map.pages();
  }

  @Override
  public int maximumPages() {
    return map.maxPages();
  }

  @Override
  public int grow(int more) {
    int before = pages();
    if (more < 0 || more > maximumPages() - before) {
      return -1;
    } else if (more > 0) {
      resize((before + more) * PAGE_SIZE);
    }
    return before;
  }

  @Override
  public byte read(int address) {
    try {
      return array(address)[index(address)];
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, 1);
    }
  }

  @Override
  public void writeByte(int address, byte value) {
    try {
      array(address)[index(address)] = value;
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, 1);
    }
  }

  @Override
  public int readInt(int address) {
    try {
      return (int) INT.get(array(address), index(address));
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Integer.BYTES);
    }
  }

  @Override
  public void writeI32(int address, int value) {
    try {
      INT.set(array(address), index(address), value);
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Integer.BYTES);
    }
  }

  @Override
  public long readLong(int address) {
    try {
      return (long) LONG.get(array(address), index(address));
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Long.BYTES);
    }
  }

  @Override
  public void writeLong(int address, long value) {
    try {
      LONG.set(array(address), index(address), value);
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Long.BYTES);
    }
  }

  @Override
  public short readShort(int address) {
    try {
      return (short) SHORT.get(array(address), index(address));
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Short.BYTES);
    }
  }

  @Override
  public void writeShort(int address, short value) {
    try {
      SHORT.set(array(address), index(address), value);
    } catch (IndexOutOfBoundsException e) {
      throw outside(address, Short.BYTES);
    }
  }

  @Override
  public byte[] readBytes(int address, int length) {
    int from = index(address, length);
    return Arrays.copyOfRange(array(address, length), from, from + length);
  }

  @Override
  public void write(int address, byte[] data, int offset, int length) {
    System.arraycopy(data, offset, array(address, length), index(address, length), length);
  }

  @Override
  public void copy(int to, int from, int length) {
    write(to, array(from, length), index(from, length), length);
  }

  @Override
  public void fill(byte value, int from, int to) {
    int length = to - from;
    Arrays.fill(array(from, length), index(from, length), index(from, length) + length, value);
  }
}
