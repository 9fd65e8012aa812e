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
import java.nio.file.FileSystemException;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A {@link FlashFile} as a channel. An interrupt does not close it, as that would make half of a
 * change permanent. A channel on a directory has no file, and is good only for forcing.
 */
final class FlashChannel extends FileChannel {
  private interface Use<T> {
    T get() throws IOException;
  }

  private final FlashPath path;
  private final FlashFileSystem system;
  private final @Nullable FlashFile file;
  private final int fileId;
  private final OpenFile shared;
  private final ChannelOptions options;
  private long position;

  FlashChannel(FlashPath path, @Nullable FlashFile file, int fileId, ChannelOptions options) {
    this.path = path;
    this.system = path.getFileSystem();
    this.file = file;
    this.fileId = fileId;
    this.shared = file == null ? new OpenFile() : system.openFiles.get(fileId);
    this.options = options;
  }

  /** Joins the filesystem's open channels. To be called under its lock. */
  void enrol() {
    shared.add(this);
    system.track(this);
  }

  boolean isWritable() {
    return options.writable;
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
            int count = Buffers.read(file(), targets[i], position);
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
    return reading(() -> Buffers.read(file(), target, at));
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
            position += Buffers.write(file(), sources[i], position);
          }
          return position - start;
        });
  }

  @Override
  public int write(ByteBuffer source, long at) throws IOException {
    requireNotNegative(at);
    return writing(() -> Buffers.write(file(), source, at));
  }

  @Override
  public long position() throws IOException {
    return using(() -> options.appending ? file().size() : position);
  }

  @Override
  public FileChannel position(long at) throws IOException {
    requireNotNegative(at);
    using(() -> position = at);
    return this;
  }

  @Override
  public long size() throws IOException {
    return using(() -> file == null ? 0 : file.size());
  }

  @Override
  public FileChannel truncate(long size) throws IOException {
    requireNotNegative(size);
    return writing(
        () -> {
          file().truncate(Math.min(size, file().size()));
          position = Math.min(position, size);
          return this;
        });
  }

  @Override
  public void force(boolean metaData) throws IOException {
    using(
        () -> {
          // Forcing covers the file, whichever channel changed it.
          Optional<FlashChannel> writer =
              options.writable ? Optional.of(this) : shared.newestWriter();
          if (writer.isPresent()) {
            system.willChange();
            writer.get().file().sync();
          }
          system.save();
          return this;
        });
  }

  @Override
  public long transferTo(long at, long count, WritableByteChannel target) throws IOException {
    requireNotNegative(Math.min(at, count));
    requireAccess(true);
    return Pump.drain(this, at, count, target);
  }

  @Override
  public long transferFrom(ReadableByteChannel source, long at, long count) throws IOException {
    requireNotNegative(Math.min(at, count));
    requireAccess(false);
    return Pump.fill(this, at, count, source);
  }

  @Override
  public MappedByteBuffer map(MapMode mode, long at, long size) {
    throw new UnsupportedOperationException("files on flash cannot be mapped");
  }

  @Override
  public FileLock lock(long at, long size, boolean forReading) throws IOException {
    return using(
        () -> {
          requireAccess(forReading);
          return shared.lock(this, at, size, forReading);
        });
  }

  @Override
  public FileLock tryLock(long at, long size, boolean forReading) throws IOException {
    return lock(at, size, forReading);
  }

  @Override
  protected void implCloseChannel() throws IOException {
    synchronized (system.lock()) {
      try {
        system.call(
            path,
            fs -> {
              if (options.writable) {
                system.willChange();
              }
              if (file != null) {
                file.close();
              }
              return this;
            });
      } finally {
        shared.remove(this);
        system.openFiles.dropIfUnused(fileId);
        system.forget(this);
      }
    }
  }

  private FlashFile file() throws FileSystemException {
    if (file == null) {
      throw new FileSystemException(path.toString(), null, "is a directory");
    }
    return file;
  }

  private <T> T reading(Use<T> use) throws IOException {
    return using(
        () -> {
          requireAccess(true);
          return use.get();
        });
  }

  private <T> T writing(Use<T> use) throws IOException {
    return using(
        () -> {
          requireAccess(false);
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

  private void requireAccess(boolean forReading) throws ClosedChannelException {
    if (!isOpen()) {
      throw new ClosedChannelException();
    } else if (forReading && !options.readable) {
      throw new NonReadableChannelException();
    } else if (!forReading && !options.writable) {
      throw new NonWritableChannelException();
    }
  }

  private static void requireNotNegative(long value) {
    if (value < 0) {
      throw new IllegalArgumentException("a position, size or count cannot be negative: " + value);
    }
  }
}
