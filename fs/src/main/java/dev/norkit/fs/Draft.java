package dev.norkit.fs;

import dev.norkit.fs.internal.Names;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An open file as all its handles see it: the start of an object on flash, with pieces in memory
 * laid over it. When the pieces fill their buffer, they go to a temporary object:
 *
 * <ul>
 *   <li>Content that is wholly new goes to a <i>shadow</i>, which becomes the content at the sync.
 *   <li>Changes to old content go to an <i>overlay</i>, which the sync copies into it. Format 1 has
 *       none, so there they all wait in memory.
 * </ul>
 */
final class Draft {
  private static final int MIN_BUFFER_BYTES = 4096;

  /** Scattered small writes are limited by their number, as each piece costs memory of its own. */
  private static final int MAX_PIECES = 32;

  private static final int ALL = Integer.MAX_VALUE;

  final List<FlashFile> handles = new ArrayList<>();

  private final ObjectLog log;
  private final Names names;
  private final @Nullable NameIndex index;
  private final Node node;
  private final Pieces pieces = new Pieces();
  private final Batch batch = new Batch();

  // At most one of these is not 0.
  private int shadow;
  private int overlay;

  /** How much of the object on flash, and of the overlay, has not been truncated away. */
  private int kept;

  private int overlayKept;

  /** The bytes that have been dropped. All other offsets still count them, until the sync. */
  private int front;

  private int size;
  private boolean changed;
  private int countedBytes;

  Draft(ObjectLog log, Names names, Node node) {
    this.log = log;
    this.names = names;
    this.index = log.names().orElse(null);
    this.node = node;
    reset();
  }

  private void reset() {
    shadow = 0;
    overlay = 0;
    front = 0;
    changed = false;
    kept = log.size(object());
    size = kept;
    clearPieces();
  }

  /** Says that what {@link #addTo} gave has been committed. */
  void committed() {
    if (overlay != 0) {
      names.free(overlay);
    }
    reset();
  }

  /** Gives up all changes, and the room that they took. */
  void discard() {
    if (shadow != 0 || overlay != 0) {
      Edit.dropTemporary(log, names, Math.max(shadow, overlay));
    }
    reset();
  }

  private void clearPieces() {
    pieces.truncate(0);
    countRam();
  }

  private void countRam() {
    log.countRam(pieces.sizeBytes() - countedBytes);
    countedBytes = pieces.sizeBytes();
  }

  /** The object that the changes lie over. */
  private int object() {
    return shadow != 0 ? shadow : node.entry.content();
  }

  int shadow() {
    return shadow;
  }

  int front() {
    return front;
  }

  int size() {
    return size - front;
  }

  boolean isChanged() {
    return changed;
  }

  /** Reads a range that lies within the file. */
  void read(int position, byte[] buffer, int offset, int length) {
    int at = front + position;
    int stored = Math.max(0, Math.min(length, kept - at));
    log.read(object(), at, buffer, offset, stored);
    Arrays.fill(buffer, offset + stored, offset + length, (byte) 0);
    if (index != null && overlay != 0 && at < overlayKept) {
      index.readOverlay(overlay, at, buffer, offset, Math.min(length, overlayKept - at));
    }
    pieces.overlay(at, buffer, offset, length);
  }

  void write(int position, byte[] data, int offset, int length) {
    int at = front + position;
    boolean spills = index != null || isWhollyNew();
    // A file that can be rewritten on a full volume must fit in the buffer.
    int most = spills ? Math.max(MIN_BUFFER_BYTES, log.updateBytes()) : Integer.MAX_VALUE;
    if (length > most && at >= size && length > log.capacityBytes()) {
      // Refused piece by piece, it would fill the volume first and then look as if it could fit.
      log.requireRoom(batch.clear().write(object(), at, data, offset, length));
    }
    for (int done = 0; done < length; ) {
      if (pieces.sizeBytes() >= most || (index != null && pieces.count() >= MAX_PIECES)) {
        spill();
      }
      int count = Math.min(length - done, most - pieces.sizeBytes());
      pieces.write(at + done, data, offset + done, count);
      done += count;
      size = Math.max(size, at + done);
      changed = true;
      countRam();
    }
    if (pieces.sizeBytes() > log.freeBytes() && (index == null || isWhollyNew())) {
      addContentTo(batch.clear());
      log.requireRoom(batch);
    }
  }

  private boolean isWhollyNew() {
    return shadow != 0 || (kept == 0 && overlay == 0);
  }

  private void spill() {
    batch.clear();
    if (index != null && !isWhollyNew()) {
      if (overlay == 0) {
        overlay = newTemporary();
      } else if (overlayKept != ALL) {
        index.cutOverlay(batch, overlay, overlayKept);
      }
      pieces.addToOverlay(batch, index, overlay);
      log.commit(batch);
      overlayKept = ALL;
    } else {
      shadow = shadow != 0 ? shadow : newTemporary();
      addContentTo(batch);
      log.commit(batch);
      kept = size;
    }
    clearPieces();
  }

  private int newTemporary() {
    int id = names.newContent();
    names.setTemporary(batch, id, true);
    return id;
  }

  void truncate(int newSize) {
    changed |= newSize != size();
    if (newSize == 0) {
      front = 0;
      shadow = Math.max(shadow, overlay); // Nothing old is left, so it can start as new content.
      overlay = 0;
    }
    size = front + newSize;
    kept = Math.min(kept, size);
    overlayKept = Math.min(overlayKept, size);
    pieces.truncate(size);
    countRam();
  }

  void dropFront(int bytes) {
    front += bytes;
    changed |= bytes > 0;
  }

  /** Adds all changes to a batch. If there is a shadow, the caller must make it the content. */
  void addTo(Batch changes) {
    addContentTo(changes);
    changes.dropFront(object(), front);
    if (overlay != 0) {
      changes.delete(overlay);
    }
    if (shadow != 0 || overlay != 0) {
      names.setTemporary(changes, Math.max(shadow, overlay), false);
    }
  }

  private void addContentTo(Batch changes) {
    int id = object();
    boolean shortened = kept < log.size(id);
    if (shortened && kept > 0) {
      changes.resize(id, kept);
    }
    if (index != null && overlay != 0) {
      if (size > kept) {
        changes.resize(id, size);
      }
      index.cutOverlay(changes, overlay, overlayKept);
      index.mergeOverlay(changes, overlay, id);
    }
    pieces.addTo(changes, id, kept == 0 && (shortened || pieces.end() > 0));
    if (size > Math.max(kept, pieces.end())) {
      changes.resize(id, size);
    }
  }
}
