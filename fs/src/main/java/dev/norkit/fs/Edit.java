package dev.norkit.fs;

import dev.norkit.fs.FsException.Reason;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Changes to names and files that become one batch. Each is made in the tree at once, so that the
 * next sees it, and is undone if the batch is not committed.
 */
final class Edit {
  private final ObjectLog log;
  private final Tree tree;
  private final @Nullable Instant now;
  private final Batch batch = new Batch();
  private final Deque<Runnable> undo = new ArrayDeque<>();
  private final List<Runnable> afterwards = new ArrayList<>();

  /** The files whose open changes this edit has committed or replaced. */
  private final Set<Node> synced = new HashSet<>();

  /**
   * @param now the time to store with what changes, or null for none
   */
  Edit(ObjectLog log, Tree tree, @Nullable Instant now) {
    this.log = log;
    this.tree = tree;
    this.now = now;
  }

  /** Deletes an object that nothing names. If that fails, the next writable mount does it. */
  static boolean dropIfPossible(ObjectLog log, Batch batch, int id) {
    try {
      if (log.size(id) > 0) {
        log.commit(batch.clear().delete(id));
      }
      return true;
    } catch (StorageException.ReadOnly | StorageException.Full e) {
      return false;
    }
  }

  void commit() {
    log.commit(batch);
    undo.clear();
    afterwards.forEach(Runnable::run);
  }

  /** Does nothing after a commit. */
  void rollBack() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  /** Adds a name to the tree, and nothing to the flash yet. */
  Node create(String path, boolean directory) {
    if (tree.find(path) != null) {
      throw new FsException(Reason.EXISTS, path);
    }
    Tree.Place place = tree.place(path);
    if (place.directory().depth() >= Tree.MAX_DEPTH) {
      throw new FsException(Reason.TOO_DEEP, path);
    }
    Entry entry = Entry.of(place.directory().id, place.name(), directory ? 0 : newId(true));
    Node node = new Node(newId(false), now == null ? entry : entry.withModified(now));
    tree.attach(node, place.directory());
    undo.push(() -> tree.detach(node));
    return node;
  }

  private int newId(boolean forContent) {
    int id = tree.newId(forContent);
    undo.push(() -> tree.free(id));
    return id;
  }

  void mkdir(String path) {
    store(create(path, true));
  }

  void writeFile(String path, byte[] data, int offset, int length) {
    Node found = tree.find(path);
    Node node = found == null ? create(path, false) : found;
    if (node.isDirectory()) {
      throw new FsException(Reason.IS_A_DIRECTORY, path);
    }
    batch.put(node.entry.content(), data, offset, length);
    Draft draft = node.draft;
    if (draft != null && synced.add(node)) {
      afterwards.add(draft::discard);
    }
    touch(node, node.entry);
  }

  /** Commits what an open file's handles have written. */
  void sync(Node node) {
    Draft draft = node.draft;
    boolean due = draft != null && (draft.isChanged() || !node.stored) && node.parent != null;
    if (draft == null || !due || !synced.add(node)) {
      return;
    }
    draft.addTo(batch);
    afterwards.add(draft::reset);
    if (draft.shadow() == 0) {
      touch(node, node.entry);
    } else {
      drop(node.entry.content());
      touch(node, node.entry.withContent(draft.shadow()));
    }
  }

  /** Stores a file's entry if new content has changed it. */
  private void touch(Node node, Entry entry) {
    Entry next = now == null ? entry : entry.withModified(now);
    if (!node.stored || !next.equals(node.entry)) {
      setEntry(node, next);
      store(node);
    }
  }

  void delete(String path) {
    Node node = tree.get(path);
    if (node == tree.root || !node.children.isEmpty()) {
      throw new FsException(node == tree.root ? Reason.IS_ROOT : Reason.NOT_EMPTY, path);
    }
    detach(node);
    if (node.stored) {
      batch.delete(node.id);
    }
    afterwards.add(() -> tree.free(node.id));
    // An open file keeps its content until it is closed.
    if (!node.isDirectory() && node.draft == null) {
      drop(node.entry.content());
    }
  }

  private void drop(int content) {
    batch.delete(content);
    afterwards.add(() -> tree.free(content));
  }

  void rename(String from, String to) {
    Node node = tree.get(from);
    if (node == tree.root) {
      throw new FsException(Reason.IS_ROOT, from);
    }
    Tree.Place place = tree.place(to);
    Node old = place.node();
    if (old == node) {
      return;
    }
    if (place.directory().isWithin(node)) {
      throw new FsException(Reason.INTO_ITSELF, to);
    }
    int depth = place.directory().depth() + 1;
    if (depth > node.depth() && depth + node.height() > Tree.MAX_DEPTH) {
      throw new FsException(Reason.TOO_DEEP, to);
    }
    if (old != null) {
      if (old.isDirectory() != node.isDirectory()) {
        throw new FsException(
            old.isDirectory() ? Reason.IS_A_DIRECTORY : Reason.NOT_A_DIRECTORY, to);
      }
      delete(to);
      if (old.stored && !node.stored) {
        sync(node); // Or a cut would leave neither file.
      }
    }
    detach(node);
    setEntry(node, node.entry.movedTo(place.directory().id, place.name()));
    tree.attach(node, place.directory());
    undo.push(() -> tree.detach(node));
    if (node.stored) {
      store(node);
    }
  }

  void setAttribute(String path, String name, byte @Nullable [] value) {
    boolean fits = Entry.isShortText(name) && (value == null || value.length <= 255);
    if (!fits
        || tree.get(path).entry.withAttribute(name, value).attributeBytes()
            > Entry.MAX_ATTRIBUTE_BYTES) {
      throw new FsException(Reason.ATTRIBUTES_TOO_LARGE, path);
    }
    update(path, entry -> entry.withAttribute(name, value));
  }

  /** Changes an entry. That of a new file waits for its first sync. */
  void update(String path, UnaryOperator<Entry> change) {
    Node node = tree.get(path);
    setEntry(node, change.apply(node.entry));
    if (node.stored) {
      store(node);
    }
  }

  private void detach(Node node) {
    Node parent = node.parent;
    if (parent != null) {
      tree.detach(node);
      undo.push(() -> tree.attach(node, parent));
    }
  }

  private void setEntry(Node node, Entry entry) {
    Entry old = node.entry;
    node.entry = entry;
    undo.push(() -> node.entry = old);
  }

  private void store(Node node) {
    byte[] bytes = node.entry.encode();
    batch.put(node.id, bytes, 0, bytes.length);
    boolean was = node.stored;
    node.stored = true;
    undo.push(() -> node.stored = was);
  }
}
