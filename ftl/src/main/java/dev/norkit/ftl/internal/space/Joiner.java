package dev.norkit.ftl.internal.space;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.index.Tree;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;

/**
 * Goes round the keys and writes data anew at the head, a <i>piece</i> at a step. A piece is a
 * stretch of data within one page. One that lies in several records, or in part of a larger one,
 * takes more room than it is charged, and joining it turns the difference into garbage.
 *
 * <p>Writing all that lies in one logical segment anew <i>drains</i> it, which gains a spare.
 */
final class Joiner {
  private final Log log;
  private final Layout layout;
  private final Capacity capacity;
  private final Tree tree;
  private final Index index;
  private final Run run = new Run();

  /** The logical segment that is being drained, or {@link Segments#NONE}. */
  int draining = Segments.NONE;

  private long key;
  private long nextLeaf;
  private long from;
  private int waste;
  private long writtenBytes;

  Joiner(Log log, Capacity capacity, Tree tree, Index index) {
    this.log = log;
    this.layout = log.layout();
    this.capacity = capacity;
    this.tree = tree;
    this.index = index;
  }

  /** Starts again at the first key. */
  void restart() {
    key = 0;
    nextLeaf = 0;
  }

  boolean isAtEnd() {
    return key == Keys.END && (draining == Segments.NONE || nextLeaf == Keys.END);
  }

  long writtenBytes() {
    return writtenBytes;
  }

  /** A key whose path in the tree crosses the segment being drained, or -1 if there is none yet. */
  long nextNodeToMove() {
    if (draining == Segments.NONE || nextLeaf > key || nextLeaf == Keys.END) {
      return -1;
    }
    long at = nextLeaf;
    tree.descend(log.journal().root, at);
    for (int level = 0; level < tree.depth(); level++) {
      if (layout.logicalOf(tree.pointer(level)) == draining) {
        return at;
      }
    }
    nextLeaf = tree.high(0);
    return -1;
  }

  /**
   * Moves past the next piece, and says whether it should be written anew.
   *
   * @param thorough whether any gain will do; otherwise it must be an eighth of the piece
   */
  boolean nextPiece(boolean thorough) {
    if (key == Keys.END) {
      return false;
    }
    from = key;
    if (!index.find(key, run).isData()) {
      key = run.end;
      return false;
    }
    from = run.start;
    long pageEnd = (from | (layout.pageBytes - 1)) + 1;
    long record = run.pointer;
    boolean drained = false;
    waste = -capacity.pageCharge;
    int partLength = run.kind == Run.PART && index.seek(run) ? log.reader().header.length : 0;
    boolean oneRecord = true;
    for (key = from; key < pageEnd && index.find(key, run).isData(); key = run.end) {
      drained |= layout.logicalOf(run.pointer) == draining;
      oneRecord &= run.pointer == record;
      waste += capacity.pageCharge;
      run.end = Math.min(run.end, pageEnd);
    }
    int dead = Math.max(0, partLength - length());
    waste = oneRecord ? dead : waste + dead;
    return drained || waste > (thorough ? 0 : length() / 8);
  }

  private int length() {
    return (int) (key - from);
  }

  /** The room that {@link #rewrite} needs. */
  int recordBytes() {
    return layout.recordBytes(RecordHeader.MAX_BYTES, length(), false);
  }

  /** Writes the piece anew, and returns about what that gains. A damaged one stays as it is. */
  int rewrite() {
    Head head = log.head();
    try {
      index.read(from, length(), head.buffer, Head.PAYLOAD_AT);
    } catch (Failures.Unsound e) {
      return 0;
    }
    head.header.set(RecordHeader.DATA, false, from, length(), 0);
    log.journal().apply(head.header, head.append(head.buffer));
    writtenBytes += length();
    return waste;
  }
}
