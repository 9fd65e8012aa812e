package dev.norkit.wear.internal.run;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;

/** A chip's flash that counts the calls to it, which tell how much a layout computes. */
final class CountingFlash implements Flash {
  private final Flash flash;

  /** Asking after an erase counts as a read of nothing. */
  long reads;

  long readBytes;
  long programs;

  CountingFlash(Flash flash) {
    this.flash = flash;
  }

  @Override
  public Geometry geometry() {
    return flash.geometry();
  }

  @Override
  public int wordBytes() {
    return flash.wordBytes();
  }

  @Override
  public int writeUnit() {
    return flash.writeUnit();
  }

  @Override
  public boolean rewritable() {
    return flash.rewritable();
  }

  @Override
  public int pageBytes() {
    return flash.pageBytes();
  }

  @Override
  public boolean wordOrdered() {
    return flash.wordOrdered();
  }

  @Override
  public boolean suspendsErase() {
    return flash.suspendsErase();
  }

  @Override
  public long nanos() {
    return flash.nanos();
  }

  @Override
  public void waitNanos(long nanos) {
    flash.waitNanos(nanos);
  }

  @Override
  public long typicalEraseNanos(int block) {
    return flash.typicalEraseNanos(block);
  }

  @Override
  public long typicalEraseNanos(int firstBlock, int blockCount) {
    return flash.typicalEraseNanos(firstBlock, blockCount);
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    reads++;
    readBytes += length;
    flash.read(address, buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    programs++;
    flash.program(address, data, offset, length);
  }

  @Override
  public void programUnverified(int address, byte[] data, int offset, int length) {
    programs++;
    flash.programUnverified(address, data, offset, length);
  }

  @Override
  public void erase(int block) {
    flash.erase(block);
  }

  @Override
  public void startErase(int block) {
    flash.startErase(block);
  }

  @Override
  public void startErase(int firstBlock, int blockCount) {
    flash.startErase(firstBlock, blockCount);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    reads++;
    return flash.awaitErase(block, budgetNanos);
  }

  @Override
  public void holdErase() {
    flash.holdErase();
  }

  @Override
  public void releaseErase() {
    flash.releaseErase();
  }
}
