package dev.norkit.fs;

import dev.norkit.fs.FsException.Reason;
import dev.norkit.fs.internal.Entry;
import dev.norkit.fs.internal.Names;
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
  private final Names names;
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
    this.names = tree.names;
    this.now = now;
  }

  /** Deletes content that nothing names. If that fails, the next writable mount does it. */
  static void dropTemporary(ObjectLog log, Names names, int content) {
    try {
      Batch batch = new Batch();
      if (log.size(content) > 0) {
        batch.delete(content);
      }
      names.setTemporary(batch, content, false);
      log.commit(batch);
      names.free(content);
    } catch (StorageException e) {
      // Its number stays set aside until then.
    }
  }

  void commit() {
    log.commit(batch);
    undo.clear();
    afterwards.forEach(Runnable::run);
  }

  /** Undoes all, unless it has been committed. */
  void end() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
    tree.endEdit();
  }

  /** Adds a name to the tree, and nothing to the flash yet. */
  Node create(String path, boolean directory) {
    if (tree.find(path) != null) {
      throw new FsException(Reason.EXISTS, path);
    }
    Tree.Route route = tree.route(path);
    if (route.directories().size() > Entry.MAX_DEPTH) {
      throw new FsException(Reason.TOO_DEEP, path);
    }
    Entry entry = names.create(route.place().parent(), route.place().name(), directory);
    Node node = new Node(now == null ? entry : entry.withModified(now), null);
    tree.attach(node);
    undo.push(
        () -> {
          tree.drop(node);
          free(entry);
        });
    return node;
  }

  private void free(Entry entry) {
    names.free(entry.id());
    if (!entry.isDirectory()) {
      names.free(entry.content());
    }
  }

  void mkdir(String path) {
    Node node = create(path, true);
    store(node, node.entry);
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
    boolean due = draft != null && (draft.isChanged() || node.stored == null) && !node.deleted;
    if (draft == null || !due || !synced.add(node)) {
      return;
    }
    draft.addTo(batch);
    int old = node.entry.content();
    if (draft.shadow() == 0) {
      touch(node, node.entry);
    } else {
      batch.delete(old);
      touch(node, node.entry.withContent(draft.shadow()));
      afterwards.add(() -> names.free(old));
    }
    afterwards.add(draft::committed);
  }

  /** Stores a file's entry if new content has changed it. */
  private void touch(Node node, Entry entry) {
    Entry next = now == null ? entry : entry.withModified(now);
    if (!next.equals(node.stored)) {
      setEntry(node, next);
      store(node, next);
    }
  }

  void delete(String path) {
    Node node = tree.get(path);
    if (node.isRoot() || tree.hasChildren(node)) {
      throw new FsException(node.isRoot() ? Reason.IS_ROOT : Reason.NOT_EMPTY, path);
    }
    Entry entry = node.entry;
    tree.detach(node);
    node.deleted = true;
    undo.push(
        () -> {
          node.deleted = false;
          tree.attach(node);
        });
    if (node.stored != null) {
      store(node, null);
    }
    if (node.draft != null) {
      // An open file keeps its content until it is closed.
      names.setTemporary(batch, entry.content(), true);
      return;
    }
    if (!node.isDirectory()) {
      batch.delete(entry.content());
    }
    afterwards.add(() -> free(entry));
  }

  void rename(String from, String to) {
    Node node = tree.get(from);
    if (node.isRoot()) {
      throw new FsException(Reason.IS_ROOT, from);
    }
    Tree.Route route = tree.route(to);
    if (route.place().equals(Tree.Place.of(node.entry))) {
      return;
    }
    if (route.directories().contains(node.entry.id())) {
      throw new FsException(Reason.INTO_ITSELF, to);
    }
    int depth = route.directories().size();
    if (depth > tree.route(from).directories().size()
        && depth + tree.height(node) > Entry.MAX_DEPTH) {
      throw new FsException(Reason.TOO_DEEP, to);
    }
    Node old = tree.at(route.place());
    if (old != null) {
      if (old.isDirectory() != node.isDirectory()) {
        throw new FsException(
            old.isDirectory() ? Reason.IS_A_DIRECTORY : Reason.NOT_A_DIRECTORY, to);
      }
      boolean wasStored = old.stored != null;
      delete(to);
      if (wasStored && node.stored == null) {
        sync(node); // Or a cut would leave neither file.
      }
    }
    change(node, node.entry.movedTo(route.place().parent(), route.place().name()));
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
    change(node, change.apply(node.entry));
  }

  private void change(Node node, Entry entry) {
    setEntry(node, entry);
    if (node.stored != null) {
      store(node, entry);
    }
  }

  private void setEntry(Node node, Entry entry) {
    Entry old = node.entry;
    tree.detach(node);
    node.entry = entry;
    tree.attach(node);
    undo.push(
        () -> {
          tree.drop(node);
          node.entry = old;
          tree.attach(node);
        });
  }

  /** Adds a node's entry to the batch, or with null its removal. */
  private void store(Node node, @Nullable Entry entry) {
    Entry old = node.stored;
    names.change(batch, old, entry);
    node.stored = entry;
    undo.push(() -> node.stored = old);
    afterwards.add(() -> names.changed(old, entry));
  }
}
