package dev.norkit.ftl;

import static dev.norkit.ftl.internal.Edits.NOTHING;

import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.Edits.Action;
import java.util.Objects;

/**
 * Changes to objects that {@link ObjectLog#commit} makes in order, all or none.
 *
 * <p>A batch refers to the caller's arrays, which must not change until it is committed. It can be
 * cleared and used again, and then allocates nothing.
 */
public final class Batch {
  final Edits edits = new Edits();

  /** Makes an empty batch. */
  public Batch() {}

  /** Replaces all of an object. */
  public Batch put(int id, byte[] data, int dataOffset, int length) {
    Objects.checkFromIndexSize(dataOffset, length, data.length);
    return add(Action.PUT, id, 0, length, data, dataOffset);
  }

  /** Writes at an offset. A gap after the old end reads as zeros and takes no room. */
  public Batch write(int id, int offset, byte[] data, int dataOffset, int length) {
    Objects.checkFromIndexSize(dataOffset, length, data.length);
    return length == 0 ? this : add(Action.WRITE, id, offset, length, data, dataOffset);
  }

  /** Cuts an object short, or extends it with zeros. */
  public Batch resize(int id, int size) {
    return size == 0 ? delete(id) : add(Action.RESIZE, id, size, 0, NOTHING, 0);
  }

  /** Writes zeros that take no room. */
  Batch zero(int id, int offset, int length) {
    return length == 0 ? this : add(Action.ZERO, id, offset, length, NOTHING, 0);
  }

  /** Makes an object empty, which is the same as absent. */
  public Batch delete(int id) {
    return put(id, NOTHING, 0, 0);
  }

  /**
   * Removes bytes from the front of an object, or all of them if it has no more. The rest move down
   * to offset 0 without being written again. It needs format 2.
   */
  public Batch dropFront(int id, int bytes) {
    return bytes == 0 ? this : add(Action.DROP_FRONT, id, bytes, 0, NOTHING, 0);
  }

  /** Forgets all changes and the arrays that they refer to. */
  public Batch clear() {
    edits.clear();
    return this;
  }

  Batch add(Action action, int id, int offset, int length, byte[] data, int dataOffset) {
    ObjectLog.checkId(id);
    Objects.checkFromIndexSize(offset, length, Integer.MAX_VALUE);
    edits.add(action, id, offset, length, data, dataOffset);
    return this;
  }
}
