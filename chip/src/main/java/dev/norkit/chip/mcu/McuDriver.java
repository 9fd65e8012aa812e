package dev.norkit.chip.mcu;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.McuPart;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.internal.driver.EraseQueue;
import dev.norkit.chip.internal.driver.QueuedFlash;
import java.util.Arrays;

/** A {@link Flash} on a flash controller. It reads back each word that it programs. */
final class McuDriver extends QueuedFlash {
  private final McuPart part;
  private final byte[] found;
  private Controller controller;
  private EraseQueue erases;

  McuDriver(Controller controller) {
    super(controller.part);
    this.part = controller.part;
    this.found = new byte[part.wordBytes()];
    restart(controller);
  }

  /** Forgets queued erases and holds. */
  void restart(Controller current) {
    controller = current;
    erases = new Erases();
  }

  @Override
  public int wordBytes() {
    return part.wordBytes();
  }

  @Override
  public boolean suspendsErase() {
    return false;
  }

  @Override
  public long nanos() {
    return controller.now;
  }

  @Override
  protected EraseQueue erases() {
    return erases;
  }

  @Override
  protected void prepare() {
    controller.requirePower();
  }

  @Override
  protected void fetch(int address, byte[] buffer, int offset, int length) {
    controller.read(address, buffer, offset, length);
  }

  @Override
  protected void store(int address, byte[] data, int offset, int length, boolean verify) {
    for (int done = 0; done < length; ) {
      int at = address + done;
      int from = offset + done;
      int count = controller.programRun(at, data, from, length - done, verify);
      if (count == 0) {
        count = Integer.lowestOneBit(at | part.wordBytes() | Integer.highestOneBit(length - done));
        controller.program(at, Arrays.copyOfRange(data, from, from + count));
        if (verify) {
          controller.read(at, found, 0, count);
          compare(at, data, from, found, count);
        }
      }
      done += count;
    }
  }

  @Override
  protected Time eraseTime(int firstBlock, int blockCount) {
    return blockCount == 1 ? part.eraseTime(firstBlock) : part.chipEraseTime().orElseThrow();
  }

  private final class Erases extends EraseQueue {
    Erases() {
      super(part.geometry());
    }

    @Override
    protected long now() {
      return controller.now;
    }

    @Override
    protected void pause(long nanos) {
      controller.pass(nanos);
    }

    @Override
    public int span(int firstBlock, int endBlock) {
      boolean all = endBlock - firstBlock == geometry.blockCount();
      return all && part.chipEraseTime().isPresent() ? endBlock : 1;
    }

    @Override
    protected void begin(int firstBlock, int blockCount) {
      Time time = eraseTime(firstBlock, blockCount);
      controller.startErase(firstBlock, blockCount, time);
      started(0, time);
    }

    @Override
    protected void check() {
      // Reading the status register takes as long as reading a word.
      pause(part.readNanos());
      if (controller.ready()) {
        end(
            controller.takeEraseError()
                ? new FlashException.Failed("the controller reports a failed erase", address)
                : null);
      }
    }
  }
}
