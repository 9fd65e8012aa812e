package dev.norkit.ftl.internal.index;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.RunList;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.Table;

/**
 * Moves entries from the table into the tree. One step rewrites a few leaves of one parent, and the
 * path from there to the root. Steps go round the keys in order, so that each leaf has waited as
 * long as it can, and takes in as many entries as it can.
 *
 * <p>At each level, the runs for the new nodes are first listed in the head's buffer, and then
 * shared out evenly.
 */
public final class Spill {
  private static final int LEAST_LEAVES_PER_STEP = 2;
  private static final int MOST_LEAVES_PER_STEP = 8;

  /** A step writes about one leaf for this many bytes of a usual write. */
  private static final int WRITE_BYTES_PER_LEAF = 40;

  /** The last list can be three nodes long, and an even split can take twice as many. */
  private static final int MAX_NEW_NODES = MOST_LEAVES_PER_STEP + 8;

  private final Layout layout;
  private final Journal journal;
  private final Head head;
  private final Tree tree;
  private final Index index;

  private final byte[] node;
  private final RunList list = new RunList();
  private final RunList in = new RunList();
  private final RunList out = new RunList();
  private final Run run = new Run();
  private final Run flags = new Run();
  private final Run child = new Run();

  // What changes in the next level up: new children, and the ranges whose children they replace.
  private final long[] newKeys = new long[MAX_NEW_NODES];
  private final long[] newPointers = new long[MAX_NEW_NODES];
  private final long[] replaced = new long[2 * MOST_LEAVES_PER_STEP];
  private int newCount;
  private int replacedCount;

  private long cursor;
  private int leavesPerStep = MOST_LEAVES_PER_STEP;

  public Spill(Layout layout, Journal journal, Head head, Tree tree, Index index) {
    this.layout = layout;
    this.journal = journal;
    this.head = head;
    this.tree = tree;
    this.index = index;
    this.node = new byte[Head.bufferBytes(layout, layout.nodeBytes)];
  }

  /** Longer steps rewrite the parents less often, but make a small write wait longer. */
  public void suit(int usualWriteBytes) {
    int leaves = usualWriteBytes / WRITE_BYTES_PER_LEAF;
    leavesPerStep = Math.max(LEAST_LEAVES_PER_STEP, Math.min(MOST_LEAVES_PER_STEP, leaves));
  }

  /** The room that a step needs if no node splits. */
  public int usualBytes() {
    return Math.max(1, tree.depth()) * nodeRecordBytes() + journal.stateBytes();
  }

  private int nodeRecordBytes() {
    return layout.recordBytes(5, layout.nodeBytes, true);
  }

  /**
   * Spills the next entries. The table must have some.
   *
   * @throws Failures.HeadFull having changed nothing
   */
  public void step() {
    Table table = journal.table;
    int entry = table.search(cursor);
    cursor = rewriteFrom(table.start(entry < table.count() ? entry : 0));
  }

  /** Rewrites the leaf of a key and perhaps some after it, and returns where that ended. */
  public long rewriteFrom(long key) {
    newCount = 0;
    replacedCount = 0;
    tree.descend(journal.root, key);
    long from = tree.low(0);
    long parentEnd = tree.high(1);
    long done = rewriteLeaves(parentEnd);
    while (done == replaced[replacedCount - 1] && hasRoomForMore()) {
      long next = Math.max(done, journal.table.start(journal.table.search(done)));
      int taken = journal.table.search(done) - journal.table.search(from);
      if (next >= parentEnd || taken >= layout.tableEntries / 2) {
        break;
      }
      tree.descend(journal.root, next);
      done = rewriteLeaves(parentEnd);
    }
    tree.descend(journal.root, key);
    int level = 1;
    for (; level < tree.depth() || newCount > 1; level++) {
      rewriteInner(level);
    }
    journal.spilled(newCount == 0 ? 0 : newPointers[0], from, done);
    return done;
  }

  private boolean hasRoomForMore() {
    return newCount < leavesPerStep
        && replacedCount < replaced.length
        && head.room() > usualBytes() + 4 * nodeRecordBytes();
  }

  /**
   * Rewrites the leaf on the path, and with it the next while the result would be under half full.
   *
   * @return the key up to which the table's entries were taken in
   */
  private long rewriteLeaves(long parentEnd) {
    list.over(head.buffer, 0, head.buffer.length);
    flags.setNothing(0, 0);
    replaced[replacedCount++] = tree.low(0);
    long end = tree.high(0);
    long done = listLeaf(tree.low(0), end);
    while (done == end && end < parentEnd && list.at() < layout.nodeBytes / 2) {
      tree.descend(journal.root, end);
      long from = end;
      end = tree.high(0);
      done = listLeaf(from, end);
    }
    replaced[replacedCount++] = end;
    flushFlags();
    writeNodes(0);
    return done;
  }

  /** Lists what a leaf's range holds now. Once the list is long, the table's entries must wait. */
  private long listLeaf(long from, long to) {
    long key = from;
    for (; key < to && list.at() < 2 * layout.nodeBytes; key = run.end) {
      add(index.find(key, run).clip(key, to), true);
    }
    long done = key;
    for (; key < to; key = run.end) {
      add(tree.find(journal.root, key, run).clip(key, to), false);
    }
    return done;
  }

  private void add(Run next, boolean mayInline) {
    if (next.kind == Run.FLAG && flags.kind == Run.FLAG && flags.end == next.start) {
      flags.end = next.end;
    } else if (next.kind != Run.NOTHING) {
      flushFlags();
      if (next.kind == Run.FLAG) {
        flags.set(next);
      } else {
        addBytes(next, mayInline);
      }
    }
  }

  private void flushFlags() {
    if (flags.kind == Run.FLAG) {
      list.write(flags);
      flags.kind = Run.NOTHING;
    }
  }

  /** A short name moves into the leaf, which saves its record and a read at each look-up. */
  private void addBytes(Run next, boolean mayInline) {
    boolean isShortName = Keys.isName(next.start) && next.length() <= layout.inlineBytes;
    if (next.kind == Run.INLINE || (mayInline && isShortName)) {
      if (index.read(next, node, 0)) {
        list.write(child.set(next.start, next.end, Run.INLINE, 0, 0));
        System.arraycopy(node, 0, head.buffer, list.at() - next.length(), next.length());
        return;
      }
      if (next.kind == Run.INLINE) {
        throw new Failures.Unsound(-1, next.start, next.end, true);
      }
    }
    list.write(next);
  }

  /** Rewrites the node on the path at some level, or makes a new root. */
  private void rewriteInner(int level) {
    list.over(head.buffer, 0, head.buffer.length);
    int next = 0;
    int children = newCount;
    if (level < tree.depth()) {
      for (tree.open(level, in); in.hasMore(); ) {
        tree.next(level, in, run);
        for (; next < newCount && newKeys[next] < run.start; next++) {
          addChild(newKeys[next], newPointers[next]);
        }
        if (!isReplaced(run.start)) {
          addChild(run.start, run.pointer);
          children++;
        }
      }
    }
    for (; next < newCount; next++) {
      addChild(newKeys[next], newPointers[next]);
    }
    newCount = 0;
    replacedCount = 0;
    replaced[replacedCount++] = tree.low(level);
    replaced[replacedCount++] = tree.high(level);
    if (children == 1 && level >= tree.depth() - 1) {
      newPointers[newCount++] = child.pointer; // An only child becomes the root.
    } else {
      writeNodes(level);
    }
  }

  private void addChild(long key, long pointer) {
    list.write(child.set(key, key, Run.WHOLE, pointer, 0));
  }

  private boolean isReplaced(long key) {
    for (int i = 0; i < replacedCount; i += 2) {
      if (key >= replaced[i] && key < replaced[i + 1]) {
        return true;
      }
    }
    return false;
  }

  /** Shares the list out among as few nodes as will hold it. */
  private void writeNodes(int level) {
    int total = list.at();
    int most = layout.nodeBytes - RecordHeader.GUARD_BYTES - 1;
    // The first run of a node cannot be coded against another, so each split costs some bytes.
    int usable = most - RunList.MAX_RUN_BYTES;
    int share = total <= most ? most : total / ((total + usable - 1) / usable) + 1;
    int first = Head.PAYLOAD_AT + 1;
    int startedAt = 0;
    out.over(node, first, node.length);
    for (in.over(head.buffer, 0, total); in.hasMore(); ) {
      int at = in.at();
      in.read(run);
      if (out.at() > first
          && (at - startedAt >= share || out.at() - first + out.bytesOf(run) > most)) {
        writeNode(level);
        startedAt = at;
      }
      if (out.at() == first) {
        newKeys[newCount] = run.start;
      }
      out.write(run);
      if (run.kind == Run.INLINE) {
        int length = run.length();
        System.arraycopy(head.buffer, in.at() - length, node, out.at() - length, length);
      }
    }
    if (out.at() > first) {
      writeNode(level);
    }
  }

  private void writeNode(int level) {
    node[Head.PAYLOAD_AT] = (byte) level;
    head.header.set(RecordHeader.NODE, true, 0, out.at() - Head.PAYLOAD_AT, 0);
    newPointers[newCount++] = head.appendGuarded(node);
    out.over(node, Head.PAYLOAD_AT + 1, node.length);
  }
}
