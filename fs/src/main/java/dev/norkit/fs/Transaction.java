package dev.norkit.fs;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Changes to several files that are made all at once or not at all. Nothing is checked or visible
 * until {@link #commit}, so to abort, drop the object. The methods are those of {@link FlashFs}.
 */
public final class Transaction {
  private final FlashFs fs;
  private final List<Consumer<Edit>> steps = new ArrayList<>();
  private final List<FlashFile> files = new ArrayList<>();
  private long heldBytes;

  Transaction(FlashFs fs) {
    this.fs = fs;
  }

  /** Keeps a copy of {@code data} until the commit. For a large file, see {@link #sync}. */
  public Transaction writeFile(String path, byte[] data) {
    byte[] copy = data.clone();
    heldBytes += copy.length;
    return add(edit -> edit.writeFile(path, copy, 0, copy.length));
  }

  /**
   * Includes all that has been written to an open file by the time of the commit. Closing the file
   * before a commit has succeeded gives its changes up, so that they never land alone.
   */
  public Transaction sync(FlashFile file) {
    file.pledge(true);
    files.add(file);
    return add(edit -> edit.sync(file.nodeToSync(fs)));
  }

  public Transaction mkdir(String path) {
    return add(edit -> edit.mkdir(path));
  }

  public Transaction delete(String path) {
    return add(edit -> edit.delete(path));
  }

  /** A new file that is still open is synced with it. */
  public Transaction rename(String from, String to) {
    return add(
        edit -> {
          Node node = fs.tree.get(from);
          edit.rename(from, to);
          if (node.stored == null) {
            edit.sync(node);
          }
        });
  }

  public Transaction setAttribute(String path, String name, byte[] value) {
    byte[] copy = value.clone();
    return add(edit -> edit.setAttribute(path, name, copy));
  }

  private Transaction add(Consumer<Edit> step) {
    steps.add(step);
    return this;
  }

  /**
   * Makes the changes, in order, and leaves the transaction empty. They are permanent on return. A
   * cut leaves all or none. An exception leaves none, and the commit can be tried again.
   */
  public void commit() {
    fs.log.countRam(heldBytes);
    try {
      fs.edit(edit -> steps.forEach(step -> step.accept(edit)));
    } finally {
      fs.log.countRam(-heldBytes);
    }
    files.forEach(file -> file.pledge(false));
    files.clear();
    steps.clear();
    heldBytes = 0;
  }
}
