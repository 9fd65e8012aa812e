package dev.norkit.fs;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.StorageException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A handle on an open file. Buffers stay the caller's.
 *
 * <p>All handles on a file see each other's changes at once. The flash gets them all together, at
 * {@link #sync} or {@link #close}; a cut before that leaves the file as it was at the last sync.
 *
 * <p>If a write or sync is refused for space, the changes since the last sync are given up. Each
 * handle that could write then refuses to go on, and closing it commits nothing.
 *
 * <p>A handle follows its file through renames, and still works after it is deleted.
 */
public final class FlashFile implements AutoCloseable {
  private final FlashFs fs;
  private final Node node;

  /** The path that it was opened by, for messages. */
  private final String path;

  private final Draft draft;
  private final boolean writable;
  private final boolean appending;
  private final Batch batch = new Batch();

  private long position;
  private boolean closed;

  /** Whether a transaction is to commit the changes, so that closing must not. */
  private boolean pledged;

  private @Nullable StorageException refusal;

  FlashFile(FlashFs fs, Node node, String path, boolean writable, boolean appending) {
    this.fs = fs;
    this.node = node;
    this.path = path;
    this.writable = writable;
    this.appending = appending;
    this.draft = node.draft != null ? node.draft : new Draft(fs.log, fs.tree.names, node);
    node.draft = draft;
    fs.tree.hold(node);
    draft.handles.add(this);
  }

  public long size() {
    requireOpen();
    return draft.size();
  }

  public long position() {
    requireOpen();
    return position;
  }

  /** Moves to any position. Writing beyond the end leaves zeros that take no room. */
  public void seek(long newPosition) {
    requireOpen();
    position = requireNotNegative(newPosition);
  }

  /**
   * Reads from the position, and moves it on.
   *
   * @return the number of bytes read, or -1 at the end of the file
   * @throws StorageException.Damaged if any of them fail their check
   */
  public int read(byte[] buffer, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (position >= size()) {
      return length == 0 ? 0 : -1;
    }
    int count = (int) Math.min(length, draft.size() - position);
    draft.read((int) position, buffer, offset, count);
    position += count;
    return count;
  }

  public void write(byte[] data) {
    write(data, 0, data.length);
  }

  /** Writes at the position, or at the end if opened to append, and moves the position on. */
  public void write(byte[] data, int offset, int length) {
    Objects.checkFromIndexSize(offset, length, data.length);
    requireWritable();
    long at = appending ? draft.size() : position;
    if (length > 0) {
      requireSmall(at, length);
      try {
        draft.write((int) at, data, offset, length);
      } catch (StorageException.Full | StorageException.ReadOnly e) {
        throw refuse(e);
      }
    }
    position = at + length;
  }

  /** Cuts the file short, or extends it with zeros. The position stays. */
  public void truncate(long size) {
    requireWritable();
    requireSmall(requireNotNegative(size), 0);
    draft.truncate((int) size);
  }

  /**
   * Removes bytes from the front of the file, or all of them if it has no more. The rest move down
   * to offset 0 without being written again, and so do the positions of its handles. Like a write,
   * it waits for the sync, so a log that appends and drops in one sync never grows.
   *
   * @throws UnsupportedOperationException on a format 1 volume
   */
  public void dropFront(long bytes) {
    requireWritable();
    if (fs.log.formatVersion() == 1) {
      throw new UnsupportedOperationException("ring files need format 2; upgrade the volume");
    }
    int count = (int) Math.min(requireNotNegative(bytes), draft.size());
    draft.dropFront(count);
    draft.handles.forEach(handle -> handle.position = Math.max(0, handle.position - count));
  }

  /** Makes the file's changes permanent. A cut leaves all of them or none. */
  public void sync() {
    requireOpen();
    if (!writable) {
      return;
    }
    requireWritable();
    pledged = false;
    try {
      if (node.stored == null || node.deleted || draft.shadow() != 0 || fs.keepsTimes()) {
        fs.edit(edit -> edit.sync(node));
      } else if (draft.isChanged()) {
        draft.addTo(batch.clear());
        fs.log.commit(batch);
        draft.committed();
      }
    } catch (StorageException.Full | StorageException.ReadOnly e) {
      throw refuse(e);
    }
  }

  /**
   * Syncs and closes. It is closed even if that throws, and closing again does nothing. While a
   * {@linkplain Transaction#sync transaction} waits to commit the file, this is {@link #abandon}.
   */
  @Override
  public void close() {
    if (pledged) {
      abandon();
      return;
    }
    try {
      if (!closed && refusal == null) {
        sync();
      }
    } finally {
      release();
    }
  }

  /** Closes without syncing. The changes are given up, unless another handle can write. */
  public void abandon() {
    if (!closed
        && writable
        && draft.handles.stream().noneMatch(other -> other != this && other.canWrite())) {
      giveUp();
    }
    release();
  }

  private void release() {
    if (closed) {
      return;
    }
    closed = true;
    draft.handles.remove(this);
    if (draft.handles.isEmpty()) {
      node.draft = null;
      draft.discard();
      fs.tree.drop(node);
      if (node.deleted || node.stored == null) {
        fs.tree.names.free(node.entry.id());
        Edit.dropTemporary(fs.log, fs.tree.names, node.entry.content());
      }
    }
  }

  private StorageException refuse(StorageException cause) {
    draft.handles.forEach(handle -> handle.refusal = handle.writable ? cause : null);
    giveUp();
    return cause;
  }

  private void giveUp() {
    draft.discard();
    if (node.stored == null) {
      fs.tree.drop(node);
      node.deleted = true;
    }
  }

  void pledge(boolean toTransaction) {
    pledged = toTransaction;
  }

  Node nodeToSync(FlashFs owner) {
    if (owner != fs) {
      throw new IllegalArgumentException(path + " is open on another filesystem");
    }
    requireWritable();
    return node;
  }

  private boolean canWrite() {
    return writable && refusal == null;
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException(path + " is closed");
    }
  }

  private void requireWritable() {
    requireOpen();
    if (!writable) {
      throw new IllegalStateException(path + " is open for reading only");
    }
    if (refusal != null) {
      throw refusal;
    }
  }

  private void requireSmall(long start, int length) {
    if (start > Integer.MAX_VALUE - length - draft.front()) {
      throw new FsException(FsException.Reason.TOO_LARGE, path);
    }
  }

  private static long requireNotNegative(long value) {
    if (value < 0) {
      throw new IllegalArgumentException("a position or size cannot be negative: " + value);
    }
    return value;
  }
}
