package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import java.util.Objects;

/**
 * A {@link Flash} on any {@link Bus} with a chip of the AMD command set. The driver expects to be
 * the only user of the bus, so make one for a chip and share its {@linkplain #partition
 * partitions}.
 */
public final class Driver implements Flash {
  private final Bus bus;
  private final Part part;
  private final int sizeBytes;
  private Commands commands;
  private EraseEngine engine;
  private WordWriter writer;
  private long programNanos;
  private boolean recovered;

  private Driver(Bus bus, Part part) {
    this.bus = bus;
    this.part = part;
    this.sizeBytes = part.geometry().sizeBytes();
    restart();
  }

  /** A driver for a part that the caller knows. It leaves the bus alone until its first use. */
  public static Driver open(Bus bus, Part part) {
    return new Driver(bus, part);
  }

  /**
   * A driver for whatever is on the bus: a built-in part by its IDs, or any other by its CFI table.
   *
   * @throws IllegalStateException with the IDs that it read, if it is neither
   */
  public static Driver probe(Bus bus) {
    return new Driver(bus, new Probe(bus).identify());
  }

  public Part part() {
    return part;
  }

  /**
   * Forgets queued erases and holds, as after a power cut or a reset. At its next use the driver
   * lets the chip finish whatever it may be doing, and brings it back to reading its array.
   */
  public void restart() {
    commands = new Commands(bus, part.unlock1(), part.unlock2());
    engine = new EraseEngine(bus, part, commands);
    writer = new WordWriter(bus, part, commands, engine);
    programNanos = part.programTime(bus.width()).typicalNanos();
    recovered = false;
  }

  @Override
  public Geometry geometry() {
    return part.geometry();
  }

  @Override
  public int wordBytes() {
    return bus.width().bytes();
  }

  @Override
  public long nanos() {
    return bus.nanos();
  }

  @Override
  public void waitNanos(long nanos) {
    engine.idle(nanos);
  }

  @Override
  public long typicalEraseNanos(int block) {
    return part.eraseTime(block).typicalNanos();
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    checkRanges(address, buffer, offset, length);
    if (recovered && engine.isIdle()) {
      bus.readRun(address, buffer, offset, length);
    } else if (length > 0) {
      recover();
      engine.hold();
      try {
        engine.makeWay(address, length);
        bus.readRun(address, buffer, offset, length);
      } finally {
        engine.release();
      }
    }
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    // With no erase in the way, the bus can often take all of it in one step.
    boolean clear = recovered && engine.isIdle() && length > 0 && length <= sizeBytes - address;
    int done = clear ? bus.programRun(address, data, offset, length, programNanos) : 0;
    if (!clear || done < length) {
      programRest(address + done, data, offset + done, length - done, true);
    }
  }

  @Override
  public void programUnverified(int address, byte[] data, int offset, int length) {
    programRest(address, data, offset, length, false);
  }

  @Override
  public void startErase(int block) {
    Objects.checkIndex(block, geometry().blockCount());
    recover();
    engine.start(block, 1);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    Objects.checkIndex(block, geometry().blockCount());
    recover();
    return engine.await(block, Math.max(budgetNanos, 0));
  }

  /**
   * Lets the erase engine work until its queue is empty or the budget is spent. Failures are kept
   * for {@link #awaitErase}. It is public for the chip model, and for a board's idle loop.
   */
  public void awaitErases(long budgetNanos) {
    engine.awaitAll(Math.max(budgetNanos, 0));
  }

  @Override
  public void holdErase() {
    engine.hold();
  }

  @Override
  public void releaseErase() {
    engine.release();
  }

  private void programRest(int address, byte[] data, int offset, int length, boolean verify) {
    checkRanges(address, data, offset, length);
    if (length == 0) {
      return;
    }
    recover();
    engine.hold();
    try {
      engine.makeWay(address, length);
      writer.program(address, data, offset, length, verify);
    } finally {
      engine.release();
    }
  }

  private void checkRanges(int address, byte[] bytes, int offset, int length) {
    Objects.checkFromIndexSize(address, length, sizeBytes);
    Objects.checkFromIndexSize(offset, length, bytes.length);
  }

  private void recover() {
    if (!recovered) {
      commands.recover();
      recovered = true;
    }
  }
}
