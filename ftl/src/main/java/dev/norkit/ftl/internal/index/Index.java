package dev.norkit.ftl.internal.index;

import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.RecordHeader;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Journal;
import dev.norkit.ftl.internal.log.RecordReader;
import dev.norkit.ftl.internal.log.Table;

/**
 * What every key holds now: the table where it has an entry, and the tree elsewhere. Each method
 * throws {@link Failures.Unsound} if it needs a record that cannot be read.
 */
public final class Index {
  private final Journal journal;
  private final Tree tree;
  private final RecordReader reader;
  private final Run run = new Run();

  public Index(Journal journal, Tree tree, RecordReader reader) {
    this.journal = journal;
    this.tree = tree;
    this.reader = reader;
  }

  /** Finds the run that holds a key. Neighbouring runs of nothing may come one by one. */
  public Run find(long key, Run found) {
    Table table = journal.table;
    int entry = table.search(key);
    if (table.start(entry) <= key) {
      return table.get(entry, found);
    }
    return tree.find(journal.root, key, found).clip(table.end(entry - 1), table.start(entry));
  }

  /** Finds the first run in a range that holds something, from its start or from {@code from}. */
  public boolean first(long from, long to, Run found) {
    for (long key = from; key < to; key = found.end) {
      if (find(key, found).kind != Run.NOTHING) {
        found.clip(from, to);
        return true;
      }
    }
    return false;
  }

  /** Finds the last run in a range that holds something. */
  public boolean last(long from, long to, Run found) {
    for (long key = to; key > from; key = found.start) {
      if (find(key - 1, found).kind != Run.NOTHING) {
        found.clip(from, to);
        return true;
      }
    }
    return false;
  }

  /** Where the last run of a range ends, given one of its runs. Most ranges have no other. */
  public long end(Run known, long to) {
    long end = known.end;
    return first(end, to, run) && last(end, to, run) ? run.end : end;
  }

  public boolean holds(long key) {
    return find(key, run).kind != Run.NOTHING;
  }

  /** Reads the bytes of a range into a buffer. Where it holds none, the buffer stays as it is. */
  public void read(long from, int length, byte[] buffer, int offset) {
    for (long key = from; first(key, from + length, run); key = run.end) {
      if (!read(run, buffer, offset + (int) (run.start - from))) {
        throw new Failures.Unsound(reader.address(), run.start, run.end, false);
      }
    }
  }

  /** Reads the bytes of a run, and says whether they are sound. */
  public boolean read(Run bytes, byte[] buffer, int offset) {
    if (bytes.kind == Run.INLINE) {
      return tree.readInline(bytes, buffer, offset);
    }
    return seek(bytes) && reader.readPayload(bytes.skip, buffer, offset, bytes.length());
  }

  /** Takes the reader to the data record of a run, if that is there and has the right key. */
  public boolean seek(Run data) {
    return reader.seek(data.pointer)
        && reader.header.isData()
        && reader.header.key == data.start - data.skip;
  }

  /** Whether a data record supplies any byte, now or in what a staged batch would replace. */
  public boolean needsData(long pointer, long from, int length) {
    for (long key = from; key < from + length; key = run.end) {
      if (find(key, run).isData() && run.pointer == pointer) {
        return true;
      }
    }
    for (long key = from; journal.isStaging() && key < from + length; key = run.end) {
      if (tree.find(journal.state.root, key, run).isData() && run.pointer == pointer) {
        return true;
      }
    }
    return false;
  }

  /** Whether a record is needed. The header is the caller's copy, as this moves the reader. */
  public boolean needs(long pointer, RecordHeader header) {
    if (header.type != RecordHeader.NODE) {
      return header.isData() && needsData(pointer, header.key, header.length);
    }
    if (journal.state.has(State.REBUILDING)) {
      return true; // Names are being taken from old leaves.
    }
    long key = tree.firstKey(pointer);
    return key >= 0
        && key < Keys.END
        && (tree.leadsThrough(journal.root, key, pointer)
            || (journal.isStaging() && tree.leadsThrough(journal.state.root, key, pointer)));
  }
}
