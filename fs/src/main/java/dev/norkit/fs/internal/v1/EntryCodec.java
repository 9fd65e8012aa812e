package dev.norkit.fs.internal.v1;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.fs.internal.Entry;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An entry as an object of its own.
 *
 * <pre>
 * flags | parent (3) | content (3) | name length | name | time (8, if flagged) | attributes
 * attribute: name length | name | value length | value
 * </pre>
 */
final class EntryCodec {
  static final int MAX_BYTES = 8 + Entry.MAX_NAME_BYTES + 8 + Entry.MAX_ATTRIBUTE_BYTES;

  private static final int HAS_TIME = 1;
  private static final int KEEPS_TIMES = 2;

  private EntryCodec() {}

  static byte[] encode(Entry entry) {
    ByteBuffer out = ByteBuffer.allocate(MAX_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    int flags = (entry.modified() == null ? 0 : HAS_TIME) | (entry.keepsTimes() ? KEEPS_TIMES : 0);
    int content = entry.content();
    out.putInt(flags | (entry.parent() << 8)).putShort((short) content).put((byte) (content >> 16));
    entry.putExtras(Entry.putCounted(out, entry.name().getBytes(UTF_8)));
    return Arrays.copyOf(out.array(), out.position());
  }

  /** The entry in some bytes, or null if they are not one. */
  static @Nullable Entry decode(int id, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      int first = in.getInt();
      int content = (in.getShort() & 0xFFFF) | ((in.get() & 0xFF) << 16);
      Entry entry = Entry.of(id, first >>> 8, new String(Entry.getCounted(in), UTF_8), content);
      entry = (first & KEEPS_TIMES) == 0 ? entry : entry.keepingTimes();
      return entry.withExtras(in, (first & HAS_TIME) != 0);
    } catch (BufferUnderflowException e) {
      return null;
    }
  }
}
