package dev.norkit.wear.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The macros of a devicetree source. One that is not known stays in the text as it is. */
final class Macros {
  private static final int MAX_TOKENS = 2_000_000;

  /** Zephyr defines these in a header that is seldom at hand. */
  private static final List<String> BUILT_IN =
      List.of("DT_SIZE_K(n) ((n) * 1024)", "DT_SIZE_M(n) ((n) * 1024 * 1024)");

  /** {@code doubt} is as in {@link Token}. A macro with no brackets has null for parameters. */
  private record Macro(@Nullable List<String> parameters, List<Token> body, String doubt) {}

  private final Map<String, Macro> defined = new HashMap<>();
  private final Set<String> undefined = new HashSet<>();
  private final Set<String> expanding = new HashSet<>();
  private long produced;

  Macros() {
    Token.lines("", BUILT_IN).forEach(line -> define(new Tokens(line, line.get(0)), ""));
  }

  /** Takes what follows {@code #define}. */
  void define(Tokens line, String doubt) {
    String name = line.next().text();
    List<String> parameters = null;
    if (!line.peek().spaced() && line.take("(")) {
      parameters = line.until(")").stream().filter(Token::isIdentifier).map(Token::text).toList();
      line.expect(")");
    }
    defined.put(name, new Macro(parameters, line.rest(), doubt));
  }

  void undefine(String name, String doubt) {
    defined.remove(name);
    if (doubt.isEmpty()) {
      undefined.add(name);
    } else {
      undefined.remove(name);
    }
  }

  boolean isDefined(String name) {
    return defined.containsKey(name);
  }

  /** Whether the files say if it is defined. Any other could come from the build. */
  boolean isSettled(String name) {
    Macro macro = defined.get(name);
    return macro == null ? undefined.contains(name) : macro.doubt().isEmpty();
  }

  List<Token> expand(List<Token> text) {
    return expand(text, 0);
  }

  private List<Token> expand(List<Token> text, int depth) {
    if (text.isEmpty()) {
      return text;
    }
    Tokens.checkDepth(depth, text.get(0));
    // Pasting can double a word at each step, so a long one counts as several.
    produced += text.stream().mapToLong(word -> 1 + word.text().length() / 16).sum();
    if (produced > MAX_TOKENS) {
      throw text.get(0).error("with its macros, the source is above the limit of 2 million words");
    }
    List<Token> result = new ArrayList<>();
    for (Tokens tokens = new Tokens(text, text.get(0)); tokens.hasNext(); ) {
      Token token = tokens.next();
      Macro macro = expanding.contains(token.text()) ? null : defined.get(token.text());
      if (macro == null || (macro.parameters() != null && !tokens.take("("))) {
        result.add(token);
        continue;
      }
      List<Token> body = substitute(token.doubting(macro.doubt()), macro, tokens, depth);
      expanding.add(token.text());
      result.addAll(expand(body, depth + 1));
      expanding.remove(token.text());
    }
    return result;
  }

  /** The macro's body with its arguments put in, as if it stood where the macro is used. */
  private List<Token> substitute(Token use, Macro macro, Tokens tokens, int depth) {
    Map<String, List<Token>> arguments = arguments(macro, tokens);
    List<Token> body = new ArrayList<>();
    boolean pasting = false;
    for (Tokens words = new Tokens(macro.body(), use);
        words.hasNext() && body.size() <= MAX_TOKENS; ) {
      Token word = words.next();
      List<Token> text = arguments.getOrDefault(word.text(), List.of(word));
      if (word.is("#") && arguments.containsKey(words.peek().text())) {
        text = List.of(word.with(quote(arguments.getOrDefault(words.next().text(), List.of()))));
      } else if (arguments.containsKey(word.text()) && !pasting && !words.peek().is("##")) {
        text = expand(text, depth + 1);
      }
      for (int i = 0; i < text.size(); i++) {
        Token next = text.get(i);
        if (i == 0 && pasting) {
          Token before = body.remove(body.size() - 1);
          body.add(before.with(before.text() + next.text()).doubting(next.doubt()));
        } else {
          boolean spaced = (body.isEmpty() ? use : i == 0 ? word : next).spaced();
          body.add(
              new Token(next.text(), use.file(), use.line(), spaced, use.doubt())
                  .doubting(next.doubt()));
        }
      }
      pasting = words.take("##") && (pasting || !text.isEmpty());
    }
    return body;
  }

  private static Map<String, List<Token>> arguments(Macro macro, Tokens tokens) {
    Map<String, List<Token>> arguments = new HashMap<>();
    List<String> parameters = macro.parameters();
    for (int i = 0; parameters != null && (i == 0 || !tokens.next().is(")")); i++) {
      List<Token> argument = tokens.until(",", ")");
      if (i < parameters.size()) {
        arguments.put(parameters.get(i), argument);
      }
    }
    return arguments;
  }

  private static String quote(List<Token> text) {
    String joined =
        text.stream()
            .map(word -> (word.spaced() ? " " : "") + word.text())
            .collect(Collectors.joining());
    return '"' + joined.strip() + '"';
  }
}
