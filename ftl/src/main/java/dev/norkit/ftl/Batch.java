package dev.norkit.ftl;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Changes to objects that {@link ObjectLog#commit} makes in order, all or none.
 *
 * <p>A batch refers to the caller's arrays, which must not change until it is committed. It can be
 * cleared and used again, and then allocates nothing.
 */
public final class Batch {
  private static final byte[] NOTHING = {};

  enum Action {
    PUT,
    WRITE,
    RESIZE,
    ZERO
  }

  /** One change. For a resize, {@code offset} is the new size. */
  static final class Change {
    Action action = Action.PUT;
    int id;
    int offset;
    int length;
    byte[] data = NOTHING;
    int dataOffset;
  }

  private final List<Change> changes = new ArrayList<>();
  private int count;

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

  /** Forgets all changes and the arrays that they refer to. */
  public Batch clear() {
    for (int i = 0; i < count; i++) {
      changes.get(i).data = NOTHING;
    }
    count = 0;
    return this;
  }

  private Batch add(Action action, int id, int offset, int length, byte[] data, int dataOffset) {
    ObjectLog.checkId(id);
    Objects.checkFromIndexSize(offset, length, Integer.MAX_VALUE);
    if (count == changes.size()) {
      changes.add(new Change());
    }
    Change change = changes.get(count++);
    change.action = action;
    change.id = id;
    change.offset = offset;
    change.length = length;
    change.data = data;
    change.dataOffset = dataOffset;
    return this;
  }

  int count() {
    return count;
  }

  Change get(int i) {
    return changes.get(i);
  }
}
