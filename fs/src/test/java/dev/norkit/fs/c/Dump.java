package dev.norkit.fs.c;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import java.math.BigInteger;
import java.util.Arrays;

/** One reading of a flash, weak bits and ECC faults included, so that two readers see the same. */
final class Dump implements Flash {
  final byte[] bytes;

  /** 1 for each byte of a write unit that cannot be read. */
  final byte[] faults;

  private final Geometry geometry;
  private final int unit;

  Dump(Flash flash) {
    geometry = flash.geometry();
    unit = flash.writeUnit();
    bytes = new byte[geometry.sizeBytes()];
    faults = new byte[bytes.length];
    copy(flash, 0, bytes.length);
  }

  private void copy(Flash flash, int address, int length) {
    try {
      flash.read(address, bytes, address, length);
    } catch (FlashException.Unreadable e) {
      if (length == unit) {
        Arrays.fill(faults, address, address + unit, (byte) 1);
        return;
      }
      int half = length / unit / 2 * unit;
      copy(flash, address, half);
      copy(flash, address + half, length - half);
    }
  }

  /** The largest number that divides the size of each block. */
  int blockDivisor() {
    BigInteger divisor = BigInteger.ZERO;
    for (int block = 0; block < geometry.blockCount(); block++) {
      divisor = divisor.gcd(BigInteger.valueOf(geometry.blockSize(block)));
    }
    return divisor.intValue();
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    for (int at = address; at < address + length; at++) {
      if (faults[at] != 0) {
        throw new FlashException.Unreadable("error correction gave up", at);
      }
    }
    System.arraycopy(bytes, address, buffer, offset, length);
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int writeUnit() {
    return unit;
  }

  @Override
  public int wordBytes() {
    return 1;
  }

  @Override
  public long nanos() {
    return 0;
  }

  @Override
  public long typicalEraseNanos(int block) {
    return 1;
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    throw new AssertionError("a dump is only read");
  }

  @Override
  public void startErase(int block) {
    throw new AssertionError("a dump is only read");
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
