package dev.norkit.powercut;

import dev.norkit.chip.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compares observed states and puts them into words. */
final class States {
  private static final int SHOWN_BYTES = 12;
  private static final int SHOWN_KEYS = 4;
  private static final int SHOWN_CHARS = 300;

  private States() {}

  /** Like {@code equals}, but arrays count by content, in the usual containers too. */
  static boolean same(@Nullable Object a, @Nullable Object b) {
    if (a instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
      return x.size() == y.size() && allIn(x, y);
    } else if (a instanceof List<?> x && b instanceof List<?> y) {
      Iterator<?> others = y.iterator();
      return x.size() == y.size() && x.stream().allMatch(item -> same(item, others.next()));
    } else if (a instanceof Optional<?> x && b instanceof Optional<?> y) {
      return same(x.orElse(null), y.orElse(null));
    }
    return Objects.deepEquals(a, b);
  }

  private static boolean allIn(Map<?, ?> some, Map<?, ?> others) {
    for (Map.Entry<?, ?> entry : some.entrySet()) {
      Object other = others.get(entry.getKey());
      if (!same(entry.getValue(), other)
          || (other == null && !others.containsKey(entry.getKey()))) {
        return false;
      }
    }
    return true;
  }

  /** How a map of files or keys went wrong, in words that name none; empty for other states. */
  static String symptom(@Nullable Object old, @Nullable Object next, @Nullable Object found) {
    if (!(old instanceof Map<?, ?> before
        && next instanceof Map<?, ?> after
        && found instanceof Map<?, ?> shown)) {
      return "";
    }
    Set<Object> keys = new LinkedHashSet<>(before.keySet());
    keys.addAll(after.keySet());
    keys.addAll(shown.keySet());
    String symptom = "the change is half made";
    for (Object key : keys) {
      Object value = shown.get(key);
      if (same(before.get(key), value) || same(after.get(key), value)) {
        continue;
      }
      boolean empty = value instanceof byte[] bytes && bytes.length == 0;
      String fate = value == null ? "is missing" : empty ? "is empty" : "holds the wrong data";
      if (same(before.get(key), after.get(key))) {
        String entry = same(old, next) ? "an entry " : "another entry ";
        return entry + (before.containsKey(key) ? fate : "has appeared");
      }
      symptom = "the entry being written " + fate;
    }
    return symptom;
  }

  /** Sets what was found beside the old and the new state, which may be the same. */
  static String compare(@Nullable Object old, @Nullable Object next, @Nullable Object found) {
    List<@Nullable Object> states = Arrays.asList(old, next, found);
    List<String> texts = states.stream().map(state -> brief(state, states)).toList();
    String expected =
        same(old, next)
            ? "expected  " + texts.get(0)
            : "expected  " + texts.get(0) + " (old)\nor        " + texts.get(1) + " (new)";
    boolean identity = found != null && texts.get(2).startsWith(found.getClass().getName() + "@");
    return expected
        + "\nfound     "
        + texts.get(2)
        + (identity || texts.subList(0, 2).contains(texts.get(2))
            ? "\n(does the observed state have equals and toString?)"
            : "");
  }

  private static String brief(@Nullable Object state, List<@Nullable Object> peers) {
    String text = Names.printable(show(state, peers));
    return text.length() > SHOWN_CHARS ? text.substring(0, SHOWN_CHARS) + "..." : text;
  }

  /** Shows a state, keeping to the parts in which it and its peers differ. */
  private static String show(@Nullable Object state, List<@Nullable Object> peers) {
    if (state instanceof Map<?, ?> map) {
      return showMap(map, peers);
    } else if (state instanceof byte[] bytes) {
      return showBytes(bytes, peers);
    } else if (state instanceof Optional<?> optional) {
      return optional.map(value -> show(value, List.of())).orElse("absent");
    } else if (state instanceof List<?> list) {
      return list.stream()
          .map(item -> show(item, List.of()))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    String wrapped = Arrays.deepToString(new @Nullable Object[] {state});
    return wrapped.substring(1, wrapped.length() - 1);
  }

  private static String showMap(Map<?, ?> map, List<@Nullable Object> peers) {
    List<Map<?, ?>> maps = new ArrayList<>();
    Set<Object> keys = new LinkedHashSet<>();
    for (Object peer : peers) {
      if (peer instanceof Map<?, ?> other) {
        maps.add(other);
        keys.addAll(other.keySet());
      }
    }
    keys.addAll(map.keySet());
    List<String> entries = new ArrayList<>();
    for (Object key : keys) {
      List<@Nullable Object> values = new ArrayList<>();
      maps.forEach(other -> values.add(other.get(key)));
      boolean agreed = maps.size() > 1 && values.stream().allMatch(v -> same(v, map.get(key)));
      if (!agreed && entries.size() < SHOWN_KEYS) {
        entries.add(key + ": " + (map.containsKey(key) ? show(map.get(key), values) : "absent"));
      }
    }
    if (entries.size() < keys.size()) {
      entries.add("...");
    }
    return "{" + String.join(", ", entries) + "}";
  }

  /** Starts where the last peer, the one found, has parted from all the others. */
  private static String showBytes(byte[] bytes, List<@Nullable Object> peers) {
    int from = 0;
    if (bytes.length > SHOWN_BYTES
        && !peers.isEmpty()
        && peers.get(peers.size() - 1) instanceof byte[] found) {
      for (Object peer : peers) {
        from = peer instanceof byte[] other ? Math.max(from, Arrays.mismatch(found, other)) : from;
      }
    }
    from = Math.max(0, Math.min(from, bytes.length - SHOWN_BYTES));
    int to = Math.min(bytes.length, from + SHOWN_BYTES);
    return bytes.length
        + " bytes ["
        + (from > 0 ? "from " + from + ": " : "")
        + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes, from, to)
        + (to < bytes.length ? " ...]" : "]");
  }
}
