package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.space.Capacity;

/**
 * Works out what one change does to the keys, given what they hold now. The result is a few steps.
 * Each puts bytes at a key, and then empties or flags the keys after them.
 */
final class Planner {
  /** Two bytes that stand for holes, and a range that may be split by the end of the circle. */
  static final int MAX_STEPS = 4;

  private static final byte[] ZERO = {0};

  /** One step, as a reusable holder. */
  static final class Step {
    long key;
    int length;
    int span;
    boolean flags;
    byte[] data = ZERO;
    int dataOffset;
  }

  private final Index index;
  private final Contents contents;
  private final Names names;
  private final Capacity capacity;
  private final Step[] steps = new Step[MAX_STEPS];
  private final Run run = new Run();
  private int count;

  Planner(Index index, Contents contents, Names names, Capacity capacity) {
    this.index = index;
    this.contents = contents;
    this.names = names;
    this.capacity = capacity;
    for (int i = 0; i < MAX_STEPS; i++) {
      steps[i] = new Step();
    }
  }

  int count() {
    return count;
  }

  Step step(int i) {
    return steps[i];
  }

  void plan(Edits.Change change) {
    count = 0;
    int id = change.id;
    switch (change.action) {
      case LINK -> link(change);
      case FLAG -> flag((long) change.offset + id, change.length == 1);
      case WRITE_OVERLAY ->
          add(id, change.offset, change.length, 0, change.data, change.dataOffset);
      case CUT_OVERLAY -> {
        int size = contents.measure(id);
        clear(id, change.offset, (int) (contents.origin + size - change.offset));
      }
      case MERGE_OVERLAY -> {} // The editor makes a step for each piece.
      default -> planContent(change, contents.measure(id), contents.origin);
    }
  }

  private void planContent(Edits.Change change, int size, long origin) {
    int id = change.id;
    int offset = change.offset;
    switch (change.action) {
      case PUT -> {
        clear(id, origin, origin == 0 ? 0 : size);
        int rest = origin == 0 ? Math.max(0, size - change.length) : 0;
        add(id, 0, change.length, rest, change.data, change.dataOffset);
      }
      case WRITE -> {
        storeZero(id, 0, size == 0 && offset > 0);
        add(id, origin + offset, change.length, 0, change.data, change.dataOffset);
      }
      case RESIZE -> {
        storeZero(id, 0, size == 0 && offset > 1);
        storeZero(id, origin + offset - 1, isHole(id, origin + offset - 1));
        clear(id, origin + offset, size - offset);
      }
      case ZERO -> {
        int end = offset + change.length;
        int from = Math.max(1, offset);
        int last = Math.max(size, end) - 1;
        storeZero(id, origin, last > 0 && (offset == 0 || size == 0));
        storeZero(id, origin + last, end > last);
        clear(id, origin + from, Math.min(end, last) - from);
      }
      default -> {
        storeZero(id, origin + offset, offset < size && isHole(id, origin + offset));
        clear(id, origin, Math.min(offset, size));
      }
    }
  }

  private boolean isHole(int id, long position) {
    return !index.holds(Keys.of(id, position));
  }

  private void storeZero(int id, long position, boolean needed) {
    add(id, position, needed ? 1 : 0, 0, ZERO, 0);
  }

  private void clear(int id, long position, int span) {
    add(id, position, 0, Math.max(0, span), ZERO, 0);
  }

  /** Adds a step within an object. One with both bytes and a span never goes round the circle. */
  private void add(int id, long position, int length, int span, byte[] data, int dataOffset) {
    long key = Keys.of(id, position);
    long room = Keys.CIRCLE - Keys.position(key);
    int first = (int) Math.min(length, room);
    int firstSpan = (int) Math.min(span, room - first);
    add(key, first, firstSpan, data, dataOffset);
    add(Keys.of(id, 0), length - first, span - firstSpan, data, dataOffset + first);
  }

  private void add(long key, int length, int span, byte[] data, int dataOffset) {
    if (length > 0 || span > 0) {
      Step step = steps[count++];
      step.key = key;
      step.length = length;
      step.span = span;
      step.flags = false;
      step.data = data;
      step.dataOffset = dataOffset;
    }
  }

  private void flag(long key, boolean on) {
    if (index.holds(key) != on) {
      add(key, 0, 1, ZERO, 0);
      steps[0].flags = on;
    }
  }

  private void link(Edits.Change change) {
    byte[] old = names.find(change.id, change.name);
    if (old == null && change.length > 0 && names.slot < 0) {
      throw new StorageException.Full(change.length, 0, Long.MAX_VALUE);
    }
    int rest = old == null ? 0 : Math.max(0, old.length - change.length);
    add(names.slot, change.length, rest, change.data, 0);
  }

  /** What a step writes, in the measure of {@link Capacity}. */
  long gross(Step step) {
    return step.length == 0
        ? 0
        : Keys.isName(step.key)
            ? capacity.chargeForEntry(step.length)
            : capacity.startCharge + capacity.chargeFor(step.key, step.key + step.length);
  }

  /** By how much a step would now change the charge. */
  long growth(Step step) {
    if (Keys.isName(step.key)) {
      return gross(step) - capacity.chargeForEntry(names.length(step.key));
    }
    if (Keys.object(step.key) == 0) {
      return step.flags ? Capacity.FLAG_BYTES : -Capacity.FLAG_BYTES;
    }
    return growth(step.key, step.length, step.span);
  }

  long growth(long from, int length, int span) {
    long end = from + length + span;
    if (span == 0 && index.find(from, run).hasBytes() && run.end >= end) {
      return 0;
    }
    boolean follows = Keys.position(from) != 0 && index.holds(from - 1);
    long growth = length == 0 ? 0 : capacity.chargeFor(from, from + length);
    growth += length > 0 && !follows ? capacity.startCharge : 0;
    long dataEnd = follows ? from : -1;
    for (long key = from; index.first(key, end, run); key = run.end) {
      growth -= capacity.chargeFor(run.start, run.end);
      growth -= run.start == dataEnd ? 0 : capacity.startCharge;
      dataEnd = run.end;
    }
    if (Keys.position(end) != 0 && index.holds(end)) {
      growth += (span > 0 ? capacity.startCharge : 0) - (dataEnd == end ? 0 : capacity.startCharge);
    }
    return growth;
  }

  /** What all that the keys hold is charged, counted afresh. */
  long chargeOfAll() {
    long charge = 0;
    long dataEnd = -1;
    for (long key = 0; index.first(key, Keys.NAMES, run); key = run.end) {
      if (run.kind == Run.FLAG) {
        charge += (long) Capacity.FLAG_BYTES * run.length();
      } else {
        boolean follows = run.start == dataEnd && Keys.position(run.start) != 0;
        charge += capacity.chargeFor(run.start, run.end) + (follows ? 0 : capacity.startCharge);
        dataEnd = run.end;
      }
    }
    long at = names.next(Keys.NAMES, Keys.END);
    for (; at >= 0; at = names.next(at + Keys.SLOT_KEYS - 1, Keys.END)) {
      charge += capacity.chargeForEntry(names.length(at));
    }
    return charge;
  }
}
