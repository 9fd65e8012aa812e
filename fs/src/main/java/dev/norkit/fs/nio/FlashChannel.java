package dev.norkit.fs.nio;

import dev.norkit.fs.FlashFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Objects;

/**
 * A {@link FlashFile} as a channel. An interrupt does not close it, as that would make half of a
 * change permanent.
 */
final class FlashChannel extends FileChannel {
  private static final int CHUNK_BYTES = 1 << 16;

  private interface Use<T> {
    T get() throws IOException;
  }

  private final FlashPath path;
  private final FlashFileSystem system;
  private final FlashFile file;
  private final int fileId;
  private final ChannelOptions options;
  private long position;

  FlashChannel(FlashPath path, FlashFile file, int fileId, ChannelOptions options) {
    this.path = path;
    this.system = path.getFileSystem();
    this.file = file;
    this.fileId = fileId;
    this.options = options;
  }

  @Override
  public int read(ByteBuffer target) throws IOException {
    return (int) read(new ByteBuffer[] {target}, 0, 1);
  }

  @Override
  public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, targets.length);
    return reading(
        () -> {
          long start = position;
          for (int i = offset; i < offset + length; i++) {
            int count = readAt(targets[i], position);
            if (count < 0 && position == start) {
              return -1L;
            }
            position += Math.max(count, 0);
          }
          return position - start;
        });
  }

  @Override
  public int read(ByteBuffer target, long at) throws IOException {
    requireNotNegative(at);
    return reading(() -> readAt(target, at));
  }

  @Override
  public int write(ByteBuffer source) throws IOException {
    return (int) write(new ByteBuffer[] {source}, 0, 1);
  }

  @Override
  public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, sources.length);
    return writing(
        () -> {
          long start = position;
          for (int i = offset; i < offset + length; i++) {
            position += writeAt(sources[i], position);
          }
          return position - start;
        });
  }

  @Override
  public int write(ByteBuffer source, long at) throws IOException {
    requireNotNegative(at);
    return writing(() -> writeAt(source, at));
  }

  @Override
  public long position() throws IOException {
    return using(() -> options.appending ? file.size() : position);
  }

  @Override
  public FileChannel position(long at) throws IOException {
    requireNotNegative(at);
    using(() -> position = at);
    return this;
  }

  @Override
  public long size() throws IOException {
    return using(file::size);
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    requireNotNegative(size);
    return writing(
        () -> {
          file.truncate(Math.min(size, file.size()));
          position = Math.min(position, size);
          return this;
        });
  }

  @Override
  public void force(boolean metaData) throws IOException {
    using(
        () -> {
          if (options.writable) {
            system.willChange();
            file.sync();
          }
          system.save();
          return this;
        });
  }

  @Override
  public long transferTo(long at, long count, WritableByteChannel target) throws IOException {
    requireNotNegative(Math.min(at, count));
    ByteBuffer chunk = reading(() -> ByteBuffer.allocate((int) Math.min(count, CHUNK_BYTES)));
    long done = 0;
    // The other channel may block, so it is never used under the lock.
    while (read(limit(chunk, count - done), at + done) > 0) {
      done += target.write(chunk.flip());
      if (chunk.hasRemaining()) {
        break;
      }
    }
    return done;
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long at, long count) throws IOException {
    requireNotNegative(Math.min(at, count));
    if (at > writing(file::size)) {
      return 0;
    }
    ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(count, CHUNK_BYTES));
    long done = 0;
    while (done < count && source.read(limit(chunk, count - done)) > 0) {
      done += write(chunk.flip(), at + done);
    }
    return done;
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long at, long size) {
    throw new UnsupportedOperationException("files on flash cannot be mapped");
  }

  @Override
  public FileLock lock(long at, long size, boolean shared) throws IOException {
    Use<FileLock> take = () -> system.fileLocks.take(this, fileId, at, size, shared);
    return shared ? reading(take) : writing(take);
  }

  @Override
  public FileLock tryLock(long at, long size, boolean shared) throws IOException {
    return lock(at, size, shared);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    try {
      system.call(
          path,
          fs -> {
            if (options.writable) {
              system.willChange();
            }
            file.close();
            return this;
          });
    } finally {
      system.fileLocks.releaseAll(this);
      system.forget(this);
    }
  }

  private int readAt(ByteBuffer target, long at) {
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

  private int writeAt(ByteBuffer source, long at) {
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

  private <T> T reading(Use<T> use) throws IOException {
    return using(
        () -> {
          if (!options.readable) {
            throw new NonReadableChannelException();
          }
          return use.get();
        });
  }

  private <T> T writing(Use<T> use) throws IOException {
    return using(
        () -> {
          if (!options.writable) {
            throw new NonWritableChannelException();
          }
          T result = use.get();
          if (options.forcing) {
            force(true);
          }
          return result;
        });
  }

  private <T> T using(Use<T> use) throws IOException {
    synchronized (system.lock()) {
      if (!isOpen()) {
        throw new ClosedChannelException();
      }
      return system.call(path, fs -> use.get());
    }
  }

  private static ByteBuffer limit(ByteBuffer chunk, long most) {
    return chunk.clear().limit((int) Math.min(most, chunk.capacity()));
  }

  private static void requireNotNegative(long value) {
    if (value < 0) {
      throw new IllegalArgumentException("a position, size or count cannot be negative: " + value);
    }
  }
}
