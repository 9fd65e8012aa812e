package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.RunList;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.RecordReader;
import dev.norkit.ftl.internal.log.Scan;
import dev.norkit.ftl.internal.log.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * Makes a new index where the old one is damaged. What can still be read of it is kept. For the
 * rest, all records and old leaves on the flash are replayed in the order in which they were
 * written, so something older or deleted may come back. This takes memory beyond the budget.
 */
final class Rebuilder {
  private final Parts parts;
  private final Log log;
  private final Journal journal;
  private final TreeMap<Long, Run> runs = new TreeMap<>();

  Rebuilder(Parts parts) {
    this.parts = parts;
    this.log = parts.log();
    this.journal = log.journal();
  }

  /** Puts the whole index into one large table, in memory. */
  void gather(boolean indexLost) {
    replayAll();
    for (long key = 0; key < Keys.END && !indexLost; ) {
      try {
        Run run = parts.index().find(key, new Run()).clip(key, Keys.END);
        assign(run);
        key = run.end;
      } catch (Failures.Unsound node) {
        Table table = journal.table;
        key = Math.min(Math.max(key + 1, node.to), table.start(table.search(key)));
      }
    }
    Table table = new Table(runs.size() + 3);
    journal.root = 0;
    journal.table = table;
    for (Run run : runs.values()) {
      // Data that is gone stays as an error. Only its name would make all its neighbours fail.
      if (!Keys.isName(run.start) || isPieceOfName(run, table.end(table.count() - 1))) {
        table.assign(run);
      }
    }
    journal.chargedBytes = parts.planner().chargeOfAll();
  }

  /** An entry is split only where a page ends. Any other rest is that of an older, longer one. */
  private boolean isPieceOfName(Run run, long lastEnd) {
    boolean goesOn = run.start == lastEnd && run.start % log.layout().pageBytes == 0;
    return (run.start % Keys.SLOT_KEYS == 0 || goesOn)
        && parts.index().read(run, log.head().buffer, 0);
  }

  /** Writes the gathered index as a staged batch. After a cut, the whole index counts as lost. */
  void store() {
    State state = log.state();
    state.root = 0;
    state.flags |= State.REBUILDING;
    journal.beginStaging();
    // The damage may have reached erased space too.
    for (int segment = 0; segment < log.segments().count(); segment++) {
      log.segments().distrustBlank(segment);
    }
    log.head().tear();
    parts.collector().allocator.makeRoom(0);
    parts.collector().allocator.emptyTable();
    parts.collector().allocator.makeRoom(journal.checkpointBytes(true));
    state.flags &= ~State.REBUILDING;
    journal.commitStaged();
    journal.table = new Table(log.layout().tableEntries);
  }

  private void replayAll() {
    TreeMap<Long, List<Run>> byAge = new TreeMap<>();
    RecordReader reader = log.reader();
    Scan scan = log.newScan();
    for (int segment = 0; segment < log.segments().count(); segment++) {
      for (scan.begin(segment); log.segments().inUse(segment) && !scan.isDone(); ) {
        if (scan.step()) {
          byAge.put(scan.pointer(), runsOf(reader.header, scan.pointer()));
        }
      }
    }
    byAge.values().forEach(changes -> changes.forEach(this::assign));
    runs.values().removeIf(run -> run.isData() && !parts.index().seek(run));
  }

  private List<Run> runsOf(RecordHeader record, long pointer) {
    if (record.type == RecordHeader.NODE) {
      return runsOfLeaf(pointer);
    }
    if (!record.isData() && record.type != RecordHeader.FLAG) {
      return List.of();
    }
    long end = record.key + record.length;
    return List.of(
        new Run().set(record.key, end, Run.WHOLE, pointer, 0),
        new Run().set(end, end + record.span, record.isData() ? Run.NOTHING : Run.FLAG, 0, 0));
  }

  /**
   * The runs of a leaf, and the gap after each as far as its object or name goes. Wider gaps prove
   * nothing, as the table may have had entries there that the leaf did not take in.
   */
  private List<Run> runsOfLeaf(long pointer) {
    List<Run> found = new ArrayList<>();
    byte[] bytes = log.head().buffer;
    int length = log.reader().readGuarded(bytes, 0);
    RunList list = new RunList().over(bytes, 1, length);
    Run run = new Run();
    for (; length > 0 && bytes[0] == 0 && list.hasMore() && list.read(run); run = new Run()) {
      if (!found.isEmpty()) {
        Run before = found.get(found.size() - 1);
        long ownEnd =
            before.start | (Keys.isName(before.start) ? Keys.SLOT_KEYS - 1 : Keys.CIRCLE - 1);
        long end = before.hasBytes() ? Math.min(ownEnd, run.start) : before.end;
        found.add(new Run().setNothing(before.end, end));
      }
      if (run.kind == Run.INLINE) {
        run.set(run.start, run.end, Run.INLINE, pointer, list.at() - run.length());
      }
      found.add(run);
    }
    return found;
  }

  private void assign(Run run) {
    if (run.end > run.start) {
      split(run.start);
      split(run.end);
      runs.subMap(run.start, run.end).clear();
      if (run.kind != Run.NOTHING) {
        runs.put(run.start, run);
      }
    }
  }

  private void split(long key) {
    var before = runs.lowerEntry(key);
    if (before != null && before.getValue().end > key) {
      runs.put(key, new Run().set(before.getValue()).clip(key, Keys.END));
      before.getValue().clip(0, key);
    }
  }
}
