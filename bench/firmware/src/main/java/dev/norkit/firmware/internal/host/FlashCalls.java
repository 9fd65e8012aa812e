package dev.norkit.firmware.internal.host;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.firmware.internal.wasm.Bytes;
import dev.norkit.firmware.internal.wasm.Trap;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The flash calls of {@code norkit.h}. What a chip would report comes back as a code, and what only
 * a bug can cause is a trap.
 */
final class FlashCalls {
  private static final CallLog.Wording READ = CallLog.range("nk_read");
  private static final CallLog.Wording PROGRAM = CallLog.range("nk_program");
  private static final CallLog.Wording ERASE = CallLog.range("nk_erase");
  private static final CallLog.Wording ERASE_START = CallLog.range("nk_erase_start");
  private static final CallLog.Wording ERASE_WAIT = CallLog.range("nk_erase_wait");

  private final Flash flash;
  private final Geometry blocks;
  private final Bytes memory;
  private final CallLog log;
  private @Nullable Trap lastError;

  FlashCalls(Flash flash, Bytes memory, CallLog log) {
    this.flash = flash;
    this.blocks = flash.geometry();
    this.memory = memory;
    this.log = log;
  }

  /** The last call that returned an error, with its stack. It was never thrown. */
  @Nullable Trap lastError() {
    return lastError;
  }

  int read(int address, int buffer, int length) {
    enter(READ, address, length);
    byte[] array = memory.array(buffer, length);
    try {
      flash.read(address, array, Bytes.index(buffer, length), length);
      return 0;
    } catch (FlashException | IllegalStateException e) {
      return failed(e);
    }
  }

  int program(int address, int data, int length) {
    enter(PROGRAM, address, length);
    int unit = flash.writeUnit();
    if (unit > 1 && (address % unit != 0 || length % unit != 0)) {
      throw new Trap(
          "program not aligned to the write unit",
          range(address, length) + ", and the unit is " + unit + " bytes");
    }
    byte[] array = memory.array(data, length);
    try {
      flash.programUnverified(address, array, Bytes.index(data, length), length);
      return 0;
    } catch (FlashException | IllegalStateException e) {
      return failed(e);
    }
  }

  int erase(int address, int length) {
    enter(ERASE, address, length);
    int result = start(address, length);
    return result != 0 ? result : await(address, length, Long.MAX_VALUE);
  }

  int eraseStart(int address, int length) {
    enter(ERASE_START, address, length);
    return start(address, length);
  }

  int eraseWait(int address, int length, long nanos) {
    enter(ERASE_WAIT, address, length);
    return await(address, length, nanos);
  }

  int blockSize(int address) {
    requireInside(address, 1);
    return blocks.blockSize(blocks.blockAt(address));
  }

  private int start(int address, int length) {
    int first = boundary(address, address, length);
    int count = boundary(address + length, address, length) - first;
    try {
      if (count > 0) {
        flash.startErase(first, count);
      }
      return 0;
    } catch (FlashException | IllegalStateException e) {
      return failed(e);
    }
  }

  /** Goes on past a block that failed, so that no other is left with its erase pending. */
  private int await(int address, int length, long nanos) {
    long start = flash.nanos();
    int end = boundary(address + length, address, length);
    int result = 0;
    for (int block = boundary(address, address, length); block < end; block++) {
      try {
        long left = nanos == Long.MAX_VALUE ? nanos : Math.max(0, nanos - (flash.nanos() - start));
        if (!flash.awaitErase(block, left)) {
          return result != 0 ? result : Code.BUSY;
        }
      } catch (FlashException e) {
        result = failed(e);
      }
    }
    return result;
  }

  /** The number of the block that starts at one end of an erase. */
  private int boundary(int end, int address, int length) {
    if (end == blocks.sizeBytes()) {
      return blocks.blockCount();
    }
    int block = blocks.blockAt(end);
    if (blocks.blockStart(block) != end) {
      throw new Trap(
          "erase of part of a block",
          range(address, length)
              + ", and a block has "
              + range(blocks.blockStart(block), blocks.blockSize(block)));
    }
    return block;
  }

  private void enter(CallLog.Wording call, int address, int length) {
    log.add(call, address, length);
    requireInside(address, length);
  }

  private void requireInside(int address, int length) {
    if (address < 0 || length < 0 || length > blocks.sizeBytes() - address) {
      throw new Trap(
          "flash address out of range",
          range(address, length)
              + String.format(", and the partition ends at 0x%X", blocks.sizeBytes()));
    }
  }

  private int failed(RuntimeException cause) {
    if (!(cause instanceof FlashException)) {
      throw new Trap("use of a block that is being erased", String.valueOf(cause.getMessage()));
    }
    int code = cause instanceof FlashException.Unreadable ? Code.ECC : Code.IO;
    lastError = new Trap(Code.name(code), String.valueOf(cause.getMessage()));
    return code;
  }

  private static String range(int address, int length) {
    return String.format(
        Locale.ROOT, "%s bytes at 0x%X", Integer.toUnsignedString(length), address);
  }
}
