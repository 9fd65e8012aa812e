package dev.norkit.chip.image;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Optional;

/**
 * The sole right, among processes and threads that ask for it, to replace a file. Take it before
 * reading the file, so that no other writer's work is lost. Readers need no lock: they see the old
 * file or the new one.
 *
 * <p>The file need not exist. A symbolic link is followed and stays a link.
 */
public final class LockedFile implements Closeable {
  private static final int MAX_LINKS = 40;

  /** Writes the new contents. */
  public interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  private final Path file;
  private final Lock lock;

  private LockedFile(Path file, Lock lock) {
    this.file = file;
    this.lock = lock;
  }

  /** Takes the lock, waiting for as long as another has it. */
  public static LockedFile lock(Path file) throws IOException {
    return lock(file, true).orElseThrow();
  }

  /** Takes the lock, unless another has it. */
  public static Optional<LockedFile> tryLock(Path file) throws IOException {
    return lock(file, false);
  }

  private static Optional<LockedFile> lock(Path given, boolean wait) throws IOException {
    Path file = resolve(given);
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new FileSystemException(
          given.toString(), null, "is a directory, pipe or device, not a plain file");
    }
    if (Files.exists(file) && !Files.isWritable(file)) {
      throw new AccessDeniedException(given.toString(), null, "is read-only");
    }
    if (!Files.isWritable(file.resolveSibling("."))) {
      throw new AccessDeniedException(given.toString(), null, "is in a read-only directory");
    }
    return Lock.take(beside(file, "lock"), wait).map(lock -> new LockedFile(file, lock));
  }

  /**
   * Replaces the file in one step, keeping its permissions. The new contents are on disk on return.
   * After an exception, a kill or a full disk, the old file is as it was.
   */
  public void replace(Contents contents) throws IOException {
    if (!lock.isHeld()) {
      throw new IllegalStateException("the lock on " + file + " has been released");
    }
    Path fresh = beside(file, "new");
    Files.deleteIfExists(fresh);
    try {
      try (FileChannel channel = FileChannel.open(fresh, CREATE_NEW, WRITE)) {
        PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
        if (old != null && Files.exists(file)) {
          Files.setPosixFilePermissions(fresh, old.readAttributes().permissions());
        }
        contents.writeTo(Channels.newOutputStream(channel));
        channel.force(true);
      }
      Files.move(fresh, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new IOException(file + ": left unchanged, as writing failed: " + e.getMessage(), e);
    } finally {
      Files.deleteIfExists(fresh);
    }
    syncDirectory();
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private void syncDirectory() throws IOException {
    // Windows cannot open a directory, and has no need to.
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel directory = FileChannel.open(file.resolveSibling("."), READ)) {
        directory.force(true);
      }
    }
  }

  /** The one name that all paths to the file share, whether or not it exists yet. */
  private static Path resolve(Path given) throws IOException {
    Path file = given.toAbsolutePath();
    for (int links = 0; links < MAX_LINKS && Files.isSymbolicLink(file); links++) {
      file = file.resolveSibling(Files.readSymbolicLink(file));
    }
    return Files.exists(file, NOFOLLOW_LINKS)
        ? file.toRealPath()
        : file.resolveSibling("").toRealPath().resolve(file.getFileName());
  }

  private static Path beside(Path file, String purpose) {
    return file.resolveSibling("." + file.getFileName() + ".norkit-" + purpose);
  }
}
