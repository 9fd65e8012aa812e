package dev.norkit.fs.internal;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import java.util.Arrays;

/**
 * A copy of a flash in memory, with its blocks and write unit. Nothing in it takes time or fails.
 */
public final class MemoryFlash implements Flash {
  private final Flash original;
  private final byte[] bytes;

  /** Reads all of a flash. A write unit that cannot be read becomes zeros. */
  public MemoryFlash(Flash original) {
    Geometry geometry = original.geometry();
    this.original = original;
    this.bytes = new byte[geometry.sizeBytes()];
    for (int block = 0; block < geometry.blockCount(); block++) {
      try {
        original.awaitErase(block, Long.MAX_VALUE);
      } catch (FlashException e) {
        // An earlier mount left that erase running. The block is copied as it stands.
      }
      if (!load(geometry.blockStart(block), geometry.blockSize(block))) {
        int unit = original.writeUnit();
        for (int at = geometry.blockStart(block); at < geometry.blockEnd(block); at += unit) {
          load(at, unit);
        }
      }
    }
  }

  private boolean load(int address, int length) {
    try {
      original.read(address, bytes, address, length);
      return true;
    } catch (FlashException.Unreadable e) {
      Arrays.fill(bytes, address, address + length, (byte) 0);
      return false;
    }
  }

  /** The flash's own array. */
  public byte[] bytes() {
    return bytes;
  }

  @Override
  public Geometry geometry() {
    return original.geometry();
  }

  @Override
  public int wordBytes() {
    return original.wordBytes();
  }

  @Override
  public int writeUnit() {
    return original.writeUnit();
  }

  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public long typicalEraseNanos(int block) {
    return 0;
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    System.arraycopy(bytes, address, buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    for (int i = 0; i < length; i++) {
      bytes[address + i] &= data[offset + i];
    }
  }

  @Override
  public void startErase(int block) {
    Arrays.fill(bytes, geometry().blockStart(block), geometry().blockEnd(block), (byte) 0xFF);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    return true;
  }

  @Override
  public void holdErase() {}

  @Override
  public void releaseErase() {}
}
