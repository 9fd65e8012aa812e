package dev.norkit.ftl.internal.v1;

/** What a mounted volume knows about one erase block. */
final class Block {
  enum State {
    /** Labelled and otherwise blank. */
    ERASED,
    /** Part of the log. */
    USED,
    /** Holds nothing of value, and must be erased before use. */
    DIRTY,
    /** With the chip's erase engine, or being checked afterwards. */
    ERASING,
    /** Has failed. */
    RETIRED
  }

  final int number;
  final int start;
  final int end;

  /** Changed only through {@link Blocks#set}, which keeps the totals. */
  State state = State.DIRTY;

  int eraseCount;
  long sequence;

  /** What it would take to write the block's live records again. */
  int liveBytes;

  /** Whether the erase count can be read from the block itself. */
  boolean labelled;

  /** Whether an erase may have begun and not finished, so that the label may vanish. */
  boolean maybeCut;

  /** Whether a dirty block's header might still be taken for a good one. */
  boolean needsSpoiling;

  /** Whether a program in it has failed, so that it is to be emptied and retired. */
  boolean failed;

  /** Whether it would not take its spoiled mark, and the wear notes don't yet say to ignore it. */
  boolean mayReturn;

  Block(int number, int start, int end) {
    this.number = number;
    this.start = start;
    this.end = end;
  }

  int size() {
    return end - start;
  }

  boolean contains(int address) {
    return address >= start && address < end;
  }

  /** Whether the block can be opened, now or after an erase. */
  boolean isEmpty() {
    return state != State.USED && state != State.RETIRED;
  }
}
