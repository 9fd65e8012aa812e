package dev.norkit.powercut;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;

/** The flash that the code under test gets. It breaks endless loops by counting calls. */
final class WatchedFlash implements Flash {
  /** An error, so that it passes {@code catch (Exception)}. Every later call throws it again. */
  private static final class Runaway extends Error {
    private static final long serialVersionUID = 1L;
  }

  private static final int CALLS_PER_BEAT = 64;
  private static final int EDGE_BYTES = 8;

  private final Flash flash;
  private final Watchdog watchdog;
  private long callsLeft;
  private int programStart;
  private int programEnd;

  WatchedFlash(Flash flash, Watchdog watchdog) {
    this.flash = flash;
    this.watchdog = watchdog;
  }

  void allow(long calls) {
    callsLeft = calls;
  }

  boolean ranAway() {
    return callsLeft < 0;
  }

  /** Whether an address is near either end of the current program, where formats keep marks. */
  boolean atEdge(int address) {
    return address < programStart + EDGE_BYTES || address >= programEnd - EDGE_BYTES;
  }

  private void count() {
    if (--callsLeft < 0) {
      throw new Runaway();
    }
    if (callsLeft % CALLS_PER_BEAT == 0) {
      watchdog.beat();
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
  public long nanos() {
    return flash.nanos();
  }

  @Override
  public long typicalEraseNanos(int block) {
    return flash.typicalEraseNanos(block);
  }

  @Override
  public void read(int address, byte[] buffer, int offset, int length) {
    count();
    flash.read(address, buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    count();
    programStart = address;
    programEnd = address + length;
    flash.program(address, data, offset, length);
  }

  @Override
  public void startErase(int block) {
    count();
    flash.startErase(block);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    long start = flash.nanos();
    boolean finished = flash.awaitErase(block, budgetNanos);
    // Polling an erase takes millions of calls, and ends by itself while the clock moves.
    if (finished || flash.nanos() == start) {
      count();
    }
    return finished;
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
