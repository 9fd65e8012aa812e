package dev.norkit.fs;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file or directory in memory. */
final class Node {
  /** The object that holds its entry. */
  final int id;

  final Map<String, Node> children;

  Entry entry;

  /** Null for the root, and for a file that was deleted while open. */
  @Nullable Node parent;

  /** False for a new file until its first sync. */
  boolean stored;

  /** Present while the file is open. */
  @Nullable Draft draft;

  Node(int id, Entry entry) {
    this.id = id;
    this.entry = entry;
    this.children = entry.isDirectory() ? new HashMap<>() : Map.of();
  }

  boolean isDirectory() {
    return entry.isDirectory();
  }

  /** The number of names in its path. */
  int depth() {
    int depth = 0;
    for (Node node = parent; node != null; node = node.parent) {
      depth++;
    }
    return depth;
  }

  /** The levels of names below it. */
  int height() {
    int height = 0;
    for (List<Node> level = new ArrayList<>(children.values()); !level.isEmpty(); height++) {
      level = level.stream().flatMap(node -> node.children.values().stream()).toList();
    }
    return height;
  }

  boolean isWithin(Node ancestor) {
    return this == ancestor || (parent != null && parent.isWithin(ancestor));
  }

  String path() {
    Deque<String> names = new ArrayDeque<>();
    for (Node node = this; node != null && node.id != Tree.ROOT; node = node.parent) {
      names.push(node.entry.name());
    }
    return "/" + String.join("/", names);
  }
}
