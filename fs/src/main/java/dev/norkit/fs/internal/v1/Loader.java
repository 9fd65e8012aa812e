package dev.norkit.fs.internal.v1;

import dev.norkit.fs.internal.Entry;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Builds the tree from the entries on flash. Whatever damage has cut off from the root appears
 * there as {@code #lost-} and a number, so that it can still be read, renamed or deleted.
 */
final class Loader {
  private final ObjectLog log;
  private final V1Names tree;
  private final IntObjectHashMap<Node> nodes = new IntObjectHashMap<>();
  private final IntObjectHashMap<List<Node>> byParent = new IntObjectHashMap<>();
  private final IntHashSet contents = new IntHashSet();

  private Loader(ObjectLog log) {
    this.log = log;
    this.tree = new V1Names(log);
  }

  static V1Names load(ObjectLog log) {
    Loader loader = new Loader(log);
    int[] ids = log.ids();
    for (int id : ids) {
      loader.tree.take(id);
      if (id % 2 == 0) {
        loader.read(id);
      }
    }
    loader.link();
    loader.tidy(ids);
    return loader.tree;
  }

  private void read(int id) {
    Entry entry = readEntry(id);
    if (id == V1Names.ROOT) {
      if (entry != null && entry.isDirectory()) {
        tree.root.entry = entry.movedTo(0, "");
      }
      return;
    }
    // With its entry gone, there is no telling that it was not a directory.
    Node node = new Node(id, entry == null ? Entry.of(id, 0, "", 0) : entry);
    nodes.put(id, node);
    byParent.getIfAbsentPut(node.entry.parent(), ArrayList::new).add(node);
  }

  private @Nullable Entry readEntry(int id) {
    int address = -1;
    try {
      byte[] bytes = new byte[log.size(id) > EntryCodec.MAX_BYTES ? 0 : log.size(id)];
      log.read(id, 0, bytes, 0, bytes.length);
      Entry entry = EntryCodec.decode(id, bytes);
      if (entry != null
          && (entry.isDirectory() || (entry.content() % 2 == 1 && contents.add(entry.content())))) {
        tree.take(entry.content());
        return entry;
      }
    } catch (StorageException.Damaged e) {
      address = e.address();
    }
    log.reportAtMount(new Check.Damage(address, null, "a file's name cannot be read"));
    return null;
  }

  private void link() {
    adoptChildren(tree.root);
    for (int parent : byParent.keySet().toSortedArray()) {
      if (parent > V1Names.ROOT && parent % 2 == 0 && !nodes.containsKey(parent)) {
        tree.take(parent);
        nodes.put(parent, new Node(parent, Entry.of(parent, 0, "", 0)));
      }
    }
    int[] ids = nodes.keySet().toSortedArray();
    // First the tops of what was cut off, and then any loops.
    for (boolean topsOnly : new boolean[] {true, false}) {
      for (int id : ids) {
        Node node = nodes.get(id);
        if (node.parent == null && !(topsOnly && nodes.containsKey(node.entry.parent()))) {
          showAsLost(node);
        }
      }
    }
  }

  private void adoptChildren(Node top) {
    Deque<Node> left = new ArrayDeque<>();
    for (Node directory = top; directory != null; directory = left.poll()) {
      if (directory.isDirectory() && directory.depth() < Entry.MAX_DEPTH) {
        for (Node child : byParent.getIfAbsent(directory.id, List::of)) {
          String name = child.entry.name();
          if (child.parent == null
              && Entry.isValidName(name)
              && !directory.children.containsKey(name)) {
            tree.attach(child, directory);
            left.add(child);
          }
        }
      }
    }
  }

  private void showAsLost(Node node) {
    String name = "#lost-" + node.id;
    while (tree.root.children.containsKey(name)) {
      name += "+";
    }
    node.entry = node.entry.movedTo(V1Names.ROOT, name);
    tree.attach(node, tree.root);
    adoptChildren(node);
    log.reportAtMount(new Check.Damage(-1, null, "/" + name + " has lost its name or its place"));
  }

  /** Gives found content an entry, or a mount after the damage is gone would delete it. */
  private void keep(Node node) {
    showAsLost(node);
    byte[] entry = EntryCodec.encode(node.entry);
    try {
      log.commit(new Batch().put(node.id, entry, 0, entry.length));
    } catch (StorageException.ReadOnly | StorageException.Full e) {
      // It is shown all the same, and can be copied or renamed.
    }
  }

  /**
   * Content without an entry is what a cut left of an unfinished or deleted file, unless there is
   * damage: then it may be all that is left of a good one.
   */
  private void tidy(int[] ids) {
    boolean damaged = !log.damageAtMount().isEmpty();
    for (int id : ids) {
      if (id % 2 == 0 || contents.contains(id)) {
        continue;
      }
      if (damaged) {
        int entry = tree.newId(false);
        keep(new Node(entry, Entry.of(entry, 0, "", id)));
      } else {
        drop(id);
      }
    }
  }

  private void drop(int content) {
    try {
      log.commit(new Batch().delete(content));
      tree.free(content);
    } catch (StorageException.ReadOnly | StorageException.Full e) {
      // The next writable mount does it.
    }
  }
}
