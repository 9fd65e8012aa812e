package dev.norkit.fs;

import dev.norkit.fs.FsException.Reason;
import dev.norkit.ftl.ObjectLog;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The names of a filesystem in memory, and the numbers of the objects behind them. */
final class Tree {
  /** Entries have even numbers and contents odd ones. */
  static final int ROOT = 2;

  static final int MAX_DEPTH = 128;

  /** A name in a directory, which may or may not be taken. */
  record Place(Node directory, String name) {
    @Nullable Node node() {
      return directory.children.get(name);
    }
  }

  final Node root = new Node(ROOT, Entry.of(0, "", 0));

  private final ObjectLog log;
  private final BitSet[] taken = {new BitSet(), new BitSet()};

  Tree(ObjectLog log) {
    this.log = log;
    take(0);
    take(ROOT);
    root.stored = true;
  }

  void take(int id) {
    taken[id & 1].set(id / 2);
  }

  void free(int id) {
    taken[id & 1].clear(id / 2);
  }

  /** The lowest free number, so that a new object replaces a tombstone. */
  int newId(boolean forContent) {
    int odd = forContent ? 1 : 0;
    int id = 2 * taken[odd].nextClearBit(0) + odd;
    take(id);
    return id;
  }

  void attach(Node node, Node directory) {
    node.parent = directory;
    directory.children.put(node.entry.name(), node);
    log.countRam(node.entry.ramBytes());
  }

  void detach(Node node) {
    if (node.parent != null) {
      node.parent.children.remove(node.entry.name());
      node.parent = null;
      log.countRam(-node.entry.ramBytes());
    }
  }

  /** What is at a path, or null if there is nothing. */
  @Nullable Node find(String path) {
    Node node = root;
    for (int from = 0; from < path.length() && node != null; ) {
      int slash = path.indexOf('/', from);
      int to = slash < 0 ? path.length() : slash;
      node = to == from ? node : node.children.get(path.substring(from, to));
      from = to + 1;
    }
    return node;
  }

  Node get(String path) {
    Node node = find(path);
    if (node == null) {
      place(path); // Throws if the trouble is further up.
      throw new FsException(Reason.NOT_FOUND, path);
    }
    return node;
  }

  /** Where a path leads. Its directory must exist. */
  Place place(String path) {
    Place place = null;
    for (String name : path.split("/", -1)) {
      if (name.isEmpty()) {
        continue;
      }
      Node directory = place == null ? root : place.node();
      if (directory == null || !directory.isDirectory()) {
        throw new FsException(directory == null ? Reason.NOT_FOUND : Reason.NOT_A_DIRECTORY, path);
      }
      if (!Entry.isValidName(name)) {
        throw new FsException(Reason.INVALID_NAME, path);
      }
      place = new Place(directory, name);
    }
    if (place == null) {
      throw new FsException(Reason.IS_ROOT, path);
    }
    return place;
  }

  /** What a user would call an object. */
  String ownerOf(int id) {
    Deque<Node> left = new ArrayDeque<>();
    for (Node node = root; node != null; node = left.poll()) {
      if (node.id == id || node.entry.content() == id) {
        return node.path();
      }
      left.addAll(node.children.values());
    }
    return "a file with no name";
  }
}
