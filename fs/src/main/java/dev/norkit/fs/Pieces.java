package dev.norkit.fs;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Written bytes that wait in memory, as ranges in order that neither overlap nor touch. */
final class Pieces {
  private static final class Piece {
    int start;
    int length;
    byte[] bytes = new byte[64];

    int end() {
      return start + length;
    }

    void write(int position, byte[] data, int offset, int count) {
      length = Math.max(length, position - start + count);
      if (length > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(length, 2 * bytes.length));
      }
      System.arraycopy(data, offset, bytes, position - start, count);
    }
  }

  private final List<Piece> pieces = new ArrayList<>();

  /** The first piece is used again, so that a write and a sync allocate nothing. */
  private final Piece spare = new Piece();

  private int sizeBytes;

  int sizeBytes() {
    return sizeBytes;
  }

  int count() {
    return pieces.size();
  }

  /** Where the last piece ends, or 0. */
  int end() {
    return pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).end();
  }

  void write(int position, byte[] data, int offset, int length) {
    int i = firstReaching(position);
    if (i == pieces.size() || pieces.get(i).start > position) {
      Piece added = pieces.isEmpty() ? spare : new Piece();
      added.start = position;
      added.length = 0;
      pieces.add(i, added);
    }
    Piece piece = pieces.get(i);
    sizeBytes -= piece.length;
    piece.write(position, data, offset, length);
    while (i + 1 < pieces.size() && pieces.get(i + 1).start <= piece.end()) {
      Piece next = pieces.remove(i + 1);
      sizeBytes -= next.length;
      if (next.end() > piece.end()) {
        piece.write(piece.end(), next.bytes, piece.end() - next.start, next.end() - piece.end());
      }
    }
    sizeBytes += piece.length;
  }

  private int firstReaching(int position) {
    int low = 0;
    int high = pieces.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (pieces.get(middle).end() < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Lays the pieces over a range that was read from elsewhere. */
  void overlay(int position, byte[] buffer, int offset, int length) {
    int end = position + length;
    for (int i = firstReaching(position); i < pieces.size() && pieces.get(i).start < end; i++) {
      Piece piece = pieces.get(i);
      int from = Math.max(position, piece.start);
      int count = Math.min(end, piece.end()) - from;
      System.arraycopy(piece.bytes, from - piece.start, buffer, offset + from - position, count);
    }
  }

  void truncate(int size) {
    for (int i = pieces.size() - 1; i >= 0 && pieces.get(i).end() > size; i--) {
      Piece piece = pieces.get(i);
      int length = Math.max(0, size - piece.start);
      sizeBytes -= piece.length - length;
      piece.length = length;
      if (length == 0) {
        pieces.remove(i);
      }
    }
  }

  void addToOverlay(Batch batch, NameIndex index, int overlay) {
    pieces.forEach(
        piece -> index.writeOverlay(batch, overlay, piece.start, piece.bytes, piece.length));
  }

  /** Adds the pieces to a batch: as writes, or to replace all that the object holds. */
  void addTo(Batch batch, int id, boolean replacing) {
    int first = 0;
    if (replacing && !pieces.isEmpty() && pieces.get(0).start == 0) {
      batch.put(id, pieces.get(0).bytes, 0, pieces.get(0).length);
      first = 1;
    } else if (replacing) {
      batch.delete(id);
    }
    for (int i = first; i < pieces.size(); i++) {
      Piece piece = pieces.get(i);
      batch.write(id, piece.start, piece.bytes, 0, piece.length);
    }
  }
}
