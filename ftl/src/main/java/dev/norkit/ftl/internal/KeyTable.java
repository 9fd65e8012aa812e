package dev.norkit.ftl.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.ftl.Batch;
import java.util.List;

/** Which object holds the value of each key of a store. */
public interface KeyTable {
  int MAX_KEY_BYTES = 255;

  /** The object, or 0 if there is no such key. */
  int find(String key);

  List<String> all();

  /** Adds a new key to a batch, and returns its object, which has a number above {@code after}. */
  int create(Batch batch, String key, int after);

  /** Adds the removal of a key and its value to a batch. */
  void remove(Batch batch, String key, int id);

  /** Says that a batch from {@link #create} has been committed. */
  default void created(String key, int id) {}

  /** Says that a batch from {@link #remove} has been committed. */
  default void removed(String key, int id) {}

  String ownerOf(int id);

  /**
   * A key in UTF-8.
   *
   * @throws IllegalArgumentException if the text cannot be a key
   */
  static byte[] encode(String key) {
    byte[] bytes = key.getBytes(UTF_8);
    if (bytes.length == 0 || bytes.length > MAX_KEY_BYTES) {
      throw new IllegalArgumentException(
          "a key is 1 to " + MAX_KEY_BYTES + " bytes of UTF-8, and this one has " + bytes.length);
    }
    if (!new String(bytes, UTF_8).equals(key)) {
      throw new IllegalArgumentException("a key must be Unicode text, with no lone surrogate");
    }
    return bytes;
  }
}
