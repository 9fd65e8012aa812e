package dev.norkit.wear.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A node of a devicetree. Its properties stay as tokens, since most could not be evaluated. */
final class Node {
  record Property(Token name, List<Token> value) {}

  final Token name;
  final @Nullable Node parent;

  /** Counts nodes in the order in which the source first names them. */
  final int order;

  final List<String> labels = new ArrayList<>();
  final Map<String, Property> properties = new HashMap<>();
  final Map<String, Node> children = new LinkedHashMap<>();

  /** Why the files alone do not settle this node, if they do not. The text is the message. */
  @Nullable Token doubt;

  Node(Token name, @Nullable Node parent, int order) {
    this.name = name;
    this.parent = parent;
    this.order = order;
  }

  /** Whether the source only reopens it, as {@code &label}, and another file defines it. */
  boolean isForeign() {
    return name.text().startsWith("&");
  }

  /** Its first label, or else its name. */
  String title() {
    return labels.isEmpty() ? name.text() : labels.get(0);
  }

  String path() {
    return parent == null || parent.parent == null || isForeign()
        ? name.text()
        : parent.path().replaceFirst("/$", "") + "/" + name.text();
  }

  /** This node and all below it. */
  Stream<Node> family() {
    return Stream.concat(Stream.of(this), children.values().stream().flatMap(Node::family));
  }

  List<String> strings(String property) {
    Property found = properties.get(property);
    return found == null
        ? List.of()
        : found.value().stream().filter(Token::isString).map(Token::unquoted).toList();
  }

  void doubt(Token token) {
    if (doubt == null && !token.doubt().isEmpty()) {
      doubt =
          token.with(
              "the partitions depend on "
                  + token.doubt()
                  + ", which the build may define; #define or #undef it at the top");
    }
  }
}
