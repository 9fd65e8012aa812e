package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;

/** The flash under a volume, and what must be remembered of it when the volume is read afresh. */
final class Medium {
  private static final byte[] ZEROS = new byte[Mark.BYTES];

  final Flash flash;
  final Layout layout;

  /** The blocks that have failed since mounting. */
  final IntHashSet failedBlocks = new IntHashSet();

  /** The blocks in which a program has gone wrong since recovery last ran. */
  final IntHashSet toEmpty = new IntHashSet();

  /** A bit that flipped in erased space is no sign of wear, so such a block gets one more erase. */
  private final IntHashSet soiledOnce = new IntHashSet();

  long programmedBytes;
  long userBytes;
  long collectionBytes;
  long levellingBytes;

  private final byte[] window;

  Medium(Flash flash) {
    this.flash = flash;
    this.layout = new Layout(flash.geometry());
    this.window = new byte[Math.min(layout.maxPayload, 512)];
  }

  /**
   * @throws BlockFailure if the cells do not take the data
   */
  void program(Block block, int address, byte[] data, int offset, int length) {
    try {
      flash.program(address, data, offset, length);
    } catch (FlashException.Failed | FlashException.TimedOut e) {
      if (!hasStrayZero(address, data, offset, length) || !soiledOnce.add(block.number)) {
        fail(block);
      }
      toEmpty.add(block.number);
      throw new BlockFailure(block.number, e);
    }
    programmedBytes += length;
  }

  private boolean hasStrayZero(int address, byte[] data, int offset, int length) {
    byte[] cells = flash.read(address, length);
    return IntStream.range(0, length).anyMatch(i -> (~cells[i] & data[offset + i]) != 0);
  }

  void fail(Block block) {
    block.failed = true;
    failedBlocks.add(block.number);
  }

  /** Sets the mark at an offset in a block's header. */
  void mark(Block block, int at) {
    program(block, block.start + at, ZEROS, 0, Mark.BYTES);
  }

  void zeroWord(Block block, int address) {
    program(block, address, ZEROS, 0, 2);
  }

  int readWord(int address) {
    flash.read(address, window, 0, 2);
    return Bytes.get16(window, 0);
  }

  /** The address of the first word in a range that is not FFFF, or else the end of the range. */
  int firstWritten(int from, int to) {
    for (int at = from; at < to; at += window.length) {
      int length = Math.min(window.length, to - at);
      flash.read(at, window, 0, length);
      if (!Bytes.isBlank(window, 0, length)) {
        int word = 0;
        while (Bytes.get16(window, word) == 0xFFFF) {
          word += 2;
        }
        return at + word;
      }
    }
    return to;
  }

  /** Waits for the erases that an earlier user of this flash left running. */
  void awaitErases() {
    for (int block = 0; block < flash.geometry().blockCount(); block++) {
      try {
        flash.awaitErase(block, Long.MAX_VALUE);
      } catch (FlashException.Failed | FlashException.TimedOut e) {
        failedBlocks.add(block);
      }
    }
  }
}
