package dev.norkit.ftl.internal.v1;

/** Walks the records of a block, and finds its way past debris and damage. */
final class Scanner {
  /** The record that {@link #next} found. */
  final RecordHeader record = new RecordHeader();

  /** Where the bytes begin that {@link #next} could make nothing of, or -1. */
  int gap;

  /** Whether the record's header had a flipped bit. */
  boolean repaired;

  /** The end of the last record, or of the last written word beyond it. */
  int writtenEnd;

  private final Medium medium;
  private final RecordReader reader;
  private Block block;
  private int position;

  Scanner(Medium medium, RecordReader reader, Block block) {
    this.medium = medium;
    this.reader = reader;
    this.block = block;
    restart(block);
  }

  void restart(Block next) {
    block = next;
    position = next.start + medium.layout.headerBytes;
    writtenEnd = position;
  }

  /** Moves to the next record. It may be torn, and its payload has not been checked. */
  boolean next() {
    gap = -1;
    repaired = false;
    if (reader.readHeader(block, position)) {
      return found();
    }
    boolean padded =
        block.end - position >= RecordHeader.MIN_RECORD_BYTES && isPad(reader.firstWord());
    if (padded && reader.readHeader(block, position + 2)) {
      return found();
    }
    repaired = reader.repair(block, position) || (padded && reader.repair(block, position + 2));
    return repaired ? found() : search();
  }

  /** The word that each mount throws away before it writes: zero, but for two weak bits. */
  private static boolean isPad(int word) {
    return Integer.bitCount(word) <= 2;
  }

  /** Out of step, only a record whose full CRC holds is believed. */
  private boolean search() {
    int from = position;
    for (int at = medium.firstWritten(from, block.end); at < block.end; at += 2) {
      int word = medium.readWord(at);
      if (word == 0xFFFF) {
        at = medium.firstWritten(at + 2, block.end) - 2;
        continue;
      }
      gap = from;
      writtenEnd = at + 2;
      if ((RecordHeader.couldBeTag((byte) word)
              && reader.readHeader(block, at)
              && reader.readPayload())
          || isVerdictInSlot(at)) {
        return found();
      }
    }
    position = block.end;
    return false;
  }

  /** A verdict is all header, and a flipped bit in it must not bring back what it rejected. */
  private boolean isVerdictInSlot(int address) {
    if (!Layout.isSlot(block, address)) {
      return false;
    }
    boolean sound = reader.readHeader(block, address);
    boolean isVerdict =
        (sound || reader.repair(block, address))
            && reader.header.kind() == RecordHeader.VERDICT
            && reader.header.length == 0
            && reader.header.id == 0;
    repaired = isVerdict && !sound && medium.readWord(reader.header.end() - 2) != 0xFFFF;
    return isVerdict;
  }

  private boolean found() {
    record.copyFrom(reader.header);
    position = record.end();
    writtenEnd = position;
    return true;
  }
}
