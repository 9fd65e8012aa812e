package dev.norkit.chip.image;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An operating-system lock on a file of its own, which is deleted on release. The system frees the
 * lock of a killed process, so a file left behind blocks nobody.
 */
final class Lock implements Closeable {
  /** The system's locks belong to a whole process, so its threads take turns here first. */
  private static final Set<Path> CLAIMED = new HashSet<>();

  private final Path path;

  /** Closing any channel to a file drops the process's lock on it, so these all stay open. */
  private final List<FileChannel> channels = new ArrayList<>();

  private boolean held;

  private Lock(Path path) {
    this.path = path;
  }

  static Optional<Lock> take(Path path, boolean wait) throws IOException {
    if (!claim(path, wait)) {
      return Optional.empty();
    }
    Lock lock = new Lock(path);
    try {
      lock.held = lock.acquire(wait);
    } finally {
      if (!lock.held) {
        lock.letGo();
      }
    }
    return lock.held ? Optional.of(lock) : Optional.empty();
  }

  boolean isHeld() {
    return held;
  }

  @Override
  public void close() throws IOException {
    if (held) {
      held = false;
      try {
        Files.deleteIfExists(path);
      } finally {
        letGo();
      }
    }
  }

  private boolean acquire(boolean wait) throws IOException {
    while ((wait ? open().lock() : open().tryLock()) != null) {
      // The last holder may have deleted the file that we waited on. If the name still leads to
      // it, then a second lock by that name overlaps ours.
      try {
        open().tryLock();
      } catch (OverlappingFileLockException sameFile) {
        return true;
      }
      closeChannels();
    }
    return false;
  }

  private FileChannel open() throws IOException {
    FileChannel channel = FileChannel.open(path, CREATE, WRITE, NOFOLLOW_LINKS);
    channels.add(channel);
    return channel;
  }

  private void closeChannels() throws IOException {
    while (!channels.isEmpty()) {
      channels.remove(0).close();
    }
  }

  private void letGo() throws IOException {
    try {
      closeChannels();
    } finally {
      synchronized (CLAIMED) {
        CLAIMED.remove(path);
        CLAIMED.notifyAll();
      }
    }
  }

  private static boolean claim(Path path, boolean wait) throws InterruptedIOException {
    synchronized (CLAIMED) {
      try {
        while (wait && CLAIMED.contains(path)) {
          CLAIMED.wait();
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException("interrupted while waiting for " + path);
      }
      return CLAIMED.add(path);
    }
  }
}
