package dev.norkit.chip.spi;

import dev.norkit.chip.FlashException;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.SpiPart.LargeErase;
import dev.norkit.chip.internal.driver.EraseQueue;

/**
 * Starts, polls and suspends erases over SPI. It has no use for a chip erase, which cannot be
 * suspended.
 */
final class SpiEraser extends EraseQueue {
  /** How many times its stated latency a suspend may take. */
  private static final int SUSPEND_PATIENCE = 16;

  private final Link link;
  private final SpiPart part;
  private final long latencyNanos;
  private final long leastRunNanos;

  SpiEraser(Link link, SpiPart part) {
    super(part.geometry());
    this.link = link;
    this.part = part;
    latencyNanos = part.nanos(Delay.SUSPEND);
    leastRunNanos = Math.max(MIN_RUN_NANOS, part.nanos(Delay.RESUMED_ERASE));
  }

  /** The command that erases a {@link #span} of blocks. */
  LargeErase erase(int firstBlock, int blockCount) {
    int size = geometry.blockEnd(firstBlock + blockCount - 1) - geometry.blockStart(firstBlock);
    for (LargeErase erase : part.largeErases()) {
      if (erase.sizeBytes() == size) {
        return erase;
      }
    }
    return new LargeErase(size, part.eraseOpcode(), part.eraseTime(firstBlock));
  }

  @Override
  public int span(int firstBlock, int endBlock) {
    int start = geometry.blockStart(firstBlock);
    int room = geometry.blockEnd(endBlock - 1) - start;
    int span = 1;
    for (LargeErase erase : part.largeErases()) {
      if (erase.sizeBytes() <= room && start % erase.sizeBytes() == 0) {
        span = geometry.blockAt(start + erase.sizeBytes() - 1) + 1 - firstBlock;
      }
    }
    return span;
  }

  @Override
  protected long now() {
    return link.bus.nanos();
  }

  @Override
  protected void pause(long nanos) {
    link.bus.waitNanos(nanos);
  }

  @Override
  protected void begin(int firstBlock, int blockCount) {
    LargeErase erase = erase(firstBlock, blockCount);
    link.erase(erase.opcode(), address);
    started(0, erase.time());
    if (link.wasRefused(erase.time().typicalNanos())) {
      end(new FlashException.Protected("cannot erase a protected block", address));
    }
  }

  @Override
  protected void check() {
    if (!link.isBusy()) {
      end(
          link.eraseFailed()
              ? new FlashException.Failed("the chip reports a failed erase", address)
              : null);
    } else if (ran() > limitNanos) {
      end(timedOut());
    }
  }

  /**
   * An erase that ends just then passes for suspended. That does no harm: the chip ignores the
   * resume, and the next poll finds the end.
   */
  @Override
  protected void suspend() {
    if (latencyNanos == 0) {
      super.suspend();
      return;
    }
    letRun(leastRunNanos);
    link.suspend();
    long deadline = now() + SUSPEND_PATIENCE * latencyNanos;
    long ran;
    do {
      if (now() > deadline) {
        throw new FlashException.TimedOut("an erase does not suspend", address);
      }
      pause(latencyNanos);
      ran = ran();
    } while (link.isBusy());
    suspended(ran);
  }

  @Override
  protected void resume() {
    link.resume();
  }
}
