package dev.norkit.chip.internal.driver;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part.Time;
import java.util.Arrays;
import java.util.Objects;

/** A driver for flash that programs many bytes at once, with an {@link EraseQueue} before it. */
public abstract class QueuedFlash implements Flash {
  private final FlashPart part;
  protected final int sizeBytes;

  protected QueuedFlash(FlashPart part) {
    this.part = part;
    this.sizeBytes = part.geometry().sizeBytes();
  }

  protected abstract EraseQueue erases();

  /** Makes sure that the chip listens. */
  protected void prepare() {}

  /** Reads a range that is not empty, with no erase in the way. */
  protected abstract void fetch(int address, byte[] buffer, int offset, int length);

  /** Programs a range that is not empty, with no erase in the way. */
  protected abstract void store(int address, byte[] data, int offset, int length, boolean verify);

  /** How long the one command takes that erases these blocks. */
  protected abstract Time eraseTime(int firstBlock, int blockCount);

  /**
   * Lets the erase engine work until its queue is empty or the budget is spent, as a board's idle
   * loop would. Failures are kept for {@link #awaitErase}.
   */
  public void awaitErases(long budgetNanos) {
    erases().awaitAll(Math.max(budgetNanos, 0));
  }

  @Override
  public Geometry geometry() {
    return part.geometry();
  }

  @Override
  public int writeUnit() {
    return part.writeUnit();
  }

  @Override
  public boolean rewritable() {
    return part.rewritable();
  }

  @Override
  public int pageBytes() {
    return part.pageBytes();
  }

  @Override
  public boolean wordOrdered() {
    return false;
  }

  @Override
  public void waitNanos(long nanos) {
    erases().idle(nanos);
  }

  @Override
  public long typicalEraseNanos(int block) {
    return part.eraseTime(block).typicalNanos();
  }

  @Override
  public long typicalEraseNanos(int firstBlock, int blockCount) {
    Objects.checkFromIndexSize(firstBlock, blockCount, geometry().blockCount());
    long nanos = 0;
    for (int block = firstBlock; block < firstBlock + blockCount; ) {
      int span = erases().span(block, firstBlock + blockCount);
      nanos += eraseTime(block, span).typicalNanos();
      block += span;
    }
    return nanos;
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    if (!admit(address, buffer, offset, length)) {
      return;
    }
    EraseQueue erases = erases();
    erases.hold();
    try {
      erases.makeWay(address, length);
      fetch(address, buffer, offset, length);
    } finally {
      erases.release();
    }
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    program(address, data, offset, length, true);
  }

  private void program(int address, byte[] data, int offset, int length, boolean verify) {
    if (((address | length) & (writeUnit() - 1)) != 0) {
      throw new IllegalArgumentException(
          String.format(
              "%s bytes at 0x%X are not whole write units; %s programs %s aligned bytes at a time",
              length, address, part.name(), writeUnit()));
    } else if (!admit(address, data, offset, length)) {
      return;
    }
    EraseQueue erases = erases();
    erases.hold();
    try {
      erases.makeWay(address, length);
      store(address, data, offset, length, verify);
    } finally {
      erases.release();
    }
  }

  @Override
  public void programUnverified(int address, byte[] data, int offset, int length) {
    program(address, data, offset, length, false);
  }

  @Override
  public void startErase(int block) {
    startErase(block, 1);
  }

  @Override
  public void startErase(int firstBlock, int blockCount) {
    Objects.checkFromIndexSize(firstBlock, blockCount, geometry().blockCount());
    prepare();
    erases().start(firstBlock, blockCount);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    Objects.checkIndex(block, geometry().blockCount());
    return erases().await(block, Math.max(budgetNanos, 0));
  }

  @Override
  public void holdErase() {
    erases().hold();
  }

  @Override
  public void releaseErase() {
    erases().release();
  }

  /** Checks the ranges, and says whether there is anything to do. */
  private boolean admit(int address, byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(address, length, sizeBytes);
    Objects.checkFromIndexSize(offset, length, bytes.length);
    if (length > 0) {
      prepare();
    }
    return length > 0;
  }

  /** Compares what was read back with what was programmed. */
  protected static void compare(int address, byte[] data, int offset, byte[] found, int length) {
    int i = Arrays.mismatch(data, offset, offset + length, found, 0, length);
    if (i >= 0) {
      String problem =
          (data[offset + i] & ~found[i]) != 0
              ? "cannot program %02X over %02X without an erase"
              : "a worn cell: programming %02X left %02X";
      throw new FlashException.Failed(
          String.format(problem, data[offset + i], found[i]), address + i);
    }
  }
}
