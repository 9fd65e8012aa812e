package dev.norkit.ftl.internal.log;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;

/**
 * The recent changes, as runs in order that do not overlap. A key that is in none of them holds
 * what the tree says.
 */
public final class Table {
  private final long[] starts;
  private final int[] lengths;
  private final long[] values;
  private final Run scratch = new Run();
  private int count;

  public Table(int capacity) {
    starts = new long[capacity];
    lengths = new int[capacity];
    values = new long[capacity];
  }

  public int count() {
    return count;
  }

  /** The entries that are not in use. One {@link #assign} takes two at most. */
  public int spare() {
    return starts.length - count;
  }

  public void clear() {
    count = 0;
  }

  public Run get(int index, Run run) {
    return run.unpack(starts[index], end(index), values[index]);
  }

  /** Where an entry starts, or {@link Keys#END} if there is no such entry. */
  public long start(int index) {
    return index < count ? starts[index] : Keys.END;
  }

  /** Where an entry ends, or 0 before the first. */
  public long end(int index) {
    return index < 0 ? 0 : starts[index] + lengths[index];
  }

  /** The first entry that ends after a key, or else {@link #count}. */
  public int search(long key) {
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (end(middle) <= key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Puts a run of fewer than 2^31 keys in place of whatever its range held. */
  public void assign(Run run) {
    if (run.end > run.start) {
      int index = open(run.start, run.end, 1);
      set(index, run);
    }
  }

  /** Leaves a range to the tree. */
  public void forget(long from, long to) {
    if (to > from) {
      open(from, to, 0);
    }
  }

  /** Takes a range out of all entries, and makes room there for some new ones. */
  private int open(long from, long to, int fresh) {
    int first = search(from);
    int after = first;
    while (after < count && end(after) <= to) {
      after++;
    }
    boolean keepsFront = start(first) < from;
    long frontStart = start(first);
    long front = keepsFront ? get(first, scratch).clip(0, from).pack() : 0;
    if (start(after) < to) {
      set(after, get(after, scratch).clip(to, Keys.END));
    }
    int index = keepsFront ? first + 1 : first;
    int moved = index + fresh;
    if (moved != after) {
      System.arraycopy(starts, after, starts, moved, count - after);
      System.arraycopy(lengths, after, lengths, moved, count - after);
      System.arraycopy(values, after, values, moved, count - after);
      count += moved - after;
    }
    if (keepsFront) {
      set(first, scratch.unpack(frontStart, from, front));
    }
    return index;
  }

  /** The entries that assigning a range would add, which may be negative. */
  public int entriesAdded(long from, long to) {
    int first = search(from);
    int after = search(to);
    return to <= from ? 0 : (start(first) < from ? 2 : 1) - (after - first);
  }

  private void set(int index, Run run) {
    starts[index] = run.start;
    lengths[index] = run.length();
    values[index] = run.pack();
  }
}
