package dev.norkit.firmware.internal.wasm;

import com.dylibso.chicory.runtime.GlobalFactory;
import com.dylibso.chicory.runtime.GlobalInstance;
import com.dylibso.chicory.wasm.types.MutabilityType;
import com.dylibso.chicory.wasm.types.ValType;
import dev.norkit.chip.text.Sizes;

/** Makes one instance's globals, and watches the first of them, which is the stack pointer. */
public final class Stack implements GlobalFactory {
  private final MemoryMap map;
  private boolean first = true;
  private int lowest;

  public Stack(MemoryMap map) {
    this.map = map;
    this.lowest = map.stackTop();
  }

  /** The most that has been in use. */
  public int peakBytes() {
    return map.stackTop() - lowest;
  }

  @Override
  public GlobalInstance create(long value, long high, ValType type, MutabilityType mutability) {
    boolean pointer = first && map.stackTop() > 0;
    first = false;
    if (!pointer) {
      return new GlobalInstance(value, high, type, mutability);
    }
    return new GlobalInstance(value, high, type, mutability) {
      @Override
      public void setValue(long address) {
        if ((int) address < lowest) {
          descend((int) address);
        }
        super.setValue(address);
      }
    };
  }

  private void descend(int address) {
    if (address < map.stackBottom()) {
      int size = map.stackTop() - map.stackBottom();
      throw new Trap("stack overflow", "it has " + Sizes.approximate(size));
    }
    lowest = address;
  }
}
