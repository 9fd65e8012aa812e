package dev.norkit.fs;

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
  private final Tree tree;
  private final IntObjectHashMap<Node> nodes = new IntObjectHashMap<>();
  private final IntObjectHashMap<List<Node>> byParent = new IntObjectHashMap<>();
  private final IntHashSet contents = new IntHashSet();

  private Loader(ObjectLog log) {
    this.log = log;
    this.tree = new Tree(log);
  }

  static Tree load(ObjectLog log) {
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
    if (id == Tree.ROOT) {
      if (entry != null && entry.isDirectory()) {
        tree.root.entry = entry.movedTo(0, "");
      }
      return;
    }
    // With its entry gone, there is no telling that it was not a directory.
    Node node = new Node(id, entry == null ? Entry.of(0, "", 0) : entry);
    nodes.put(id, node);
    byParent.getIfAbsentPut(node.entry.parent(), ArrayList::new).add(node);
  }

  private @Nullable Entry readEntry(int id) {
    int address = -1;
    try {
      byte[] bytes = new byte[log.size(id) > Entry.MAX_BYTES ? 0 : log.size(id)];
      log.read(id, 0, bytes, 0, bytes.length);
      Entry entry = Entry.decode(bytes);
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
      if (parent > Tree.ROOT && parent % 2 == 0 && !nodes.containsKey(parent)) {
        tree.take(parent);
        nodes.put(parent, new Node(parent, Entry.of(0, "", 0)));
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
      directory.stored = true;
      if (directory.isDirectory() && directory.depth() < Tree.MAX_DEPTH) {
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
    node.entry = node.entry.movedTo(Tree.ROOT, name);
    tree.attach(node, tree.root);
    adoptChildren(node);
    log.reportAtMount(new Check.Damage(-1, null, "/" + name + " has lost its name or its place"));
  }

  /** Gives found content an entry, or a mount after the damage is gone would delete it. */
  private void keep(Node node) {
    showAsLost(node);
    byte[] entry = node.entry.encode();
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
        keep(new Node(tree.newId(false), Entry.of(0, "", id)));
      } else if (Edit.dropIfPossible(log, new Batch(), id)) {
        tree.free(id);
      }
    }
  }
}
