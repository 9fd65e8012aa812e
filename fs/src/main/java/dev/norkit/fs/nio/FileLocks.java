package dev.norkit.fs.nio;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.util.HashSet;
import java.util.Set;

/** Advisory locks on files. Only this JVM can have the filesystem, so none ever has to wait. */
final class FileLocks {
  private final Set<Held> held = new HashSet<>();

  synchronized FileLock take(
      FileChannel channel, int fileId, long position, long size, boolean shared) {
    Held lock = new Held(channel, fileId, position, size, shared);
    if (held.stream().anyMatch(other -> other.fileId == fileId && other.overlaps(position, size))) {
      throw new OverlappingFileLockException();
    }
    held.add(lock);
    return lock;
  }

  synchronized void releaseAll(FileChannel channel) {
    held.removeIf(lock -> lock.channel().equals(channel));
  }

  private final class Held extends FileLock {
    private final int fileId;

    Held(FileChannel channel, int fileId, long position, long size, boolean shared) {
      super(channel, position, size, shared);
      this.fileId = fileId;
    }

    @Override
    public boolean isValid() {
      synchronized (FileLocks.this) {
        return held.contains(this);
      }
    }

    @Override
    public void release() throws IOException {
      if (!channel().isOpen()) {
        throw new ClosedChannelException();
      }
      synchronized (FileLocks.this) {
        held.remove(this);
      }
    }
  }
}
