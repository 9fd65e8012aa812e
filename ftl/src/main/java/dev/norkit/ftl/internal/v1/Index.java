package dev.norkit.ftl.internal.v1;

import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The extents of all objects, and what they add up to in each block. */
final class Index {
  private final IntObjectHashMap<Extents> objects = new IntObjectHashMap<>();
  private final Blocks blocks;
  private long liveBytes;
  private int extentCount;

  Index(Blocks blocks) {
    this.blocks = blocks;
  }

  @Nullable Extents get(int id) {
    return objects.get(id);
  }

  int size(int id) {
    Extents object = objects.get(id);
    return object == null ? 0 : object.size;
  }

  /** In ascending order, those of tombstones too. */
  int[] ids() {
    return objects.keySet().toSortedArray();
  }

  /**
   * What it would take to write the users' objects again. Tombstones don't count, since collecting
   * the oldest blocks always gets rid of them.
   */
  long liveBytes() {
    return liveBytes;
  }

  long ramBytes() {
    return 8L * extentCount + 20L * objects.size();
  }

  /** The cost of those of an object's extents that lie wholly within a range. */
  long costWithin(int id, int from, int to) {
    Extents object = objects.get(id);
    long cost = 0;
    if (object != null && object.size > 0) {
      for (int i = object.find(from); i < object.count() && object.end(i) <= to; i++) {
        cost += object.start(i) >= from ? object.cost(i) : 0;
      }
    }
    return cost;
  }

  /** Makes a record the newest word on its range. */
  void apply(RecordHeader record, Block block) {
    int id = record.id;
    int start = record.offset;
    int end = start + record.length;
    boolean isFinal = record.has(RecordHeader.FINAL);
    if (start == end && !isFinal) {
      return;
    }
    Extents object = objects.get(id);
    if (object != null && object.size == 0 && end > 0 && dropTombstone(id, object)) {
      object = null;
    }
    if (object == null) {
      if (end == 0) {
        return; // A tombstone with nothing left to cancel.
      }
      object = new Extents();
      object.firstSequence = block.sequence;
      objects.put(id, object);
    }
    if (end > 0) {
      object.lastSequence = block.sequence;
    }
    if (isFinal
        && start == 0
        && end > 0
        && isWholeIn(object, block)
        && record.kind() == RecordHeader.DATA) {
      // The commonest change of all: a small value rewritten within one block.
      int growth = RecordHeader.dataBytes(0, end) - object.cost(0);
      block.liveBytes += growth;
      liveBytes += id == WearNotes.ID ? 0 : growth;
      object.replace(0, 1, 0, RecordHeader.DATA, record.address);
      object.size = end;
      object.ended = true;
      return;
    }
    if (start > object.size) {
      overlay(id, object, object.size, start, true, Extents.MISSING, 0);
    }
    boolean reachesEnd = isFinal || end >= object.size;
    overlay(id, object, start, end, reachesEnd, record.kind(), record.address);
    if (reachesEnd) {
      object.ended = isFinal;
    }
  }

  private static boolean isWholeIn(Extents object, Block block) {
    return object.count() == 1 && object.size > 0 && object.isIn(0, block);
  }

  private void overlay(
      int id, Extents object, int start, int end, boolean reachesEnd, int kind, int address) {
    int count = object.count();
    if (count > 0 && start == object.size && object.start(count - 1) < start) {
      // An append leaves the other extents as they are.
      object.replace(count, count, start, kind, address);
      object.size = end;
      charge(id, object, count, count + 1, 1);
      return;
    }
    int first = count == 0 ? 0 : object.find(start);
    int to = reachesEnd ? count : object.find(end - 1) + 1;
    charge(id, object, first, to, -1);
    int after = count - to;
    if (!reachesEnd && object.end(to - 1) > end) {
      object.split(to - 1, end);
    }
    int from = count > 0 && object.start(first) < start ? first + 1 : first;
    object.replace(from, to, start, kind, address);
    if (reachesEnd) {
      object.size = end;
    }
    charge(id, object, first, object.count() - after, 1);
  }

  private void charge(int id, Extents object, int from, int to, int sign) {
    extentCount += sign * (to - from);
    for (int i = from; i < to; i++) {
      if (object.kind(i) != Extents.MISSING) {
        int cost = sign * object.cost(i);
        Block block = blocks.at(object.address(i));
        block.liveBytes += cost;
        blocks.mayHaveDead |= block.liveBytes == 0;
        liveBytes += object.size > 0 && id != WearNotes.ID ? cost : 0;
      }
    }
  }

  /** Drops a tombstone, unless it cancels data in some block other than its own. */
  boolean dropTombstone(int id, Extents object) {
    Block own = blocks.at(object.address(0));
    for (Block block : blocks.all) {
      if (block != own
          && (block.state == Block.State.USED || block.mayReturn)
          && block.sequence >= object.firstSequence
          && block.sequence <= object.lastSequence) {
        return false;
      }
    }
    charge(id, object, 0, 1, -1);
    objects.remove(id);
    return true;
  }

  /**
   * Drops the tombstones that collection may have dropped before a cut, or a block that it had
   * emptied would not look empty. And an object whose last record is gone must not pass for a
   * shorter one.
   */
  void finishReplay() {
    for (int id : objects.keySet().toArray()) {
      Extents object = objects.get(id);
      if (object.size == 0) {
        dropTombstone(id, object);
      } else if (!object.ended && object.size < Integer.MAX_VALUE) {
        overlay(id, object, object.size, object.size + 1, true, Extents.MISSING, 0);
      }
    }
  }
}
