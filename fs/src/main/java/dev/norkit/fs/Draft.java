package dev.norkit.fs;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An open file as all its handles see it: the start of an object on flash, with pieces in memory
 * laid over it.
 *
 * <p>Changes to old content wait in memory, so that they cost only their own bytes. Content that is
 * wholly new goes to flash as it comes, into a shadow object that no entry names until the sync.
 */
final class Draft {
  private static final int MIN_BUFFER_BYTES = 4096;

  final List<FlashFile> handles = new ArrayList<>();

  private final ObjectLog log;
  private final Tree tree;
  private final Node node;
  private final Pieces pieces = new Pieces();
  private final Batch batch = new Batch();

  /** The shadow object, or 0. */
  private int shadow;

  /** How much of the object on flash has not been truncated away. */
  private int kept;

  private int size;
  private boolean changed;
  private int countedBytes;

  Draft(ObjectLog log, Tree tree, Node node) {
    this.log = log;
    this.tree = tree;
    this.node = node;
    reset();
  }

  /** Forgets all changes, which have been committed or given up. A shadow is the caller's. */
  void reset() {
    shadow = 0;
    changed = false;
    flushed();
  }

  private void flushed() {
    kept = log.size(object());
    size = kept;
    pieces.truncate(0);
    countRam();
  }

  private void countRam() {
    log.countRam(pieces.sizeBytes() - countedBytes);
    countedBytes = pieces.sizeBytes();
  }

  /** The object that the pieces lie over. */
  int object() {
    return shadow != 0 ? shadow : node.entry.content();
  }

  int shadow() {
    return shadow;
  }

  int size() {
    return size;
  }

  boolean isChanged() {
    return changed;
  }

  /** Reads a range that lies within the file. */
  void read(int position, byte[] buffer, int offset, int length) {
    int stored = Math.max(0, Math.min(length, kept - position));
    log.read(object(), position, buffer, offset, stored);
    Arrays.fill(buffer, offset + stored, offset + length, (byte) 0);
    pieces.overlay(position, buffer, offset, length);
  }

  void write(int position, byte[] data, int offset, int length) {
    boolean streams = kept == 0 || shadow != 0;
    // A file that can be rewritten on a full volume must fit in the buffer.
    int most = streams ? Math.max(MIN_BUFFER_BYTES, log.updateBytes()) : Integer.MAX_VALUE;
    if (length > most && position >= size && length > log.capacityBytes()) {
      // Refused piece by piece, it would fill the volume first and then look as if it could fit.
      log.requireRoom(batch.clear().write(object(), position, data, offset, length));
    }
    for (int done = 0; done < length; ) {
      if (pieces.sizeBytes() >= most) {
        spill();
      }
      int count = Math.min(length - done, most - pieces.sizeBytes());
      pieces.write(position + done, data, offset + done, count);
      done += count;
      size = Math.max(size, position + done);
      changed = true;
      countRam();
    }
    if (pieces.sizeBytes() > log.freeBytes()) {
      addTo(batch.clear());
      log.requireRoom(batch);
    }
  }

  private void spill() {
    if (shadow == 0) {
      shadow = tree.newId(true);
    }
    addTo(batch.clear());
    log.commit(batch);
    flushed();
  }

  void truncate(int newSize) {
    changed |= newSize != size;
    size = newSize;
    kept = Math.min(kept, newSize);
    pieces.truncate(newSize);
    countRam();
  }

  /** Adds the changes that make {@link #object} hold the file. */
  void addTo(Batch changes) {
    int id = object();
    boolean shortened = kept < log.size(id);
    if (shortened && kept > 0) {
      changes.resize(id, kept);
    }
    pieces.addTo(changes, id, kept == 0 && (shortened || pieces.end() > 0));
    if (size > Math.max(kept, pieces.end())) {
      changes.resize(id, size);
    }
  }

  /** Gives up all changes, and the room that they took. */
  void discard() {
    if (shadow != 0 && Edit.dropIfPossible(log, batch, shadow)) {
      tree.free(shadow);
    }
    reset();
  }
}
