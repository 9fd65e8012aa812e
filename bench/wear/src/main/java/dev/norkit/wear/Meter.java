package dev.norkit.wear;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;

/** Counts what the layouts ask of a flash, and passes it on. */
final class Meter implements Flash {
  private Flash flash;
  private long calls;
  private long readBytes;
  private long programmedBytes;
  private long erases;

  Meter(Flash flash) {
    this.flash = flash;
  }

  /** Goes on counting on the driver of a new boot. */
  void attach(Flash next) {
    flash = next;
  }

  /** Reads and programs. */
  long calls() {
    return calls;
  }

  long readBytes() {
    return readBytes;
  }

  long programmedBytes() {
    return programmedBytes;
  }

  /** Those asked for, of which some may still be queued. */
  long erases() {
    return erases;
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
  public long nanos() {
    return flash.nanos();
  }

  @Override
  public long typicalEraseNanos(int block) {
    return flash.typicalEraseNanos(block);
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    calls++;
    readBytes += length;
    flash.read(address, buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    calls++;
    programmedBytes += length;
    flash.program(address, data, offset, length);
  }

  @Override
  public void startErase(int block) {
    erases++;
    flash.startErase(block);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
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
