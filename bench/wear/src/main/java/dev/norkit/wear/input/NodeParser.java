package dev.norkit.wear.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Builds the tree of a devicetree source, merging the nodes that it reopens or deletes. */
final class NodeParser {
  private static final Pattern NAME_PART = Pattern.compile("\\w+|[,.+*#?@/&-]");

  private final Tokens tokens;
  private final Map<String, Node> labelled = new HashMap<>();

  /** Holds the root, and the nodes that are only reopened. */
  private final Node top;

  private int count;

  NodeParser(List<Token> source, Token start) {
    this.tokens = new Tokens(source, start);
    this.top = new Node(start, null, 0);
  }

  Node parse() {
    while (tokens.hasNext()) {
      statement(top, 0);
    }
    return top;
  }

  private void statement(Node node, int depth) {
    if (tokens.take(";")) {
      return;
    }
    List<String> labels = new ArrayList<>();
    Token name = name();
    while (name.is("/omit-if-no-ref/") || tokens.take(":")) {
      if (name.isIdentifier()) {
        labels.add(name.text());
      }
      name = name();
    }
    if (name.text().startsWith("/delete-")) {
      delete(node, name);
    } else if (tokens.take("{")) {
      body(open(node, name), name, labels, depth + 1);
    } else if (tokens.take("(")) {
      tokens.until(")");
      tokens.expect(")");
      node.doubt =
          name.with(
              "the macro "
                  + name.text()
                  + " is not defined in the files that were read; #define it, or write out what it stands for");
    } else if (tokens.take("=") || tokens.peek().is(";") || name.is("/memreserve/")) {
      List<Token> value = tokens.until(";", "{", "}", "=");
      tokens.expect(";");
      node.properties.put(name.text(), new Node.Property(name, value));
      node.doubt(name);
      value.forEach(node::doubt);
    } else {
      throw tokens.unexpected("{, = or ; after " + name.text());
    }
  }

  private void body(Node node, Token name, List<String> labels, int depth) {
    Tokens.checkDepth(depth, name);
    node.doubt(name);
    node.labels.addAll(labels);
    labels.forEach(label -> labelled.put("&" + label, node));
    while (!tokens.take("}")) {
      if (!tokens.hasNext()) {
        throw name.error(name.text() + " has no closing }");
      }
      statement(node, depth);
    }
  }

  /** Joins the tokens of a name such as {@code flash@0}, {@code &flash0} or {@code &{/soc}}. */
  private Token name() {
    Token first = tokens.peek();
    StringBuilder name = new StringBuilder();
    while (NAME_PART.matcher(tokens.peek().text()).matches()
        && (name.isEmpty() || !tokens.peek().spaced())
        && !(name.indexOf("/delete-") == 0 && name.charAt(name.length() - 1) == '/')) {
      name.append(tokens.next().text());
    }
    if (name.isEmpty()) {
      throw tokens.unexpected("a node or a property");
    } else if (name.toString().equals("&") && tokens.take("{")) {
      tokens.until("}").forEach(part -> name.append(part.text()));
      tokens.expect("}");
    }
    return first.with(name.toString());
  }

  /** The node that a name or a reference means, which is made if it is new. */
  private Node open(Node parent, Token name) {
    if (name.text().startsWith("&/")) {
      Node node = open(top, name.with("/"));
      String[] steps = name.text().substring(2).split("/", -1);
      Tokens.checkDepth(steps.length, name);
      for (String step : steps) {
        node = step.isEmpty() ? node : open(node, name.with(step));
      }
      return node;
    }
    Node known = labelled.get(name.text());
    if (known != null) {
      return known;
    }
    int depth = 0;
    for (Node above = parent; above != null; above = above.parent) {
      Tokens.checkDepth(depth++, name);
    }
    return parent.children.computeIfAbsent(name.text(), key -> new Node(name, parent, ++count));
  }

  private void delete(Node node, Token command) {
    Token name = name();
    tokens.expect(";");
    if (command.is("/delete-property/")) {
      node.doubt(command);
      node.properties.remove(name.text());
      return;
    }
    Node doomed = open(node, name);
    if (!command.doubt().isEmpty()) {
      doomed.family().forEach(member -> member.doubt(command));
    } else if (doomed.parent != null) {
      doomed.parent.children.remove(doomed.name.text());
      doomed
          .family()
          .flatMap(member -> member.labels.stream())
          .forEach(label -> labelled.remove("&" + label));
    }
  }
}
