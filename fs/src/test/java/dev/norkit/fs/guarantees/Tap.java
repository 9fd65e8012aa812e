package dev.norkit.fs.guarantees;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A flash that counts the bytes read from it, and can misbehave in three ways. */
final class Tap implements Flash {
  long readBytes;
  long reads;

  /** The number of the read that finds the supply sagging. */
  long saggingRead = -1;

  /** A byte with weak bits, and how many more reads of it go wrong. */
  int weakAddress = -1;

  int wrongReads;

  /** A block whose erase fails and leaves it as it was. */
  int unerasable = -1;

  private final Flash flash;
  private boolean failurePending;

  Tap(Flash flash) {
    this.flash = flash;
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    readBytes += length;
    flash.read(address, buffer, offset, length);
    if (reads++ == saggingRead) {
      Arrays.fill(buffer, offset, offset + length, (byte) 0xFF);
    }
    if (weakAddress >= address && weakAddress < address + length && wrongReads-- > 0) {
      buffer[offset + weakAddress - address] = -1;
    }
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
  public void program(int address, byte[] data, int offset, int length) {
    flash.program(address, data, offset, length);
  }

  @Override
  public void startErase(int block) {
    startErase(block, 1);
  }

  @Override
  public void startErase(int firstBlock, int blockCount) {
    if (unerasable < firstBlock || unerasable >= firstBlock + blockCount) {
      flash.startErase(firstBlock, blockCount);
      return;
    }
    failurePending = true;
    IntStream.range(firstBlock, firstBlock + blockCount)
        .filter(block -> block != unerasable)
        .forEach(flash::startErase);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    if (block == unerasable && failurePending) {
      failurePending = false;
      throw new FlashException.Failed("the erase failed", geometry().blockStart(block));
    }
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
