package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.util.List;

/** A position in a list of tokens. */
final class Tokens {
  /** How deep nodes, brackets, macros and includes may each nest. */
  static final int MAX_DEPTH = 64;

  private final List<Token> tokens;
  private final Token end;
  private int position;

  /** {@code owner} gives the place of an error if there is no token to give it. */
  Tokens(List<Token> tokens, Token owner) {
    this.tokens = tokens;
    this.end = (tokens.isEmpty() ? owner : tokens.get(tokens.size() - 1)).with("the end");
  }

  static void checkDepth(int depth, Token at) {
    if (depth > MAX_DEPTH) {
      throw at.error("this is nested above the limit of " + MAX_DEPTH + " deep");
    }
  }

  boolean hasNext() {
    return position < tokens.size();
  }

  Token peek() {
    return hasNext() ? tokens.get(position) : end;
  }

  Token next() {
    if (!hasNext()) {
      throw end.error("the text ends too early; a bracket or a semicolon may be missing");
    }
    return tokens.get(position++);
  }

  boolean take(String text) {
    boolean found = hasNext() && peek().is(text);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (!take(text)) {
      throw unexpected(text);
    }
  }

  InputException unexpected(String expected) {
    Token found = peek();
    return found.error(
        "expected " + expected + ", not " + (hasNext() ? Names.quote(found.text()) : found.text()));
  }

  /** The tokens up to the first of {@code marks} that is outside round brackets, which stays. */
  List<Token> until(String... marks) {
    int start = position;
    for (int depth = 0; depth > 0 || !List.of(marks).contains(peek().text()); ) {
      Token token = next();
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
    }
    return tokens.subList(start, position);
  }

  List<Token> rest() {
    int start = position;
    position = tokens.size();
    return tokens.subList(start, position);
  }
}
