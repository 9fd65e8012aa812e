package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.space.Capacity;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Keeps the invariant of {@link Capacity}, by refusing a batch before any of it is written. */
final class Admission {
  private final Log log;
  private final Capacity capacity;
  private final Index index;
  private final Contents contents;
  private final Planner planner;
  private final Run run = new Run();

  Admission(Log log, Capacity capacity, Index index, Contents contents, Planner planner) {
    this.log = log;
    this.capacity = capacity;
    this.index = index;
    this.contents = contents;
    this.planner = planner;
  }

  long capacityBytes() {
    return capacity.bytes(log.segments().soundCount());
  }

  long availableBytes() {
    return capacityBytes() - log.journal().chargedBytes;
  }

  /**
   * Returns no less than the room that a batch takes while what it replaces is still there.
   *
   * @throws StorageException.Full if there is not that much, or would be too little afterwards
   */
  long admit(Edits edits) {
    long bound = 0;
    for (int i = 0; i < edits.count(); i++) {
      bound += roughly(edits.get(i));
    }
    return bound <= availableBytes() ? bound : admitExactly(edits);
  }

  private long roughly(Edits.Change change) {
    return switch (change.action) {
      case FLAG -> Capacity.FLAG_BYTES;
      case LINK -> 2 * capacity.chargeFor(change.length);
      case MERGE_OVERLAY -> overlayBytes(change.offset);
      case PUT -> capacity.chargeFor(change.length);
      case WRITE, WRITE_OVERLAY -> capacity.chargeFor(change.length) + 3L * capacity.startCharge;
      default -> 4L * capacity.startCharge;
    };
  }

  private long overlayBytes(int id) {
    long bytes = 0;
    long base = Keys.of(id, 0);
    for (long key = base; index.first(key, base + Keys.CIRCLE, run); key = run.end) {
      bytes += run.length() + capacity.startCharge;
    }
    return bytes;
  }

  /** Each change is weighed against what is there now, so no range may be credited twice. */
  private long admitExactly(Edits edits) {
    TreeMap<Long, Long> touched = new TreeMap<>();
    long gross = 0;
    long growth = 0;
    for (int i = 0; i < edits.count(); i++) {
      Edits.Change change = edits.get(i);
      planner.plan(change);
      for (int j = 0; j < planner.count(); j++) {
        Planner.Step step = planner.step(j);
        boolean first = touch(touched, step.key, step.key + step.length + step.span);
        gross += planner.gross(step);
        growth += first ? planner.growth(step) : planner.gross(step);
      }
      if (change.action == Edits.Action.MERGE_OVERLAY) {
        gross += overlayBytes(change.offset);
        growth += mergeGrowth(change);
      }
    }
    long writable = capacity.liveLimit(log.segments().soundCount()) - log.journal().chargedBytes;
    if (growth > Math.max(0, availableBytes())) {
      throw new StorageException.Full(growth, availableBytes(), capacityBytes());
    }
    if (gross > Math.max(0, writable)) {
      if (availableBytes() < 0) {
        throw new Failures.NoRoom(); // Only failed segments can have made it so.
      }
      throw new StorageException.Full(gross, writable, capacityBytes());
    }
    return gross;
  }

  private long mergeGrowth(Edits.Change change) {
    contents.measure(change.id);
    long base = Keys.of(change.offset, 0);
    long growth = 0;
    for (long key = base; index.first(key, base + Keys.CIRCLE, run); key = run.end) {
      long target = Keys.of(change.id, contents.origin + run.start - base);
      growth +=
          Math.min(run.length() + capacity.pageCharge, planner.growth(target, run.length(), 0));
    }
    return growth;
  }

  /** Notes a range, and says whether it overlaps none that was noted before. */
  private static boolean touch(NavigableMap<Long, Long> touched, long from, long to) {
    long start = from;
    long end = to;
    boolean alone = true;
    for (var before = touched.lowerEntry(to);
        before != null && before.getValue() > from;
        before = touched.lowerEntry(to)) {
      start = Math.min(start, before.getKey());
      end = Math.max(end, before.getValue());
      touched.remove(before.getKey());
      alone = false;
    }
    touched.put(start, end);
    return alone;
  }
}
