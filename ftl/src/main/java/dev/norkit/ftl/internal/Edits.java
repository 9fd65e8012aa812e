package dev.norkit.ftl.internal;

import java.util.ArrayList;
import java.util.List;

/** The changes of a batch. The list keeps its entries when it is cleared, and uses them again. */
public final class Edits {
  public static final byte[] NOTHING = {};

  /** What a change does. Format 1 has the first four. */
  public enum Action {
    PUT,
    WRITE,
    /** The offset is the new size. */
    RESIZE,
    ZERO,
    /** The offset is the number of bytes that go. */
    DROP_FRONT,
    /** Writes to an overlay, in which a gap is no zeros, but a place that stays as it is. */
    WRITE_OVERLAY,
    /** Removes all of an overlay from the offset on. */
    CUT_OVERLAY,
    /** Copies an overlay onto the object. The offset is the overlay's number. */
    MERGE_OVERLAY,
    /** Sets or, with no data, removes the entry with a name. The id is the parent. */
    LINK,
    /**
     * The offset is the first key of a set of flags, and the length is 1 to set one or 0 to clear.
     */
    FLAG
  }

  /** One change. */
  public static final class Change {
    public Action action = Action.PUT;
    public int id;
    public int offset;
    public int length;
    public byte[] data = NOTHING;
    public int dataOffset;
    public byte[] name = NOTHING;
  }

  private final List<Change> changes = new ArrayList<>();
  private int count;

  public Change add(Action action, int id, int offset, int length, byte[] data, int dataOffset) {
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
    return change;
  }

  public Edits clear() {
    for (int i = 0; i < count; i++) {
      changes.get(i).data = NOTHING;
    }
    count = 0;
    return this;
  }

  public int count() {
    return count;
  }

  public Change get(int i) {
    return changes.get(i);
  }
}
