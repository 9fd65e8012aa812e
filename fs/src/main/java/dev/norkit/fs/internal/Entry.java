package dev.norkit.fs.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is stored about a file or directory, other than content.
 *
 * @param id its number, which stays the same for as long as it exists
 * @param parent the number of its directory, or 0 for the root
 * @param content the object that holds a file's bytes, or 0 for a directory
 * @param keepsTimes on the root: whether each change stores the time
 */
public record Entry(
    int id,
    int parent,
    String name,
    int content,
    @Nullable Instant modified,
    SortedMap<String, byte[]> attributes,
    boolean keepsTimes) {
  public static final int MAX_NAME_BYTES = 255;
  public static final int MAX_ATTRIBUTE_BYTES = 1024;
  public static final int MAX_DEPTH = 128;

  public static Entry of(int id, int parent, String name, int content) {
    return new Entry(id, parent, name, content, null, Collections.emptySortedMap(), false);
  }

  public static boolean isValidName(String name) {
    return isShortText(name)
        && name.indexOf('\0') < 0
        && name.indexOf('/') < 0
        && !name.equals(".")
        && !name.equals("..");
  }

  /** Whether text is 1 to 255 bytes of UTF-8, and comes back from them unchanged. */
  public static boolean isShortText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes.length > 0
        && bytes.length <= MAX_NAME_BYTES
        && new String(bytes, UTF_8).equals(text);
  }

  public boolean isDirectory() {
    return content == 0;
  }

  public Entry movedTo(int newParent, String newName) {
    return new Entry(id, newParent, newName, content, modified, attributes, keepsTimes);
  }

  public Entry withContent(int object) {
    return new Entry(id, parent, name, object, modified, attributes, keepsTimes);
  }

  public Entry withModified(Instant time) {
    Instant stored = Instant.ofEpochMilli(time.toEpochMilli());
    return new Entry(id, parent, name, content, stored, attributes, keepsTimes);
  }

  public Entry keepingTimes() {
    return new Entry(id, parent, name, content, modified, attributes, true);
  }

  /** A null value removes the attribute. */
  public Entry withAttribute(String key, byte @Nullable [] value) {
    SortedMap<String, byte[]> changed = new TreeMap<>(attributes);
    if (value == null) {
      changed.remove(key);
    } else {
      changed.put(key, value);
    }
    return new Entry(id, parent, name, content, modified, changed, keepsTimes);
  }

  public int attributeBytes() {
    return attributes.entrySet().stream()
        .mapToInt(each -> 2 + each.getKey().getBytes(UTF_8).length + each.getValue().length)
        .sum();
  }

  /** Writes what ends an entry in both formats: the time if there is one, and the attributes. */
  public void putExtras(ByteBuffer out) {
    if (modified != null) {
      out.putLong(modified.toEpochMilli());
    }
    attributes.forEach((key, value) -> putCounted(putCounted(out, key.getBytes(UTF_8)), value));
  }

  /**
   * Reads what {@link #putExtras} wrote.
   *
   * @return null if there are too many attributes
   * @throws java.nio.BufferUnderflowException if the bytes end too soon
   */
  public @Nullable Entry withExtras(ByteBuffer in, boolean hasTime) {
    Entry entry = hasTime ? withModified(Instant.ofEpochMilli(in.getLong())) : this;
    while (in.hasRemaining()) {
      entry = entry.withAttribute(new String(getCounted(in), UTF_8), getCounted(in));
    }
    return entry.attributes.isEmpty() || entry.attributeBytes() <= MAX_ATTRIBUTE_BYTES
        ? entry
        : null;
  }

  public static ByteBuffer putCounted(ByteBuffer out, byte[] bytes) {
    return out.put((byte) bytes.length).put(bytes);
  }

  public static byte[] getCounted(ByteBuffer in) {
    byte[] bytes = new byte[in.get() & 0xFF];
    in.get(bytes);
    return bytes;
  }
}
