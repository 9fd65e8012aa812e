package dev.norkit.chip.model;

import dev.norkit.chip.Width;

/** The memory array: what reading, programming and erasing do to cells, with no notion of time. */
final class Matrix {
  final Settings settings;
  final Cells cells;
  final WeakBits weak;
  final Blocks blocks;

  Matrix(Settings settings) {
    this.settings = settings;
    cells = new Cells(settings.sizeBytes);
    weak = new WeakBits(settings.seed);
    blocks = new Blocks(settings);
  }

  Matrix(Matrix other) {
    settings = other.settings;
    cells = new Cells(other.cells);
    weak = new WeakBits(other.weak);
    blocks = new Blocks(other.blocks);
  }

  /** The word as a read cycle that ends at {@code nanos} sees it. */
  int read(int address, Width width, long nanos) {
    int word = word(address, width);
    if (weak.isEmpty()) {
      return word;
    }
    int low = weak.read(address, word & 0xFF, nanos);
    return width == Width.X8 ? low : low | weak.read(address + 1, word >> 8, nanos) << 8;
  }

  /** The range as read cycles see it that follow each other from {@code nanos} on. */
  void read(int address, byte[] buffer, int offset, int length, Width width, long nanos) {
    cells.read(address, buffer, offset, length);
    int end = address + length;
    for (int at = weak.firstIn(address, end); at < end; at = weak.firstIn(at + 1, end)) {
      long cycles = at / width.bytes() - address / width.bytes() + 1L;
      buffer[offset + at - address] =
          (byte) weak.read(at, cells.get(at), nanos + cycles * settings.cycleNanos);
    }
  }

  int word(int address, Width width) {
    return cells.word(address, width);
  }

  /** Whether a range of a block is free of protection, defects and the marks of earlier cuts. */
  boolean isSound(int block, int start, int end) {
    return blocks.isPlain(block) && weak.firstIn(start, end) == end;
  }

  int weakBits(int address, Width width) {
    return weak.mask(address) | (width == Width.X8 ? 0 : weak.mask(address + 1) << 8);
  }

  /** Completes a program, which leaves the old word AND the new one. */
  void program(int address, Width width, int data) {
    int cleared = word(address, width) & ~data;
    cells.clear(address, width, cleared);
    for (int lane = 0; lane < width.bytes(); lane++) {
      weak.programAgain(address + lane, ~data >> (8 * lane));
    }
    if (blocks.isShallow(settings.blockAt(address))) {
      Dice dice = new Dice(weak.draw(address));
      weaken(address, dice.below(4) == 0 ? dice.oneOf(cleared) : 0, WeakBits.Stage.TURNING);
    }
  }

  void weaken(int address, int bits, WeakBits.Stage stage) {
    weak.add(address, bits & 0xFF, stage);
    weak.add(address + 1, bits >> 8, stage);
  }

  /** Completes an erase. */
  void erase(int block) {
    int start = settings.geometry.blockStart(block);
    int end = settings.geometry.blockEnd(block);
    cells.erase(start, end);
    weak.clear(start, end);
    blocks.setShallow(block, false);
    int stuck = blocks.stuckAddress(block);
    if (stuck >= 0) {
      cells.set(stuck, ~(1 << (stuck % 8)));
    }
  }

  /** How many bytes from the start of a range in one block would program with no surprise. */
  int programmable(int block, int address, byte[] data, int offset, int length) {
    if (blocks.isShallow(block)) {
      return 0;
    }
    int end = blocks.firstUnprogrammable(block, address, weak.firstIn(address, address + length));
    return cells.programmable(address, data, offset, end - address);
  }
}
