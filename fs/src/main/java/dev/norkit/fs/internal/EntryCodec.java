package dev.norkit.fs.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An entry as the value of its name, in format 2.
 *
 * <pre>
 * id * 8 + flags (varint) | content (3, if flagged) | time (8, if flagged) | attributes
 * attribute: name length | name | value length | value
 * </pre>
 */
final class EntryCodec {
  private static final int DIRECTORY = 1;
  private static final int HAS_TIME = 2;

  /** In a file: the content has another number than the entry. In the root: times are kept. */
  private static final int SPECIAL = 4;

  private static final int FLAG_BITS = 3;
  private static final int MAX_ID = (1 << 24) - 1;

  private EntryCodec() {}

  static byte[] encode(Entry entry) {
    int most = 4 + 3 + 8 + (entry.attributes().isEmpty() ? 0 : entry.attributeBytes());
    ByteBuffer out = ByteBuffer.allocate(most).order(ByteOrder.LITTLE_ENDIAN);
    boolean hasContent = !entry.isDirectory() && entry.content() != entry.id();
    int first =
        (entry.id() << FLAG_BITS)
            | (entry.isDirectory() ? DIRECTORY : 0)
            | (entry.modified() == null ? 0 : HAS_TIME)
            | (hasContent || entry.keepsTimes() ? SPECIAL : 0);
    for (; first >= 0x80; first >>= 7) {
      out.put((byte) (first | 0x80));
    }
    out.put((byte) first);
    if (hasContent) {
      out.putShort((short) entry.content()).put((byte) (entry.content() >> 16));
    }
    entry.putExtras(out);
    return Arrays.copyOf(out.array(), out.position());
  }

  /** The entry in a value, or null if it is empty or not one. */
  static @Nullable Entry decode(int parent, String name, byte[] value) {
    if (value.length == 0) {
      return null;
    }
    ByteBuffer in = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
    try {
      int first = 0;
      for (int shift = 0, next = -1; next < 0 && shift < 28; shift += 7) {
        next = in.get();
        first |= (next & 0x7F) << shift;
      }
      int id = first >> FLAG_BITS;
      boolean special = (first & SPECIAL) != 0;
      Entry entry = Entry.of(id, parent, name, (first & DIRECTORY) != 0 ? 0 : id);
      if (special && entry.isDirectory()) {
        entry = entry.keepingTimes();
      } else if (special) {
        entry = entry.withContent((in.getShort() & 0xFFFF) | ((in.get() & 0xFF) << 16));
      }
      return id == 0 || id > MAX_ID ? null : entry.withExtras(in, (first & HAS_TIME) != 0);
    } catch (BufferUnderflowException e) {
      return null;
    }
  }
}
