package dev.norkit.fs;

import dev.norkit.fs.internal.Entry;
import org.jspecify.annotations.Nullable;

/** A file or directory in memory. It is kept only while it is open, or an edit is changing it. */
final class Node {
  /** As it is now, with changes that wait for a commit or a first sync. */
  Entry entry;

  /** As it is on flash, or in the batch of the present edit. Null for a file not yet synced. */
  @Nullable Entry stored;

  /** Whether it has been deleted while open. */
  boolean deleted;

  /** Present while the file is open. */
  @Nullable Draft draft;

  Node(Entry entry, @Nullable Entry stored) {
    this.entry = entry;
    this.stored = stored;
  }

  boolean isDirectory() {
    return entry.isDirectory();
  }

  boolean isRoot() {
    return entry.parent() == 0;
  }
}
