package dev.norkit.ftl.internal.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Run;
import dev.norkit.ftl.internal.index.Index;
import dev.norkit.ftl.internal.log.Failures;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Name entries, as they lie in the keys. An entry is the length of a name (1), the name and a
 * value. It is in one of the sixteen slots of the bucket that the name hashes to.
 */
final class Names {
  /** After {@link #find}: the entry's slot, or else a free one, or else -1. */
  long slot;

  private final Index index;
  private final Memo memo;
  private final Run run = new Run();

  Names(Index index, Memo memo) {
    this.index = index;
    this.memo = memo;
  }

  /** The value of a name, or an empty array. */
  byte[] value(int parent, byte[] name) {
    long bucket = Keys.bucket(parent, name);
    byte[] entry = memo.entry(bucket, name);
    if (entry == null && (entry = find(parent, name)) != null) {
      memo.noteEntry(bucket, entry);
    }
    return entry == null ? Edits.NOTHING : valueOf(entry);
  }

  /** The entry with a name, or null. */
  byte @Nullable [] find(int parent, byte[] name) {
    long bucket = Keys.bucket(parent, name);
    long free = bucket;
    long end = bucket + Keys.BUCKET_KEYS - 1;
    for (long at = next(bucket, end); at >= 0; at = next(at + Keys.SLOT_KEYS - 1, end)) {
      byte[] entry = read(at);
      if (Arrays.equals(entry, 1, 1 + (entry[0] & 0xFF), name, 0, name.length)) {
        slot = at;
        return entry;
      }
      free += free == at ? Keys.SLOT_KEYS : 0;
    }
    slot = free - bucket < Keys.BUCKET_KEYS ? free : -1;
    return null;
  }

  /** The first slot in a range that holds an entry, or -1. No entry fills its slot. */
  long next(long from, long to) {
    return index.first(from, to, run) ? run.start & -Keys.SLOT_KEYS : -1;
  }

  int length(long at) {
    long end = at + Keys.SLOT_KEYS - 1;
    return index.first(at, end, run) ? (int) (index.end(run, end) - at) : 0;
  }

  byte[] read(long at) {
    byte[] entry = new byte[length(at)];
    index.read(at, entry.length, entry, 0);
    if (entry.length <= 1 + (entry.length == 0 ? 0 : entry[0] & 0xFF)) {
      throw new Failures.Unsound(-1, at, at + Math.max(1, entry.length), false);
    }
    return entry;
  }

  private static byte[] valueOf(byte[] entry) {
    return Arrays.copyOfRange(entry, 1 + (entry[0] & 0xFF), entry.length);
  }

  /** A walk over all names is for diagnosis, and passes over damaged ones. */
  void forEach(long from, long to, NameIndex.Visitor visitor) {
    for (long at = next(from, to); at >= 0; at = next(at + Keys.SLOT_KEYS - 1, to)) {
      byte[] entry;
      try {
        entry = read(at);
      } catch (Failures.Unsound e) {
        if (from == Keys.NAMES && to == Keys.END) {
          continue;
        }
        throw e;
      }
      String name = new String(entry, 1, entry[0] & 0xFF, UTF_8);
      visitor.visit(Keys.parent(at), name, valueOf(entry));
    }
  }
}
