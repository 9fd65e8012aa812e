package dev.norkit.chip.text;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;

/** Matches what a person typed against known names, and shows it safely in a message. */
public final class Names {
  private static final int MAX_QUOTED = 60;
  private static final int MAX_LISTED = 12;

  private Names() {}

  /** The known name that the text means, ignoring case, outer spaces and the kind of separator. */
  public static Optional<String> match(String typed, Collection<String> known) {
    if (known.contains(typed)) {
      return Optional.of(typed);
    }
    String folded = fold(typed);
    return known.stream().filter(name -> fold(name).equals(folded)).findFirst();
  }

  /** The known name that is fewest edits away, unless even that one is nothing like the text. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    String folded = fold(typed);
    String best = null;
    int bestEdits = Integer.MAX_VALUE;
    for (String name : known) {
      if (folded.length() > 3 * name.length() + 3) {
        continue;
      }
      String other = fold(name);
      int edits = edits(folded, other);
      boolean alike =
          2 * edits <= Math.max(folded.length(), other.length())
              || folded.startsWith(other)
              || (folded.length() > 2 && other.contains(folded));
      if (alike && edits < bestEdits) {
        best = name;
        bestEdits = edits;
      }
    }
    return Optional.ofNullable(best);
  }

  /**
   * A message such as {@code unknown key "szie"; did you mean "size"?}, or one with the choices.
   */
  public static String unknown(String kind, String typed, Collection<String> known) {
    String start = "unknown " + kind + " " + quote(typed);
    Optional<String> nearest = nearest(typed, known);
    if (nearest.isPresent()) {
      return start + "; did you mean " + quote(nearest.get()) + "?";
    }
    if (known.isEmpty()) {
      return start;
    }
    String choices = String.join(", ", known.stream().limit(MAX_LISTED).toList());
    return start
        + "; use one of "
        + printable(choices)
        + (known.size() > MAX_LISTED ? ", ..." : "");
  }

  /** The text in quotes, {@linkplain #printable printable} and cut short if it is long. */
  public static String quote(String text) {
    boolean fits = text.length() <= MAX_QUOTED;
    return '"' + printable(fits ? text : text.substring(0, MAX_QUOTED) + "...") + '"';
  }

  /** The text with control and invisible characters as escapes, so that a terminal obeys none. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      switch (Character.getType(c)) {
        case Character.CONTROL -> shown.append(String.format("\\x%02X", c));
        case Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            shown.append(String.format("\\u%04X", c));
        default -> shown.appendCodePoint(c);
      }
    }
    return shown.toString();
  }

  /** The text without outer spaces, counting the no-break ones that come with pasted text. */
  public static String trim(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private static String fold(String name) {
    return trim(name).toLowerCase(Locale.ROOT).replace('-', '_').replace(' ', '_');
  }

  /** Edit distance, in which swapping two neighbours is one edit. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
