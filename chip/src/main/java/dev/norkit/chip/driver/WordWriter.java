package dev.norkit.chip.driver;

import dev.norkit.chip.Bus;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;

/** Programs bytes word by word, and reads each word back, as not every part reports a failure. */
final class WordWriter {
  private final Bus bus;
  private final Commands commands;
  private final EraseEngine engine;
  private final Width width;
  private final long typicalNanos;
  private final long limitNanos;

  WordWriter(Bus bus, Part part, Commands commands, EraseEngine engine) {
    this.bus = bus;
    this.commands = commands;
    this.engine = engine;
    this.width = bus.width();
    this.typicalNanos = part.programTime(width).typicalNanos();
    this.limitNanos = part.programTime(width).maxNanos();
  }

  void program(int address, byte[] data, int offset, int length, boolean verify) {
    int checked = verify ? width.ones() : 0;
    int odd = width.bytes() - 1;
    int done = 0;
    // The other half of a word gets what it holds already: FF there would be a 1 over a 0.
    if ((address & odd) != 0) {
      programWord(
          address - 1,
          (bus.read(address - 1) & 0xFF) | (data[offset] & 0xFF) << 8,
          checked & 0xFF00);
      done++;
    }
    int wholeEnd = length - ((length - done) & odd);
    while (done < wholeEnd) {
      int run = bus.programRun(address + done, data, offset + done, wholeEnd - done, typicalNanos);
      if (run == 0) {
        programWord(address + done, wordAt(data, offset + done), checked);
        run = width.bytes();
      }
      done += run;
    }
    if (done < length) {
      int last = address + done;
      programWord(last, (bus.read(last) & 0xFF00) | (data[offset + done] & 0xFF), checked & 0x00FF);
    }
  }

  private int wordAt(byte[] data, int offset) {
    int low = data[offset] & 0xFF;
    return width == Width.X8 ? low : low | (data[offset + 1] & 0xFF) << 8;
  }

  private void programWord(int address, int word, int checkedBits) {
    commands.program(address, word);
    bus.waitNanos(typicalNanos);
    // Status has DQ7 inverted, so a read that equals the word cannot be status.
    if (bus.read(address) != word) {
      awaitEnd(address);
      verify(address, word, checkedBits);
    }
  }

  private void awaitEnd(int address) {
    long start = bus.nanos() - typicalNanos;
    while (true) {
      long waited = bus.nanos() - start;
      Commands.Poll poll = commands.poll(address);
      if (poll == Commands.Poll.FAILED) {
        engine.clearProgramError();
        throw new FlashException.Failed(
            "the chip reports a failed program (a worn block, or a 1 over a 0)", address);
      } else if (poll != Commands.Poll.BUSY) {
        return;
      } else if (waited > 2 * limitNanos) {
        throw new FlashException.TimedOut("a program does not end", address);
      }
      bus.waitNanos(waited < limitNanos ? Math.min(waited / 4, limitNanos - waited) : waited / 16);
    }
  }

  private void verify(int address, int word, int checkedBits) {
    int found = bus.read(address);
    if ((found & ~word & checkedBits) != 0) {
      // Only protection makes a chip leave a bit at 1 and report nothing.
      throw new FlashException.Protected("cannot program a protected block", address);
    } else if (((found ^ word) & checkedBits) != 0) {
      throw new FlashException.Failed(
          String.format("cannot program %X over %X without an erase", word, found), address);
    }
  }
}
