package dev.norkit.fs.guarantees;

import dev.norkit.chip.Flash;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.Checksum;

/**
 * The heap that an object keeps alive, found by following every field. Sizes are those of a 64-bit
 * JVM with compressed references. The flash and the constants of enums belong to others.
 */
final class Heap {
  private static final int OBJECT_HEADER = 12;
  private static final int ARRAY_HEADER = 16;

  private static final Map<Class<?>, Integer> WIDTHS =
      Map.of(
          long.class,
          8,
          double.class,
          8,
          short.class,
          2,
          char.class,
          2,
          byte.class,
          1,
          boolean.class,
          1);

  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> left = new ArrayDeque<>();

  private Heap() {}

  static long bytesOf(Object root, Flash flash) throws ReflectiveOperationException {
    Heap heap = new Heap();
    heap.seen.addAll(List.of(flash, flash.geometry()));
    heap.reach(root);
    long bytes = 0;
    while (!heap.left.isEmpty()) {
      bytes += (heap.visit(heap.left.pop()) + 7) / 8 * 8;
    }
    return bytes;
  }

  private void reach(Object object) {
    if (object != null && !(object instanceof Enum<?>) && seen.add(object)) {
      left.push(object);
    }
  }

  private long visit(Object object) throws ReflectiveOperationException {
    Class<?> type = object.getClass();
    if (type.isArray()) {
      if (object instanceof Object[] elements) {
        Arrays.stream(elements).forEach(this::reach);
      }
      return ARRAY_HEADER + (long) Array.getLength(object) * widthOf(type.getComponentType());
    }
    if (type.getModule() == Object.class.getModule()) {
      return visitClosed(object);
    }
    long bytes = OBJECT_HEADER;
    for (; type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          bytes += widthOf(field.getType());
          if (!field.getType().isPrimitive()) {
            field.setAccessible(true);
            reach(field.get(object));
          }
        }
      }
    }
    return bytes;
  }

  /** The JDK's classes are closed to reflection, so they are read from outside and rounded up. */
  private long visitClosed(Object object) {
    if (object instanceof Map<?, ?> map) {
      map.keySet().forEach(this::reach);
      map.values().forEach(this::reach);
      return 128 + 48L * map.size();
    }
    if (object instanceof Collection<?> elements) {
      elements.forEach(this::reach);
      return 144 + 48L * elements.size();
    }
    if (object instanceof String text) {
      return 40 + 2L * text.length();
    }
    if (object instanceof Number || object instanceof Clock || object instanceof Checksum) {
      return 24;
    }
    throw new AssertionError("the size of a " + object.getClass() + " is not known");
  }

  private static int widthOf(Class<?> type) {
    return WIDTHS.getOrDefault(type, 4);
  }
}
