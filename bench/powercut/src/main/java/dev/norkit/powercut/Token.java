package dev.norkit.powercut;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Names one case, as in {@code s1-208.14-c3f0} or, with a boot loop, {@code s1-208x300-c3f0}.
 *
 * @param path the number of each cut within its run; empty for a failure of the uncut workload
 * @param loops how many boots of a loop follow the first cut
 * @param check the {@linkplain Census#fingerprint fingerprint} of the first cut
 */
record Token(long seed, List<Long> path, int loops, int check) {
  private static final Pattern FORM =
      Pattern.compile(
          "s([0-9a-f]{1,16})(?:-(\\d{1,18}(?:\\.\\d{1,18}){0,8})(?:x(\\d{1,6}))?-([0-9a-f]{4}))?");

  static Token uncut(long seed) {
    return new Token(seed, List.of(), 0, 0);
  }

  static Token parse(String text) {
    Matcher form = FORM.matcher(Names.trim(text).toLowerCase(Locale.ROOT));
    if (!form.matches()) {
      throw new InputException(
          Names.quote(text) + " is not a replay token; copy the whole token from a failure");
    }
    long seed = Long.parseUnsignedLong(form.group(1), 16);
    if (form.group(2) == null) {
      return uncut(seed);
    }
    return new Token(
        seed,
        Arrays.stream(form.group(2).split("\\.")).map(Long::valueOf).toList(),
        form.group(3) == null ? 0 : Integer.parseInt(form.group(3)),
        Integer.parseInt(form.group(4), 16));
  }

  Token then(long cut, int fingerprint) {
    List<Long> longer = new ArrayList<>(path);
    longer.add(cut);
    return new Token(seed, longer, loops, path.isEmpty() ? fingerprint : check);
  }

  Token looping(int boots) {
    return new Token(seed, path, boots, check);
  }

  @Override
  public String toString() {
    String start = "s" + Long.toHexString(seed);
    if (path.isEmpty()) {
      return start;
    }
    String cuts = path.stream().map(String::valueOf).collect(Collectors.joining("."));
    return String.format("%s-%s%s-%04x", start, cuts, loops > 0 ? "x" + loops : "", check);
  }
}
