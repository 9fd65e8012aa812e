package dev.norkit.ftl.internal.v1;

import java.util.Arrays;

/** Reads objects through the index, checking every record that it touches. */
final class Contents {
  /** What {@link #read} returns when all is well. */
  static final int SOUND = -1;

  private final Blocks blocks;
  private final RecordReader reader;

  Contents(Blocks blocks, RecordReader reader) {
    this.blocks = blocks;
    this.reader = reader;
  }

  /**
   * Copies a range that lies within an object.
   *
   * @return {@link #SOUND}, or the number of the first extent that is damaged
   */
  int read(int id, Extents object, int from, int to, byte[] target, int targetOffset) {
    int at = from;
    for (int i = object.find(from); at < to; i++) {
      int end = Math.min(to, object.end(i));
      int into = targetOffset + at - from;
      if (object.kind(i) == RecordHeader.HOLE) {
        Arrays.fill(target, into, into + end - at, (byte) 0);
      } else if (load(id, object, i)) {
        System.arraycopy(reader.payload, at - reader.header.offset, target, into, end - at);
      } else {
        return i;
      }
      at = end;
    }
    return SOUND;
  }

  /** Whether an extent can be read. */
  boolean isSound(int id, Extents object, int i) {
    return object.kind(i) == RecordHeader.HOLE
        || object.start(i) == object.end(i)
        || load(id, object, i);
  }

  private boolean load(int id, Extents object, int i) {
    int address = object.address(i);
    RecordHeader header = reader.header;
    return object.kind(i) == RecordHeader.DATA
        && reader.read(blocks.at(address), address)
        && header.id == id
        && header.offset <= object.start(i)
        && header.offset + header.payloadBytes() >= object.end(i);
  }
}
