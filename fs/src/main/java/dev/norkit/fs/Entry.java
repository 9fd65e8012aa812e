package dev.norkit.fs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What is stored about a file or directory, other than content.
 *
 * <pre>
 * flags | parent (3) | content (3) | name length | name | time (8, if flagged) | attributes
 * attribute: name length | name | value length | value
 * </pre>
 *
 * @param parent the object of the directory's entry, or 0 for the root
 * @param content the object that holds a file's bytes, or 0 for a directory
 * @param keepsTimes on the root: whether each change stores the time
 */
record Entry(
    int parent,
    String name,
    int content,
    @Nullable Instant modified,
    SortedMap<String, byte[]> attributes,
    boolean keepsTimes) {
  static final int MAX_NAME_BYTES = 255;
  static final int MAX_ATTRIBUTE_BYTES = 1024;
  static final int MAX_BYTES = 8 + MAX_NAME_BYTES + 8 + MAX_ATTRIBUTE_BYTES;

  private static final int HAS_TIME = 1;
  private static final int KEEPS_TIMES = 2;

  static Entry of(int parent, String name, int content) {
    return new Entry(parent, name, content, null, Collections.emptySortedMap(), false);
  }

  static boolean isValidName(String name) {
    return isShortText(name)
        && name.indexOf('\0') < 0
        && name.indexOf('/') < 0
        && !name.equals(".")
        && !name.equals("..");
  }

  /** Whether text is 1 to 255 bytes of UTF-8, and comes back from them unchanged. */
  static boolean isShortText(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    return bytes.length > 0
        && bytes.length <= MAX_NAME_BYTES
        && new String(bytes, UTF_8).equals(text);
  }

  boolean isDirectory() {
    return content == 0;
  }

  Entry movedTo(int newParent, String newName) {
    return new Entry(newParent, newName, content, modified, attributes, keepsTimes);
  }

  Entry withContent(int object) {
    return new Entry(parent, name, object, modified, attributes, keepsTimes);
  }

  Entry withModified(Instant time) {
    Instant stored = Instant.ofEpochMilli(time.toEpochMilli());
    return new Entry(parent, name, content, stored, attributes, keepsTimes);
  }

  Entry keepingTimes() {
    return new Entry(parent, name, content, modified, attributes, true);
  }

  /** A null value removes the attribute. */
  Entry withAttribute(String key, byte @Nullable [] value) {
    SortedMap<String, byte[]> changed = new TreeMap<>(attributes);
    if (value == null) {
      changed.remove(key);
    } else {
      changed.put(key, value);
    }
    return new Entry(parent, name, content, modified, changed, keepsTimes);
  }

  int attributeBytes() {
    return attributes.entrySet().stream()
        .mapToInt(each -> 2 + each.getKey().getBytes(UTF_8).length + each.getValue().length)
        .sum();
  }

  /** What a C structure for this entry would take. Attributes would stay on flash. */
  int ramBytes() {
    return 12 + name.getBytes(UTF_8).length;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int flags = (modified == null ? 0 : HAS_TIME) | (keepsTimes ? KEEPS_TIMES : 0);
    out.putInt(flags | (parent << 8)).putShort((short) content).put((byte) (content >> 16));
    putCounted(out, name.getBytes(UTF_8));
    if (modified != null) {
      out.putLong(modified.toEpochMilli());
    }
    attributes.forEach((key, value) -> putCounted(putCounted(out, key.getBytes(UTF_8)), value));
    return Arrays.copyOf(out.array(), out.position());
  }

  private static ByteBuffer putCounted(ByteBuffer out, byte[] bytes) {
    return out.put((byte) bytes.length).put(bytes);
  }

  /** The entry in some bytes, or null if they are not one. */
  static @Nullable Entry decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      int first = in.getInt();
      int content = (in.getShort() & 0xFFFF) | ((in.get() & 0xFF) << 16);
      String name = new String(getCounted(in), UTF_8);
      Instant modified = (first & HAS_TIME) == 0 ? null : Instant.ofEpochMilli(in.getLong());
      Entry entry =
          new Entry(
              first >>> 8,
              name,
              content,
              modified,
              Collections.emptySortedMap(),
              (first & KEEPS_TIMES) != 0);
      while (in.hasRemaining()) {
        entry = entry.withAttribute(new String(getCounted(in), UTF_8), getCounted(in));
      }
      return entry.attributes.isEmpty() || entry.attributeBytes() <= MAX_ATTRIBUTE_BYTES
          ? entry
          : null;
    } catch (BufferUnderflowException e) {
      return null;
    }
  }

  private static byte[] getCounted(ByteBuffer in) {
    byte[] bytes = new byte[in.get() & 0xFF];
    in.get(bytes);
    return bytes;
  }
}
