package dev.norkit.fs.nio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.WritableByteChannel;

/**
 * Moves bytes between a file and another channel. That channel may block, so it is never used under
 * the filesystem's lock. It may also be on the same file, so a transfer takes only the bytes that
 * were there when it began.
 */
final class Pump {
  private static final int CHUNK_BYTES = 1 << 16;

  /** Before Java 21, a transfer to a position past the end of the file does nothing. */
  private static final boolean WRITES_PAST_THE_END = Runtime.version().feature() >= 21;

  private Pump() {}

  static long drain(FileChannel file, long at, long count, WritableByteChannel target)
      throws IOException {
    requireOpen(target);
    if (target instanceof SeekableByteChannel) {
      // A file that cannot be written says so, even if there is nothing to write.
      target.write(ByteBuffer.allocate(0));
    }
    long total = Math.min(count, Math.max(file.size() - at, 0));
    ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(total, CHUNK_BYTES));
    long done = 0;
    while (file.read(limit(chunk, total - done), at + done) > 0) {
      done += target.write(chunk.flip());
      if (chunk.hasRemaining()) {
        break;
      }
    }
    return done;
  }

  static long fill(FileChannel file, long at, long count, ReadableByteChannel source)
      throws IOException {
    requireOpen(source);
    long total = count;
    if (source instanceof FileChannel other) {
      other.read(ByteBuffer.allocate(0));
      // A pipe or a device has bytes to give though its size is 0.
      total = other.size() == 0 ? count : Math.min(count, other.size() - other.position());
    }
    if (total <= 0 || (at > file.size() && !WRITES_PAST_THE_END)) {
      return 0;
    }
    ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(total, CHUNK_BYTES));
    long done = 0;
    while (done < total && source.read(limit(chunk, total - done)) > 0) {
      done += file.write(chunk.flip(), at + done);
    }
    return done;
  }

  private static void requireOpen(Channel channel) throws ClosedChannelException {
    if (!channel.isOpen()) {
      throw new ClosedChannelException();
    }
  }

  private static ByteBuffer limit(ByteBuffer chunk, long most) {
    return chunk.clear().limit((int) Math.min(most, chunk.capacity()));
  }
}
