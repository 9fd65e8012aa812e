package dev.norkit.fs;

import dev.norkit.fs.FsException.Reason;
import dev.norkit.fs.internal.Entry;
import dev.norkit.fs.internal.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The names as a caller sees them: those on flash, under open files and the present edit. */
final class Tree {
  /** A name in a directory, which may or may not be taken. */
  record Place(int parent, String name) {
    static Place of(Entry entry) {
      return new Place(entry.parent(), entry.name());
    }
  }

  /**
   * Where a path leads.
   *
   * @param directories the numbers of the directories on the way, from the root down
   */
  record Route(List<Integer> directories, Place place) {}

  final Names names;

  private final Map<Place, Node> held = new HashMap<>();

  /** The places that the present edit has emptied. */
  private final Set<Place> emptied = new HashSet<>();

  /** The nodes that the present edit has made {@link #held}. */
  private final List<Node> touched = new ArrayList<>();

  Tree(Names names) {
    this.names = names;
  }

  Node root() {
    Node node = held.isEmpty() ? null : held.get(Place.of(names.root()));
    return node != null ? node : new Node(names.root(), names.root());
  }

  @Nullable Node at(Place place) {
    Node node = held.isEmpty() ? null : held.get(place);
    if (node != null || (!emptied.isEmpty() && emptied.contains(place))) {
      return node;
    }
    Entry entry = names.find(place.parent(), place.name());
    return entry == null ? null : new Node(entry, entry);
  }

  /** Keeps a node in memory, for as long as it is open. */
  void hold(Node node) {
    held.put(Place.of(node.entry), node);
  }

  /** Keeps a node in memory until the present edit ends. */
  void attach(Node node) {
    hold(node);
    touched.add(node);
  }

  void detach(Node node) {
    drop(node);
    emptied.add(Place.of(node.entry));
  }

  void drop(Node node) {
    held.remove(Place.of(node.entry), node);
  }

  /** Forgets all but open files. The rest is on flash now, or has been undone. */
  void endEdit() {
    touched.stream().filter(node -> node.draft == null).forEach(this::drop);
    touched.clear();
    emptied.clear();
  }

  List<Node> children(Node directory) {
    int id = directory.entry.id();
    List<Node> children = new ArrayList<>();
    for (Entry entry : names.list(id)) {
      if (!held.containsKey(Place.of(entry)) && !emptied.contains(Place.of(entry))) {
        children.add(new Node(entry, entry));
      }
    }
    held.values().stream().filter(node -> node.entry.parent() == id).forEach(children::add);
    return children;
  }

  boolean hasChildren(Node node) {
    int id = node.entry.id();
    return node.isDirectory()
        && (held.keySet().stream().anyMatch(place -> place.parent() == id)
            || (emptied.isEmpty() ? !names.isEmpty(id) : !children(node).isEmpty()));
  }

  /** The levels of names below a node, or some number above the limit. */
  int height(Node node) {
    List<Node> level = List.of(node);
    int height = -1;
    for (; !level.isEmpty() && height <= Entry.MAX_DEPTH; height++) {
      level = level.stream().filter(Node::isDirectory).flatMap(n -> children(n).stream()).toList();
    }
    return height;
  }

  /** What is at a path, or null if there is nothing. */
  @Nullable Node find(String path) {
    Node node = root();
    for (int from = 0; from < path.length() && node != null; ) {
      int slash = path.indexOf('/', from);
      int to = slash < 0 ? path.length() : slash;
      if (to > from) {
        node = node.isDirectory() ? at(new Place(node.entry.id(), path.substring(from, to))) : null;
      }
      from = to + 1;
    }
    return node;
  }

  Node get(String path) {
    Node node = find(path);
    if (node == null) {
      route(path); // Throws if the trouble is further up.
      throw new FsException(Reason.NOT_FOUND, path);
    }
    return node;
  }

  /** Where a path leads. Its directory must exist. */
  Route route(String path) {
    List<Integer> directories = new ArrayList<>();
    Place place = null;
    for (String name : path.split("/", -1)) {
      if (name.isEmpty()) {
        continue;
      }
      Node directory = place == null ? root() : at(place);
      if (directory == null || !directory.isDirectory()) {
        throw new FsException(directory == null ? Reason.NOT_FOUND : Reason.NOT_A_DIRECTORY, path);
      }
      if (!Entry.isValidName(name)) {
        throw new FsException(Reason.INVALID_NAME, path);
      }
      directories.add(directory.entry.id());
      place = new Place(directory.entry.id(), name);
    }
    if (place == null) {
      throw new FsException(Reason.IS_ROOT, path);
    }
    return new Route(directories, place);
  }
}
