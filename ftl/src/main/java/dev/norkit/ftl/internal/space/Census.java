package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.format.Cursor;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.index.Tree;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import java.util.Arrays;

/**
 * Counts the live bytes of each segment by walking the index, a leaf at a step. So writes and
 * mounts keep no such counts, and none can drift.
 *
 * <p>Writes may go on meanwhile. Only the head gains live records, so the count of any other
 * segment errs on the high side, and one that comes out as zero is certain.
 */
final class Census {
  private final Log log;
  private final Layout layout;
  private final Tree tree;
  private final Index index;
  private final int[] live;
  private final Run run = new Run();
  private final Run other = new Run();

  private long key = Keys.END;

  /** Whether the walk is in the tree that a staged batch would replace. */
  private boolean inOldTree;

  private boolean done;
  private long startedAtBytes;

  // The last two records that were counted for a part of them, which often come up again.
  private long lastPart;
  private long partBefore;

  // The last record that was counted whole.
  private long lastWhole;
  private int lastWholeBytes;

  Census(Log log, Tree tree, Index index) {
    this.log = log;
    this.layout = log.layout();
    this.tree = tree;
    this.index = index;
    this.live = new int[layout.segmentCount];
  }

  /** Whether there are counts, and the head is the one that it was when they were begun. */
  boolean isDone() {
    return done;
  }

  void forget() {
    done = false;
    key = Keys.END;
  }

  int live(int segment) {
    return live[segment];
  }

  void moved(int from, int to) {
    live[to] = live[from];
    live[from] = 0;
  }

  /** No less than all that is live. */
  long total() {
    long total = log.head().appendedBytes() - startedAtBytes;
    for (int bytes : live) {
      total += bytes;
    }
    return total;
  }

  void count() {
    forget();
    while (!done) {
      step();
    }
  }

  void step() {
    if (key == Keys.END) {
      Arrays.fill(live, 0);
      key = 0;
      inOldTree = false;
      lastPart = 0;
      partBefore = 0;
      startedAtBytes = log.head().appendedBytes();
    }
    long root = inOldTree ? log.state().root : log.journal().root;
    long end = countNodes(root);
    for (; key < end; key = run.end) {
      if (!inOldTree) {
        countRun(index.find(key, run));
      } else if (tree.find(root, key, run).isData()
          && (index.find(key, other).pointer != run.pointer || !other.isData())) {
        countRun(run);
      }
      run.end = Math.min(run.end, end);
    }
    if (key == Keys.END && log.journal().isStaging() && !inOldTree) {
      key = 0;
      inOldTree = true;
    }
    done = key == Keys.END;
  }

  /** Counts the nodes that lead to the key, and returns where its leaf ends. */
  private long countNodes(long root) {
    tree.descend(root, key);
    for (int level = 0; level < tree.depth(); level++) {
      long pointer = tree.pointer(level);
      int bytes = layout.recordBytes(5, tree.length(level) + RecordHeader.GUARD_BYTES, true);
      // If the tree has changed, a node may not start here, but then it may not have been seen.
      boolean counts = tree.low(level) == key || liveAround(pointer) == 0;
      if (counts && !(inOldTree && tree.leadsThrough(log.journal().root, key, pointer))) {
        add(pointer, bytes);
      }
      tree.descend(root, key);
    }
    return tree.high(0);
  }

  private void countRun(Run found) {
    if (found.kind == Run.WHOLE) {
      int length = found.length();
      int growth = length == layout.pageBytes ? 0 : 2;
      int header = 3 + RecordHeader.keyBytes(found.start) + Cursor.varintBytes(length) + growth;
      int bytes = layout.recordBytes(header, length, false);
      // Neighbours share a directory entry, and their distance is the exact size of the first.
      long distance = found.pointer - lastWhole;
      boolean adjoins = distance > 0 && distance <= lastWholeBytes;
      int excess = adjoins ? lastWholeBytes - (int) distance + layout.directoryEntryBytes : 0;
      add(found.pointer, Math.max(0, bytes - excess));
      lastWhole = found.pointer;
      lastWholeBytes = bytes;
    } else if (found.hasBytes() && isRecordOfItsOwn(found)) {
      partBefore = lastPart;
      lastPart = found.pointer;
      add(found.pointer, log.reader().seek(found.pointer) ? log.reader().sizeBytes() : 0);
    }
  }

  /** Bytes inside a leaf of the tree have been counted with it. A rebuild refers to old leaves. */
  private boolean isRecordOfItsOwn(Run found) {
    return found.pointer != lastPart
        && found.pointer != partBefore
        && (found.kind == Run.PART || tree.depth() == 0 || found.pointer != tree.pointer(0));
  }

  private int liveAround(long pointer) {
    int segment = log.directory().segmentOf(pointer);
    return segment == Segments.NONE ? 1 : live[segment];
  }

  private void add(long pointer, int bytes) {
    int segment = log.directory().segmentOf(pointer);
    if (segment != Segments.NONE) {
      live[segment] += bytes + layout.directoryEntryBytes;
    }
  }
}
