package dev.norkit.wear.input;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The open {@code #if} lines. A condition on a macro that no file settles is in doubt: the build
 * may define it. All its branches are then read, and what they hold carries the doubt.
 */
final class Conditions {
  /** {@code decided} is whether this branch or an earlier one certainly holds. */
  private record Branch(Token start, boolean read, boolean decided, String doubt) {}

  private final Deque<Branch> open = new ArrayDeque<>();
  private final Macros macros;

  Conditions(Macros macros) {
    this.macros = macros;
  }

  boolean reading() {
    return open.isEmpty() || open.getFirst().read();
  }

  String doubt() {
    return open.stream().map(Branch::doubt).filter(name -> !name.isEmpty()).findFirst().orElse("");
  }

  void begin(Token directive, List<Token> condition) {
    Tokens.checkDepth(open.size() + 1, directive);
    open.push(new Branch(directive, false, !reading(), ""));
    otherwise(directive, condition);
  }

  void otherwise(Token directive, List<Token> condition) {
    Branch before = end(directive);
    if (before.decided()) {
      open.push(new Branch(before.start(), false, true, ""));
      return;
    }
    List<Token> words = macros.expand(answerDefined(directive, condition));
    String doubt =
        words.stream()
            .map(word -> word.isIdentifier() && word.doubt().isEmpty() ? word.text() : word.doubt())
            .filter(name -> !name.isEmpty())
            .findFirst()
            .orElse("");
    boolean holds =
        doubt.isEmpty() && new Arithmetic(new Tokens(words, directive)).expression() != 0;
    open.push(
        new Branch(
            before.start(),
            holds || !doubt.isEmpty(),
            holds,
            doubt.isEmpty() ? before.doubt() : doubt));
  }

  void close(Token directive) {
    end(directive);
  }

  void requireAllClosed() {
    if (!open.isEmpty()) {
      throw open.getFirst().start().error("this has no #endif");
    }
  }

  private Branch end(Token directive) {
    if (open.isEmpty()) {
      throw directive.error("#" + directive.text() + " has no #if");
    }
    return open.pop();
  }

  private List<Token> answerDefined(Token directive, List<Token> condition) {
    List<Token> words = new ArrayList<>();
    for (Tokens tokens = new Tokens(condition, directive); tokens.hasNext(); ) {
      if (!tokens.take("defined")) {
        words.add(tokens.next());
        continue;
      }
      boolean bracket = tokens.take("(");
      Token name = tokens.next();
      if (bracket) {
        tokens.expect(")");
      }
      Token answer = name.with(macros.isDefined(name.text()) ? "1" : "0");
      words.add(answer.doubting(macros.isSettled(name.text()) ? "" : name.text()));
    }
    return words;
  }
}
