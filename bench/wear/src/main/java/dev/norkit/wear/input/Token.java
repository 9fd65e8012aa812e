package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A word, string or mark of a devicetree source, as the C preprocessor divides it.
 *
 * @param spaced whether white space comes before it
 * @param doubt the macro of an {@code #if} around it that no file settles, or empty
 */
record Token(String text, String file, int line, boolean spaced, String doubt) {
  private static final Pattern NEXT =
      Pattern.compile(
          "(\\h++)|(//.*)|(/\\*)|\\w++|\"(?:[^\"\\\\]++|\\\\.)*+\"|'\\\\?.'|<<|>>|##|[<>=!]=|&&|\\|\\||.",
          Pattern.DOTALL);

  /** The tokens of each line, without comments. A line that ends in a backslash goes on. */
  static List<List<Token>> lines(String file, List<String> lines) {
    List<List<Token>> all = new ArrayList<>();
    List<Token> tokens = new ArrayList<>();
    int commentLine = 0;
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).stripTrailing();
      boolean continued = line.endsWith("\\");
      int end = line.length() - (continued ? 1 : 0);
      Matcher next = NEXT.matcher(line);
      boolean spaced = true;
      for (int at = 0; at < end; ) {
        if (commentLine > 0) {
          int close = line.indexOf("*/", at);
          commentLine = close < 0 ? commentLine : 0;
          at = close < 0 ? end : close + 2;
        } else if (next.region(at, end).lookingAt()) {
          boolean blank = next.group(1) != null || next.group(2) != null || next.group(3) != null;
          commentLine = next.group(3) != null ? number : 0;
          if (!blank) {
            tokens.add(new Token(next.group(), file, number, spaced, ""));
          }
          spaced = blank;
          at = next.end();
        }
      }
      if (!tokens.isEmpty() && (number == lines.size() || (!continued && commentLine == 0))) {
        all.add(tokens);
        tokens = new ArrayList<>();
      }
    }
    if (commentLine > 0) {
      throw new InputException(file, commentLine, "the comment has no closing */");
    }
    return all;
  }

  boolean is(String other) {
    return text.equals(other);
  }

  boolean isIdentifier() {
    char first = text.charAt(0);
    return first == '_' || (first < 0x80 && Character.isLetter(first));
  }

  boolean isString() {
    return text.length() > 1 && text.charAt(0) == '"';
  }

  String unquoted() {
    return text.substring(1, text.length() - 1).replaceAll("\\\\([\"\\\\])", "$1");
  }

  Token doubting(String macro) {
    return macro.isEmpty() ? this : new Token(text, file, line, spaced, macro);
  }

  /** Other text in this token's place. */
  Token with(String other) {
    return new Token(other, file, line, spaced, doubt);
  }

  InputException error(String message) {
    return new InputException(file, line, message);
  }
}
