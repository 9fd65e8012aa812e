package dev.norkit.fs.nio;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * What the channels on one file share. Its locks are advisory, and since only this JVM can have the
 * filesystem, none ever has to wait.
 */
final class OpenFile {
  /** From Java 19, a lock of size 0 reaches past any end that the file may get. */
  private static final boolean ZERO_LOCKS_THE_REST = Runtime.version().feature() >= 19;

  private final Deque<FlashChannel> newestFirst = new ArrayDeque<>();
  private final Set<Held> locks = new HashSet<>();

  synchronized void add(FlashChannel channel) {
    newestFirst.push(channel);
  }

  /** Releases the channel's locks too. */
  synchronized void remove(FlashChannel channel) {
    newestFirst.remove(channel);
    locks.removeIf(lock -> lock.channel().equals(channel));
  }

  synchronized boolean isUnused() {
    return newestFirst.isEmpty();
  }

  /** Any writer can sync the changes of all. An older one may have been refused for space. */
  synchronized Optional<FlashChannel> newestWriter() {
    return newestFirst.stream().filter(FlashChannel::isWritable).findFirst();
  }

  synchronized FileLock lock(FileChannel channel, long position, long size, boolean shared) {
    long span = size == 0 && ZERO_LOCKS_THE_REST ? Long.MAX_VALUE - Math.max(position, 0) : size;
    Held lock = new Held(channel, position, span, shared);
    if (locks.stream().anyMatch(other -> other.overlaps(position, span))) {
      throw new OverlappingFileLockException();
    }
    locks.add(lock);
    return lock;
  }

  private final class Held extends FileLock {
    Held(FileChannel channel, long position, long size, boolean shared) {
      super(channel, position, size, shared);
    }

    @Override
    public boolean isValid() {
      synchronized (OpenFile.this) {
        return locks.contains(this);
      }
    }

    @Override
    public void release() throws IOException {
      if (!channel().isOpen()) {
        throw new ClosedChannelException();
      }
      synchronized (OpenFile.this) {
        locks.remove(this);
      }
    }
  }
}
