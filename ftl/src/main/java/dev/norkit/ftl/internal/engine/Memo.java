package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.internal.format.Keys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sizes of some objects and some short name entries, so that the usual look-ups need not search
 * the tree. A size has one place, by its number, and an entry a few, by its hash. The smallest
 * budget leaves no room for it.
 */
final class Memo {
  private static final int ENTRY_BYTES = 24;
  private static final int PLACE_BYTES = 4 + 4 + 4 + 1 + ENTRY_BYTES;
  private static final int WAYS = 4;
  private static final int MAX_PLACES = 4096;

  private final int[] ids;
  private final int[] sizes;
  private final int[] parents;
  private final byte[] lengths;
  private final byte[] entries;

  Memo(int budgetBytes) {
    int places =
        Integer.highestOneBit(Math.max(0, Math.min(MAX_PLACES, budgetBytes / PLACE_BYTES)));
    ids = new int[places];
    sizes = new int[places];
    parents = new int[places];
    lengths = new byte[places];
    entries = new byte[places * ENTRY_BYTES];
  }

  int ramBytes() {
    return ids.length * PLACE_BYTES;
  }

  void clear() {
    Arrays.fill(ids, 0);
    Arrays.fill(lengths, (byte) 0);
  }

  /** The size of an object that starts at position 0, or -1 if it is not known. */
  int size(int id) {
    int place = id & (ids.length - 1);
    return ids.length > 0 && ids[place] == id ? sizes[place] : -1;
  }

  void noteSize(int id, int size) {
    if (ids.length > 0) {
      ids[id & (ids.length - 1)] = id;
      sizes[id & (ids.length - 1)] = size;
    }
  }

  /** The entry with a name, or null if it is not known. */
  byte @Nullable [] entry(long bucket, byte[] name) {
    for (int way = 0, first = placeOf(bucket); way < Math.min(WAYS, ids.length); way++) {
      int place = first ^ way;
      int at = place * ENTRY_BYTES;
      if (lengths[place] > 0
          && parents[place] == Keys.parent(bucket)
          && Arrays.equals(entries, at + 1, at + 1 + entries[at], name, 0, name.length)) {
        return Arrays.copyOfRange(entries, at, at + lengths[place]);
      }
    }
    return null;
  }

  void noteEntry(long bucket, byte[] entry) {
    if (ids.length > 0 && entry.length <= ENTRY_BYTES) {
      int first = placeOf(bucket);
      int way = Math.min(WAYS, ids.length) - 1;
      while (way > 0 && lengths[first ^ way] > 0) {
        way--;
      }
      int place = first ^ way;
      parents[place] = Keys.parent(bucket);
      lengths[place] = (byte) entry.length;
      System.arraycopy(entry, 0, entries, place * ENTRY_BYTES, entry.length);
    }
  }

  /** Follows a change: bytes at a key, and then a span of keys that hold nothing. */
  void changed(long key, int length, int span) {
    if (ids.length > 0 && Keys.isName(key)) {
      for (int way = 0; way < Math.min(WAYS, ids.length); way++) {
        lengths[placeOf(key) ^ way] = 0;
      }
    } else if (Keys.object(key) != 0 && size(Keys.object(key)) >= 0) {
      int place = Keys.object(key) & (ids.length - 1);
      long end = Keys.position(key) + length;
      if (span == 0 && end <= Integer.MAX_VALUE && (sizes[place] > 0 || end == length)) {
        sizes[place] = Math.max(sizes[place], (int) end);
      } else {
        ids[place] = 0;
      }
    }
  }

  private int placeOf(long nameKey) {
    return (int) (((nameKey >>> Keys.BUCKET_SHIFT) * 0x9E3779B97F4A7C15L) >>> 40)
        & (ids.length - 1);
  }
}
