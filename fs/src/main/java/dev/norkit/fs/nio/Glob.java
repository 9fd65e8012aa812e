package dev.norkit.fs.nio;

import dev.norkit.chip.text.Names;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The patterns of {@link FileSystem#getPathMatcher}. */
final class Glob {
  private final String glob;
  private final StringBuilder regex = new StringBuilder();
  private int at;

  private Glob(String glob) {
    this.glob = glob;
  }

  static Pattern compile(String syntaxAndPattern) {
    int colon = syntaxAndPattern.indexOf(':');
    if (colon <= 0) {
      throw new IllegalArgumentException(syntaxAndPattern + " must start with glob: or regex:");
    }
    String syntax = syntaxAndPattern.substring(0, colon);
    String pattern = syntaxAndPattern.substring(colon + 1);
    return switch (syntax.toLowerCase(Locale.ROOT)) {
      case "glob" -> Pattern.compile(new Glob(pattern).translate(), Pattern.DOTALL);
      case "regex" -> Pattern.compile(pattern);
      default ->
          throw new UnsupportedOperationException(
              Names.unknown("syntax", syntax, List.of("glob", "regex")));
    };
  }

  private String translate() {
    boolean inGroup = false;
    while (at < glob.length()) {
      if (skip('*')) {
        regex.append(skip('*') ? ".*" : "[^/]*");
      } else if (skip('?')) {
        regex.append("[^/]");
      } else if (skip('[')) {
        bracket();
      } else if (skip('{')) {
        require(!inGroup, "groups cannot nest");
        inGroup = true;
        regex.append("(?:");
      } else if (inGroup && skip(',')) {
        regex.append('|');
      } else if (inGroup && skip('}')) {
        inGroup = false;
        regex.append(')');
      } else {
        skip('\\');
        literal("nothing follows the backslash");
      }
    }
    require(!inGroup, "a } is missing");
    return regex.toString();
  }

  private void bracket() {
    regex.append(skip('!') ? "(?!/)[^" : "(?!/)[");
    require(!skip(']'), "the brackets are empty");
    while (!skip(']')) {
      int low = literal("a ] is missing");
      require(low != '/', "brackets cannot match a /");
      if (!glob.startsWith("-]", at) && skip('-')) {
        regex.append('-');
        require(literal("a ] is missing") >= low, "the range runs backwards");
      }
    }
    regex.append(']');
  }

  private int literal(String ifMissing) {
    require(at < glob.length(), ifMissing);
    int c = glob.codePointAt(at);
    at += Character.charCount(c);
    regex.append("\\x{").append(Integer.toHexString(c)).append('}');
    return c;
  }

  private boolean skip(char c) {
    boolean found = at < glob.length() && glob.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private void require(boolean holds, String problem) {
    if (!holds) {
      throw new PatternSyntaxException(problem, glob, at - 1);
    }
  }
}
