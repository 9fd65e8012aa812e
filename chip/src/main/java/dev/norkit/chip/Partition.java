package dev.norkit.chip;

import java.util.Objects;

/** A run of blocks of another flash, addressed from zero. Nothing outside it can be reached. */
final class Partition implements Flash {
  private final Flash whole;
  private final Geometry geometry;
  private final int base;
  private final int size;
  private final int firstBlock;

  Partition(Flash whole, int offset, int sizeBytes) {
    this.whole = whole;
    this.geometry = whole.geometry().slice(offset, sizeBytes);
    this.base = offset;
    this.size = sizeBytes;
    this.firstBlock = whole.geometry().blockAt(offset);
  }

  @Override
  public Geometry geometry() {
    return geometry;
  }

  @Override
  public int wordBytes() {
    return whole.wordBytes();
  }

  @Override
  public int writeUnit() {
    return whole.writeUnit();
  }

  @Override
  public boolean rewritable() {
    return whole.rewritable();
  }

  @Override
  public int pageBytes() {
    return whole.pageBytes();
  }

  @Override
  public boolean wordOrdered() {
    return whole.wordOrdered();
  }

  @Override
  public boolean suspendsErase() {
    return whole.suspendsErase();
  }

  @Override
  public long nanos() {
    return whole.nanos();
  }

  @Override
  public void waitNanos(long nanos) {
    whole.waitNanos(nanos);
  }

  @Override
  public long typicalEraseNanos(int block) {
    return whole.typicalEraseNanos(outer(block));
  }

  @Override
  public long typicalEraseNanos(int first, int blockCount) {
    return whole.typicalEraseNanos(outer(first, blockCount), blockCount);
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    whole.read(base + Objects.checkFromIndexSize(address, length, size), buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    whole.program(base + Objects.checkFromIndexSize(address, length, size), data, offset, length);
  }

  @Override
  public void programUnverified(int address, byte[] data, int offset, int length) {
    whole.programUnverified(
        base + Objects.checkFromIndexSize(address, length, size), data, offset, length);
  }

  @Override
  public void startErase(int block) {
    whole.startErase(outer(block));
  }

  @Override
  public void startErase(int first, int blockCount) {
    whole.startErase(outer(first, blockCount), blockCount);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    return whole.awaitErase(outer(block), budgetNanos);
  }

  @Override
  public void holdErase() {
    whole.holdErase();
  }

  @Override
  public void releaseErase() {
    whole.releaseErase();
  }

  private int outer(int block) {
    return firstBlock + Objects.checkIndex(block, geometry.blockCount());
  }

  private int outer(int first, int blockCount) {
    return firstBlock + Objects.checkFromIndexSize(first, blockCount, geometry.blockCount());
  }
}
