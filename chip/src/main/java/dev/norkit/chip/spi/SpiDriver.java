package dev.norkit.chip.spi;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.SpiPart;
import dev.norkit.chip.SpiPart.Delay;
import dev.norkit.chip.internal.driver.EraseQueue;
import dev.norkit.chip.internal.driver.QueuedFlash;

/**
 * A {@link Flash} on any {@link SpiBus} with an SPI NOR chip. The driver expects to be the only
 * user of the chip, so make one for it and share its {@linkplain #partition partitions}.
 */
public final class SpiDriver extends QueuedFlash {
  /** A way to program within one page without transactions, which only the model has. */
  interface Shortcut {
    /** Returns whether it did. */
    boolean program(int address, byte[] data, int offset, int length, boolean verify);
  }

  private enum State {
    /** The chip may be doing anything. */
    UNKNOWN,
    AWAKE,
    ASLEEP
  }

  private final SpiPart part;
  private final int pageBytes;
  private final Link link;
  private final Shortcut shortcut;
  private final byte[] found;
  private SpiEraser erases;
  private State state = State.UNKNOWN;

  SpiDriver(SpiBus bus, SpiPart part, Shortcut shortcut) {
    super(part);
    this.part = part;
    this.shortcut = shortcut;
    pageBytes = part.pageBytes();
    link = new Link(bus, part);
    found = new byte[pageBytes];
    erases = new SpiEraser(link, part);
  }

  /** A driver for a part that the caller knows. It leaves the bus alone until its first use. */
  public static SpiDriver open(SpiBus bus, SpiPart part) {
    return new SpiDriver(bus, part, (address, data, offset, length, verify) -> false);
  }

  /**
   * A driver for whatever is on the bus: a built-in part by its ID, or any other by its SFDP table.
   *
   * @throws IllegalStateException with the ID that it read, if it is neither
   * @throws FlashException.TimedOut if no chip answers
   */
  public static SpiDriver probe(SpiBus bus) {
    return open(bus, SpiProbe.identify(bus));
  }

  public SpiPart part() {
    return part;
  }

  /**
   * Forgets queued erases and holds, as after a power cut or a reset. At its next use the driver
   * wakes the chip, and lets it finish whatever it may be doing.
   */
  public void restart() {
    erases = new SpiEraser(link, part);
    state = State.UNKNOWN;
  }

  /** Finishes the queued erases and enters deep power-down, which the next use ends. */
  public void sleep() {
    if (state != State.ASLEEP) {
      prepare();
      awaitErases(Long.MAX_VALUE);
      link.sleep();
      state = State.ASLEEP;
    }
  }

  @Override
  public int wordBytes() {
    return 1;
  }

  @Override
  public boolean suspendsErase() {
    return part.nanos(Delay.SUSPEND) > 0;
  }

  @Override
  public long nanos() {
    return link.bus.nanos();
  }

  @Override
  public void program(int address, byte[] data, int offset, int length) {
    // With no erase in the way, the model can often take a page in one step.
    boolean clear =
        state == State.AWAKE
            && erases.isIdle()
            && link.isWritable()
            && address >= 0
            && address < sizeBytes
            && length > 0
            && length <= pageBytes - (address & (pageBytes - 1))
            && offset >= 0
            && offset <= data.length - length;
    if (!clear || !shortcut.program(address, data, offset, length, true)) {
      super.program(address, data, offset, length);
    }
  }

  @Override
  protected EraseQueue erases() {
    return erases;
  }

  @Override
  protected void prepare() {
    if (state == State.AWAKE) {
      return;
    } else if (state == State.ASLEEP) {
      link.wake();
    } else {
      link.recover();
    }
    state = State.AWAKE;
  }

  @Override
  protected Time eraseTime(int firstBlock, int blockCount) {
    return erases.erase(firstBlock, blockCount).time();
  }

  @Override
  protected void fetch(int address, byte[] buffer, int offset, int length) {
    link.read(address, buffer, offset, length);
  }

  @Override
  protected void store(int address, byte[] data, int offset, int length, boolean verify) {
    for (int done = 0, count; done < length; done += count) {
      int at = address + done;
      count = Math.min(length - done, pageBytes - (at & (pageBytes - 1)));
      if (!link.isWritable() || !shortcut.program(at, data, offset + done, count, verify)) {
        programPage(at, data, offset + done, count, verify);
      }
    }
  }

  private void programPage(int address, byte[] data, int offset, int length, boolean verify) {
    Time time = part.programTime(length);
    link.program(address, data, offset, length);
    long start = nanos();
    if (link.wasRefused(time.typicalNanos())) {
      throw new FlashException.Protected("cannot program a protected block", address);
    }
    link.bus.waitNanos(Math.max(0, time.typicalNanos() - (nanos() - start)));
    while (link.isBusy()) {
      long waited = nanos() - start;
      // Datasheets promise a maximum for a whole page, and not always one for less.
      if (waited > 2 * part.programTime(pageBytes).maxNanos()) {
        throw new FlashException.TimedOut("a program does not end", address);
      }
      link.bus.waitNanos(waited / 8);
    }
    if (verify) {
      link.read(address, found, 0, length);
      compare(address, data, offset, found, length);
    }
  }
}
