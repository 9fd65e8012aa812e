package dev.norkit.wear.internal.cut;

import dev.norkit.powercut.Tolerance;
import dev.norkit.wear.layout.Promise;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds each file to the promise of its layout. */
final class Promises implements Tolerance<Map<String, byte[]>> {
  /**
   * Stands in a state for a file that was cut, and of which nothing is promised until rewritten.
   */
  private static final byte[] ANYTHING = {};

  private final Map<String, Promise> byFile;
  private final boolean anyLoose;

  Promises(Map<String, Promise> byFile) {
    this.byFile = byFile;
    this.anyLoose = byFile.containsValue(Promise.OTHERS_INTACT);
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean isAnything(byte @Nullable [] content) {
    return content == ANYTHING;
  }

  @Override
  public boolean allows(
      Map<String, byte[]> old, Map<String, byte[]> next, Map<String, byte[]> found) {
    return byFile.entrySet().stream()
        .allMatch(
            f ->
                allows(
                    f.getValue(),
                    old.get(f.getKey()),
                    next.get(f.getKey()),
                    found.get(f.getKey())));
  }

  private static boolean allows(
      Promise promise, byte @Nullable [] old, byte @Nullable [] next, byte @Nullable [] found) {
    return Arrays.equals(old, found)
        || Arrays.equals(next, found)
        || switch (promise) {
          case ATOMIC -> false;
          case MAY_BE_EMPTY -> old == null && next != null && found != null && found.length == 0;
          case OTHERS_INTACT -> isLoose(old, next);
        };
  }

  @Override
  public Map<String, byte[]> settle(
      Map<String, byte[]> old, Map<String, byte[]> next, Map<String, byte[]> found) {
    if (!anyLoose) {
      return found;
    }
    Map<String, byte[]> settled = new LinkedHashMap<>(found);
    byFile.forEach(
        (file, promise) -> {
          if (promise == Promise.OTHERS_INTACT && isLoose(old.get(file), next.get(file))) {
            settled.put(file, ANYTHING);
          }
        });
    return settled;
  }

  /** A change gives its file a new array, even if the bytes are the same, and shares the others. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean isLoose(byte @Nullable [] old, byte @Nullable [] next) {
    return old != next || isAnything(old);
  }
}
