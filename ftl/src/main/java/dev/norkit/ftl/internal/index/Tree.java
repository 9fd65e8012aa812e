package dev.norkit.ftl.internal.index;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.RunList;
import dev.norkit.ftl.internal.log.Failures;

/**
 * Reads a copy-on-write B+tree. A node is a record: its level (0 for a leaf), and a list of runs.
 * In an inner node each run is a child and the first key in it.
 *
 * <p>It remembers the path to the last leaf and its place there, so a walk in key order reads and
 * decodes each node once.
 */
public final class Tree {
  /** More levels than 256 MiB can fill. */
  static final int MAX_DEPTH = 12;

  private final NodeCache cache;
  private final RunList list = new RunList();
  private final Run child = new Run();

  // The path, by level: each node, and the range of keys that it answers for.
  private final long[] pointers = new long[MAX_DEPTH];
  private final long[] lows = new long[MAX_DEPTH];
  private final long[] highs = new long[MAX_DEPTH];
  private final int[] lengths = new int[MAX_DEPTH];
  private long root = -1;
  private int depth;

  // The place in the leaf: the last two runs decoded, and where the gap between them starts.
  private final Run current = new Run();
  private final Run previous = new Run();
  private long gapStart;
  private int slot = -1;

  public Tree(NodeCache cache) {
    this.cache = cache;
  }

  /** The levels of the tree that was last descended, or 0 if it was empty. */
  public int depth() {
    return depth;
  }

  public long pointer(int level) {
    return pointers[level];
  }

  /** The size of a node's payload, without its guard. */
  public int length(int level) {
    return lengths[level];
  }

  public long low(int level) {
    return level < depth ? lows[level] : 0;
  }

  public long high(int level) {
    return level < depth ? highs[level] : Keys.END;
  }

  /** Drops the path and the cache, so that all is read from flash again. */
  public void forget() {
    root = -1;
    cache.clear();
  }

  /**
   * Finds the path to the leaf that answers for a key.
   *
   * @throws Failures.Unsound with the range of a node that cannot be read
   */
  public void descend(long ofRoot, long key) {
    int level = 0;
    while (root == ofRoot && level < depth && (key < lows[level] || key >= highs[level])) {
      level++;
    }
    if (root == ofRoot && level == 0) {
      return;
    }
    boolean known = root == ofRoot && level < depth;
    root = -1;
    slot = -1;
    if (!known) {
      depth = ofRoot == 0 ? 0 : 1 + enter(ofRoot, -1, 0, Keys.END);
      level = depth - 1;
    }
    for (; level > 0; level--) {
      enterChild(level, key);
    }
    root = ofRoot;
  }

  private void enterChild(int level, long key) {
    open(level, list);
    long pointer = 0;
    long low = lows[level];
    long high = highs[level];
    while (list.hasMore()) {
      next(level, list, child);
      if (pointer != 0 && child.start > key) {
        high = Math.min(high, child.start);
        break;
      }
      low = pointer == 0 ? low : Math.max(low, child.start);
      pointer = child.pointer;
    }
    enter(pointer, level - 1, low, high);
  }

  /** Puts a node on the path, and returns its level. That of the root is not known beforehand. */
  private int enter(long pointer, int expectedLevel, long low, long high) {
    int found = cache.load(pointer);
    int level = found < 0 ? -1 : cache.bytes[cache.start(found)];
    if (level < 0 || level >= MAX_DEPTH || (expectedLevel >= 0 && level != expectedLevel)) {
      throw new Failures.Unsound(cache.failedAddress(), low, high, true);
    }
    pointers[level] = pointer;
    lows[level] = low;
    highs[level] = high;
    lengths[level] = cache.length(found);
    return level;
  }

  /** Starts reading a node on the path. No other node may be read until that is done. */
  int open(int level, RunList runs) {
    int found = cache.load(pointers[level]);
    if (found < 0) {
      throw unsound(level);
    }
    runs.over(cache.bytes, cache.start(found) + 1, cache.start(found) + cache.length(found));
    return found;
  }

  void next(int level, RunList runs, Run run) {
    if (!runs.read(run)) {
      slot = -1;
      throw unsound(level);
    }
  }

  private Failures.Unsound unsound(int level) {
    return new Failures.Unsound(cache.failedAddress(), lows[level], highs[level], true);
  }

  /**
   * Finds the run that holds a key. A gap is a run of nothing, which ends with its leaf at most.
   */
  public Run find(long ofRoot, long key, Run run) {
    descend(ofRoot, key);
    if (depth == 0) {
      return run.setNothing(0, Keys.END);
    }
    if (slot >= 0 && key >= previous.start && key < previous.end) {
      return run.set(previous);
    }
    if (slot < 0 || key < gapStart || !cache.holds(slot, pointers[0])) {
      slot = open(0, list);
      gapStart = lows[0];
      current.setNothing(gapStart, gapStart);
      previous.set(current);
    }
    while (key >= current.end) {
      gapStart = Math.max(gapStart, current.end);
      if (current.end == key) {
        previous.set(current); // Whoever asks where a run ends often goes back to read it.
      }
      if (!list.hasMore()) {
        current.setNothing(Keys.END, Keys.END);
        break;
      }
      next(0, list, current);
      if (current.kind == Run.INLINE) {
        current.pointer = pointers[0];
        current.skip = list.at() - current.length() - cache.start(slot);
      }
    }
    return key < current.start
        ? run.setNothing(gapStart, Math.min(current.start, highs[0]))
        : run.set(current);
  }

  /** Copies the bytes of an inline run, and says whether its leaf could be read. */
  boolean readInline(Run run, byte[] buffer, int offset) {
    int found = cache.load(run.pointer);
    if (found < 0 || run.skip + run.length() > cache.length(found)) {
      return false;
    }
    System.arraycopy(cache.bytes, cache.start(found) + run.skip, buffer, offset, run.length());
    return true;
  }

  /** The first key in a node, or -1 if the node cannot be read. */
  long firstKey(long pointer) {
    int found = cache.load(pointer);
    if (found < 0) {
      return -1;
    }
    slot = -1;
    list.over(cache.bytes, cache.start(found) + 1, cache.start(found) + cache.length(found));
    return list.read(child) ? child.start : -1;
  }

  /** Whether a node is on the way to a key. */
  public boolean leadsThrough(long ofRoot, long key, long pointer) {
    descend(ofRoot, key);
    for (int level = 0; level < depth; level++) {
      if (pointers[level] == pointer) {
        return true;
      }
    }
    return false;
  }
}
