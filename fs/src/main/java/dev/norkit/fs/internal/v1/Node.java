package dev.norkit.fs.internal.v1;

import dev.norkit.fs.internal.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file or directory in memory. */
final class Node {
  /** The object that holds its entry. */
  final int id;

  final Map<String, Node> children;

  Entry entry;

  /** Null for the root. */
  @Nullable Node parent;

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

  String path() {
    Deque<String> names = new ArrayDeque<>();
    for (Node node = this; node != null && node.id != V1Names.ROOT; node = node.parent) {
      names.push(node.entry.name());
    }
    return "/" + String.join("/", names);
  }
}
