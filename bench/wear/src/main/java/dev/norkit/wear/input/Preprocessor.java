package dev.norkit.wear.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Does for a devicetree source what the C preprocessor would, as far as the files at hand allow. An
 * included file is read if it lies where its name says, seen from the file that includes it.
 */
final class Preprocessor {
  private static final int MAX_INCLUDES = 256;

  private final Macros macros = new Macros();
  private final Conditions conditions = new Conditions(macros);
  private final List<Token> output = new ArrayList<>();
  private final List<Token> unexpanded = new ArrayList<>();
  private final Set<String> missing = new LinkedHashSet<>();
  private int includes;

  List<Token> run(Path file, List<String> lines) throws IOException {
    read(file, lines, 0);
    conditions.requireAllClosed();
    return output;
  }

  /** The included sources that were not found. Headers, which hold no nodes, are not listed. */
  List<String> missingSources() {
    return missing.stream().filter(name -> !name.endsWith(".h")).toList();
  }

  private void read(Path file, List<String> text, int depth) throws IOException {
    List<List<Token>> lines = Token.lines(file.toString(), text);
    for (int i = 0; i < lines.size(); i++) {
      List<Token> line = lines.get(i);
      if (startsWith(line, "/", "include", "/")) {
        include(file, line.get(0), line.subList(3, line.size()), depth);
      } else if (isDirective(line)) {
        flush();
        if (i + 1 < lines.size() && isGuard(line, lines.get(i + 1))) {
          macros.undefine(line.get(2).text(), "");
        }
        directive(file, line.get(1), line.subList(2, line.size()), depth);
      } else if (conditions.reading()) {
        String doubt = conditions.doubt();
        line.forEach(token -> unexpanded.add(token.doubting(doubt)));
      }
    }
    flush();
  }

  /** A property such as {@code #size-cells} starts as a directive does. */
  private static boolean isDirective(List<Token> line) {
    return line.size() > 1
        && line.get(0).is("#")
        && line.get(1)
            .text()
            .matches(
                "include|define|undef|if|ifn?def|elif|else|endif|pragma|error|warning|line|\\d+")
        && !(line.size() > 2 && line.get(2).is("-") && !line.get(2).spaced());
  }

  /** An {@code #ifndef} that goes on to define its macro is a guard, or gives a default. */
  private boolean isGuard(List<Token> line, List<Token> next) {
    return startsWith(line, "#", "ifndef")
        && line.size() > 2
        && startsWith(next, "#", "define", line.get(2).text())
        && !macros.isDefined(line.get(2).text());
  }

  private void directive(Path file, Token name, List<Token> rest, int depth) throws IOException {
    switch (name.text()) {
      case "if" -> conditions.begin(name, rest);
      case "ifdef" -> conditions.begin(name, after(name, rest, "defined"));
      case "ifndef" -> conditions.begin(name, after(name, rest, "!", "defined"));
      case "elif" -> conditions.otherwise(name, rest);
      case "else" -> conditions.otherwise(name, List.of(name.with("1")));
      case "endif" -> conditions.close(name);
      case "include" -> include(file, name, rest, depth);
      default -> {
        if (conditions.reading() && name.is("define")) {
          macros.define(new Tokens(rest, name), conditions.doubt());
        } else if (conditions.reading() && name.is("undef")) {
          macros.undefine(new Tokens(rest, name).next().text(), conditions.doubt());
        }
      }
    }
  }

  private void include(Path from, Token directive, List<Token> words, int depth)
      throws IOException {
    if (!conditions.reading()) {
      return;
    }
    flush();
    String name =
        words.stream().map(Token::text).collect(Collectors.joining()).replaceAll("[<>\";]", "");
    Path file;
    try {
      file = from.resolveSibling(name);
    } catch (InvalidPathException e) {
      file = null;
    }
    if (file == null || !Files.isRegularFile(file)) {
      missing.add(name);
      return;
    } else if (++includes > MAX_INCLUDES) {
      throw directive.error("this is above the limit of " + MAX_INCLUDES + " included files");
    }
    Tokens.checkDepth(depth + 1, directive);
    read(file, TableFile.lines(file), depth + 1);
  }

  /** Text is expanded a stretch at a time, as a macro's arguments may span lines. */
  private void flush() {
    output.addAll(macros.expand(unexpanded));
    unexpanded.clear();
  }

  private static List<Token> after(Token place, List<Token> rest, String... words) {
    return Stream.concat(Stream.of(words).map(place::with), rest.stream()).toList();
  }

  private static boolean startsWith(List<Token> line, String... words) {
    return line.stream().limit(words.length).map(Token::text).toList().equals(List.of(words));
  }
}
