package dev.norkit.powercut;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import java.util.function.Supplier;

/** The flash that the code under test gets. It meters calls, and so breaks endless loops. */
final class WatchedFlash implements Flash {
  /** An error, so that it passes {@code catch (Exception)}. Every later call throws it again. */
  private static final class Runaway extends Error {
    private static final long serialVersionUID = 1L;
  }

  private static final int CALLS_PER_BEAT = 64;
  private static final int EDGE_BYTES = 8;

  private final FlashChip chip;
  private final Flash flash;
  private final Watchdog watchdog;
  private final Meter meter;
  private final Witness witness;
  private Supplier<String> runawayScene = () -> "";
  private long callsLeft;
  private int programStart;
  private int programEnd;

  WatchedFlash(FlashChip chip, Settings<?, ?> settings, Watchdog watchdog) {
    Flash whole = chip.flash();
    boolean all = settings.sizeBytes == whole.geometry().sizeBytes();
    this.chip = chip;
    this.flash = all ? whole : whole.partition(settings.offset, settings.sizeBytes);
    this.watchdog = watchdog;
    this.meter = watchdog.meter();
    this.witness = settings.witness;
  }

  FlashChip chip() {
    return chip;
  }

  void allow(long calls) {
    callsLeft = calls;
  }

  boolean ranAway() {
    return callsLeft < 0;
  }

  /** Where the code stood when it ran out of calls. */
  Supplier<String> runawayScene() {
    return runawayScene;
  }

  /** Whether an address is near either end of the current program, where formats keep marks. */
  boolean atEdge(int address) {
    return address < programStart + EDGE_BYTES
        || address >= programEnd - Math.max(EDGE_BYTES, flash.pageBytes());
  }

  private void count() {
    if (--callsLeft < 0) {
      witness.pause(scene -> runawayScene = scene);
      throw new Runaway();
    }
    if (callsLeft % CALLS_PER_BEAT == 0) {
      watchdog.beat();
    }
  }

  private void countProgram(int address, int length) {
    count();
    meter.program(length);
    programStart = address;
    programEnd = address + length;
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
    count();
    meter.read(length);
    flash.read(address, buffer, offset, length);
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    countProgram(address, length);
    flash.program(address, data, offset, length);
  }

  @Override
  public void programUnverified(int address, byte[] data, int offset, int length) {
    countProgram(address, length);
    flash.programUnverified(address, data, offset, length);
  }

  @Override
  public void startErase(int block) {
    count();
    meter.erase();
    flash.startErase(block);
  }

  @Override
  public void startErase(int firstBlock, int blockCount) {
    count();
    meter.erase();
    flash.startErase(firstBlock, blockCount);
  }

  @Override
  public boolean awaitErase(int block, long budgetNanos) {
    long start = flash.nanos();
    boolean finished = flash.awaitErase(block, budgetNanos);
    meter.poll();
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
