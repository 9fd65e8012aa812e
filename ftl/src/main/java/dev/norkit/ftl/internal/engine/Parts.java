package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.index.NodeCache;
import dev.norkit.ftl.internal.index.Spill;
import dev.norkit.ftl.internal.index.Tree;
import dev.norkit.ftl.internal.log.Head;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.space.Capacity;
import dev.norkit.ftl.internal.space.Collector;
import dev.norkit.ftl.internal.space.Pacer;

/**
 * The layers of one volume, from the bottom up.
 *
 * @param ramBytes the size of their tables and buffers, which never changes
 */
record Parts(
    Log log,
    Tree tree,
    Index index,
    Capacity capacity,
    Collector collector,
    Pacer pacer,
    Memo memo,
    Contents contents,
    Names names,
    Planner planner,
    Admission admission,
    Editor editor,
    int ramBytes) {

  /** The reader's header and chunk, and the map of logical segments. */
  private static final int SMALL_BUFFER_BYTES = 28 + 64 + Layout.MAX_SEGMENTS;

  /** Allocates all memory, and touches no flash. */
  static Parts of(Log log, int budgetBytes) {
    Layout layout = log.layout();
    int fixedBytes =
        log.head().buffer.length
            + Head.bufferBytes(layout, layout.nodeBytes)
            + layout.tableEntries * Layout.ENTRY_RAM_BYTES
            + layout.segmentCount * Layout.SEGMENT_RAM_BYTES
            + SMALL_BUFFER_BYTES;
    Memo memo = new Memo((budgetBytes - fixedBytes - 2 * layout.nodeBytes) / 2);
    fixedBytes += memo.ramBytes();
    NodeCache cache = new NodeCache(log.reader(), layout, budgetBytes - fixedBytes);
    Tree tree = new Tree(cache);
    Index index = new Index(log.journal(), tree, log.reader());
    Spill spill = new Spill(layout, log.journal(), log.head(), tree, index);
    Capacity capacity = new Capacity(layout);
    Collector collector = new Collector(log, capacity, tree, index, spill);
    Contents contents = new Contents(index, memo);
    Names names = new Names(index, memo);
    Planner planner = new Planner(index, contents, names, capacity);
    return new Parts(
        log,
        tree,
        index,
        capacity,
        collector,
        new Pacer(log, capacity, collector, spill),
        memo,
        contents,
        names,
        planner,
        new Admission(log, capacity, index, contents, planner),
        new Editor(log, index, memo, contents, planner, collector.allocator),
        fixedBytes + cache.ramBytes());
  }
}
