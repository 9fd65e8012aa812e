package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import java.util.Arrays;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/**
 * Objects, as they lie in the keys. The first and the last byte of an object are always stored,
 * even if they belong to a hole. So the index alone says where it starts and how large it is.
 */
final class Contents {
  private static final long HALF_CIRCLE = Keys.CIRCLE / 2;

  /** Where the object that was last measured starts. It is 0 unless its front has been dropped. */
  long origin;

  private final Index index;
  private final Memo memo;
  private final Run run = new Run();

  Contents(Index index, Memo memo) {
    this.index = index;
    this.memo = memo;
  }

  /** The size of an object. This sets {@link #origin}. */
  int measure(int id) {
    origin = 0;
    int size = memo.size(id);
    if (size < 0) {
      size = search(id);
      if (origin == 0) {
        memo.noteSize(id, size);
      }
    }
    return size;
  }

  private int search(int id) {
    long base = Keys.of(id, 0);
    if (!index.first(base, base + Keys.CIRCLE, run)) {
      return 0;
    }
    origin = run.start - base;
    long end = index.end(run, base + Keys.CIRCLE) - base;
    if (end - origin > HALF_CIRCLE) {
      index.first(base + HALF_CIRCLE, base + Keys.CIRCLE, run);
      origin = run.start - base;
      index.last(base, base + HALF_CIRCLE, run);
      end = run.end - base + Keys.CIRCLE;
    }
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, end - origin));
  }

  int read(int id, int offset, byte[] buffer, int bufferOffset, int length) {
    int count = Math.min(length, measure(id) - offset);
    if (count <= 0) {
      return 0;
    }
    Arrays.fill(buffer, bufferOffset, bufferOffset + count, (byte) 0);
    long key = Keys.of(id, origin + offset);
    int beforeWrap = (int) Math.min(count, Keys.CIRCLE - Keys.position(key));
    index.read(key, beforeWrap, buffer, bufferOffset);
    index.read(Keys.of(id, 0), count - beforeWrap, buffer, bufferOffset + beforeWrap);
    return count;
  }

  int[] ids() {
    IntArrayList ids = new IntArrayList();
    for (int id = 1; index.first(Keys.of(id, 0), Keys.of(Keys.IDS, 0), run); id++) {
      id = Keys.object(run.start);
      ids.add(id);
    }
    return ids.toArray();
  }

  /**
   * The first number from some one on that is neither claimed nor temporary, or {@link Keys#IDS}.
   */
  int unclaimed(int from) {
    long id = from;
    while (id < Keys.IDS) {
      if (index.find(Keys.CLAIMED + id, run).kind != Run.NOTHING) {
        id = run.end - Keys.CLAIMED;
      } else if (index.holds(Keys.TEMPORARY + id)) {
        id++;
      } else {
        return (int) id;
      }
    }
    return Keys.IDS;
  }

  /** The first number from some one on that is in a set of flags, or 0. */
  int flagged(long set, int from) {
    return index.first(set + from, set + Keys.IDS, run) ? (int) (run.start - set) : 0;
  }
}
