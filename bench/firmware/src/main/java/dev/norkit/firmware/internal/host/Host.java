package dev.norkit.firmware.internal.host;

import dev.norkit.chip.Flash;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.firmware.internal.wasm.LinearMemory;
import dev.norkit.firmware.internal.wasm.Trap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The world as one boot sees it: a flash, parameters, and somewhere to print. */
final class Host {
  private final Flash flash;
  private final Map<String, Integer> params;
  private final LinearMemory memory;
  private final CallLog log = new CallLog();
  private final Console console = new Console();
  private final FlashCalls flashCalls;
  private final DriverCalls driverCalls;
  private int heapBytes;
  private int peakHeapBytes;

  Host(Flash flash, @Nullable FlashChip chip, Map<String, Integer> params, LinearMemory memory) {
    this.flash = flash;
    this.params = params;
    this.memory = memory;
    this.flashCalls = new FlashCalls(flash, memory, log);
    this.driverCalls = new DriverCalls(chip, memory, log);
  }

  int param(int name, int otherwise) {
    return params.getOrDefault(memory.string(name), otherwise);
  }

  int delay(long nanos) {
    try {
      flash.waitNanos(nanos);
    } catch (IllegalArgumentException e) {
      throw new Trap(Trap.ENDLESS, "its delays add up to centuries");
    }
    return 0;
  }

  int assertFailed(int expression, int file, int line) {
    String place = memory.string(file).replaceFirst("(?s).*[/\\\\]", "") + ":" + line;
    throw new Trap("assert(" + memory.string(expression) + ") failed at " + place, "");
  }

  int heapChanged(int bytes) {
    heapBytes += bytes;
    peakHeapBytes = Math.max(peakHeapBytes, heapBytes);
    return 0;
  }

  /** A ready module need not report its heap, and then only the growth of its memory shows. */
  int peakHeapBytes() {
    return peakHeapBytes > 0
        ? peakHeapBytes
        : (memory.pages() - memory.initialPages()) * LinearMemory.PAGE_SIZE;
  }

  Flash flash() {
    return flash;
  }

  LinearMemory memory() {
    return memory;
  }

  CallLog log() {
    return log;
  }

  Console console() {
    return console;
  }

  FlashCalls flashCalls() {
    return flashCalls;
  }

  DriverCalls driverCalls() {
    return driverCalls;
  }
}
