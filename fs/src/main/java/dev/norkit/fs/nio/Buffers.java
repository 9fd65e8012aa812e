package dev.norkit.fs.nio;

import dev.norkit.fs.FlashFile;
import java.nio.ByteBuffer;

/** Reads and writes a file at a position, through a buffer that may have no array. */
final class Buffers {
  private Buffers() {}

  static int read(FlashFile file, ByteBuffer target, long at) {
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("the buffer is read-only");
    } else if (at >= file.size()) {
      return target.hasRemaining() ? -1 : 0;
    }
    int count = (int) Math.min(target.remaining(), file.size() - at);
    file.seek(at);
    if (target.hasArray()) {
      file.read(target.array(), target.arrayOffset() + target.position(), count);
      target.position(target.position() + count);
    } else {
      byte[] bytes = new byte[count];
      file.read(bytes, 0, count);
      target.put(bytes);
    }
    return count;
  }

  static int write(FlashFile file, ByteBuffer source, long at) {
    int count = source.remaining();
    file.seek(at);
    if (source.hasArray()) {
      file.write(source.array(), source.arrayOffset() + source.position(), count);
    } else {
      byte[] bytes = new byte[count];
      source.get(source.position(), bytes);
      file.write(bytes);
    }
    source.position(source.limit());
    return count;
  }
}
