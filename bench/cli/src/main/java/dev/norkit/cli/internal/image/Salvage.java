package dev.norkit.cli.internal.image;

import dev.norkit.cli.internal.image.Catalog.Item;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.Collectors;

/** Finds out which bytes of a file can be read, and copies those. */
final class Salvage {
  private static final int CHUNK_BYTES = 1 << 16;

  /** A damaged stretch is probed at steps of at least this, and its end then found exactly. */
  private static final int PROBE_BYTES = 16;

  private static final int MAX_LISTED = 6;

  /** Takes pieces of the file in order. The array is reused. */
  interface Sink {
    void accept(long position, byte[] data, int length) throws IOException;
  }

  private record Range(long start, long end) {}

  private final Catalog catalog;
  private final Item file;
  private final byte[] buffer;
  private final List<Range> lost = new ArrayList<>();

  Salvage(Catalog catalog, Item file) {
    this.catalog = catalog;
    this.file = file;
    this.buffer = new byte[(int) Math.min(CHUNK_BYTES, file.size())];
    for (long at = 0; at < file.size(); ) {
      long from = at;
      long to = Math.min(from + CHUNK_BYTES, file.size());
      if (readable(from, to)) {
        at = to;
      } else {
        long start = firstWhere(from, to - 1, last -> !readable(from, last + 1));
        at = endOfDamage(start);
        lost.add(new Range(start, at));
      }
    }
  }

  boolean isWhole() {
    return lost.isEmpty();
  }

  /** Such as {@code bytes 0-1023, 4096-5119 of 9000 cannot be read}. */
  String describeLoss() {
    return lost.stream()
            .limit(MAX_LISTED)
            .map(range -> range.start() + "-" + (range.end() - 1))
            .collect(Collectors.joining(", ", "bytes ", lost.size() > MAX_LISTED ? ", ..." : ""))
        + " of "
        + file.size()
        + " cannot be read";
  }

  void copyTo(Sink sink) throws IOException {
    long from = 0;
    for (Range range : lost) {
      copy(from, range.start(), sink);
      from = range.end();
    }
    copy(from, file.size(), sink);
  }

  private void copy(long from, long to, Sink sink) throws IOException {
    for (long at = from; at < to; at += CHUNK_BYTES) {
      int length = (int) Math.min(CHUNK_BYTES, to - at);
      catalog.read(file, at, buffer, length);
      sink.accept(at, buffer, length);
    }
  }

  private long endOfDamage(long start) {
    long bad = start;
    long next = start + 1;
    while (next < file.size() && !readable(next, next + 1)) {
      bad = next;
      next = Math.min(file.size(), bad + Math.max(PROBE_BYTES, (bad - start) / 256));
    }
    return firstWhere(bad + 1, next, at -> readable(at, at + 1));
  }

  /** The first position from {@code low} that passes, or {@code high} if none before it does. */
  private static long firstWhere(long low, long high, LongPredicate test) {
    while (low < high) {
      long middle = (low + high) / 2;
      if (test.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private boolean readable(long from, long to) {
    try {
      catalog.read(file, from, buffer, (int) (to - from));
      return true;
    } catch (StorageException.Damaged e) {
      return false;
    }
  }
}
