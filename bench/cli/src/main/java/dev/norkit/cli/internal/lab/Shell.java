package dev.norkit.cli.internal.lab;

import java.util.List;
import java.util.stream.Collectors;

/** Writes commands that can be pasted into a POSIX shell. */
final class Shell {
  private Shell() {}

  static String command(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w./,=:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }
}
