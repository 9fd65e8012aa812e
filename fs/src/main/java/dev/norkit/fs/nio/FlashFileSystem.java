package dev.norkit.fs.nio;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.FsException;
import dev.norkit.ftl.StorageException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.ReadOnlyFileSystemException;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link FlashFs} as a {@link FileSystem}, safe for use from several threads.
 *
 * <p>On a live flash, a change to a name is permanent on return, and a file's changes all at once
 * when its channel or stream is forced or closed. An image file gets what is permanent at each
 * force, and when the filesystem is closed.
 */
public final class FlashFileSystem extends FileSystem {
  /** Work on the filesystem, done under its lock. */
  interface Call<T extends @Nullable Object> {
    T on(FlashFs fs) throws IOException;
  }

  /** As {@link Call}, with no result. */
  interface Step {
    void on(FlashFs fs) throws IOException;
  }

  /** Live filesystems may be partitions of one chip, whose driver takes one thread at a time. */
  private static final Object LIVE_LOCK = new Object();

  private static final AtomicLong SERIALS = new AtomicLong();

  final OpenFiles openFiles = new OpenFiles();

  private final FlashFileSystemProvider provider;
  private final FlashFs fs;
  private final @Nullable ImageFile image;
  private final Object lock;
  private final long serial = SERIALS.incrementAndGet();
  private final boolean readOnly;
  private final FileStore store = new FlashFileStore(this);
  private final Set<Closeable> opened = new HashSet<>();
  private volatile boolean open = true;

  FlashFileSystem(FlashFileSystemProvider provider, FlashFs fs, @Nullable ImageFile image) {
    this.provider = provider;
    this.fs = fs;
    this.image = image;
    this.lock = image == null ? LIVE_LOCK : image;
    this.readOnly = fs.volume().isReadOnly();
  }

  /** Makes an empty filesystem on the flash, as {@link FlashFs#format} does. */
  public static FlashFileSystem format(Flash flash) throws IOException {
    return live(() -> FlashFs.format(flash));
  }

  /** Opens the filesystem on the flash, as {@link FlashFs#mount} does. */
  public static FlashFileSystem mount(Flash flash) throws IOException {
    return live(() -> FlashFs.mount(flash));
  }

  /** Wraps a filesystem that is mounted already. Using it directly as well bypasses the lock. */
  public static FlashFileSystem of(FlashFs fs) {
    FlashFileSystem wrapped = new FlashFileSystem(FlashFileSystemProvider.installed(), fs, null);
    Registry.add(wrapped);
    return wrapped;
  }

  private static FlashFileSystem live(Supplier<FlashFs> mount) throws IOException {
    FlashFs fs;
    synchronized (LIVE_LOCK) {
      try {
        fs = mount.get();
      } catch (StorageException | FlashException e) {
        throw Errors.translate(e, null);
      }
    }
    return of(fs);
  }

  /** Gives the volume idle time, as {@link Volume#maintain} does. Other threads wait meanwhile. */
  public boolean maintain(long budgetNanos) throws IOException {
    return call(root(), files -> files.volume().maintain(budgetNanos));
  }

  @Override
  public FileSystemProvider provider() {
    return provider;
  }

  /**
   * Closes what is open, which makes its changes permanent, and saves an image that has changed. If
   * the image cannot be saved, the filesystem stays open, so that closing can be tried again.
   */
  @Override
  public void close() throws IOException {
    IOException failure = null;
    for (List<Closeable> left = finishIfIdle(); !left.isEmpty(); left = finishIfIdle()) {
      // Outside the lock, as a thread that closes a channel takes the channel's own lock first.
      for (Closeable one : left) {
        try {
          one.close();
        } catch (IOException e) {
          failure = failure == null ? e : failure;
        }
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Returns what is still open, and if that is nothing, closes the filesystem. */
  private List<Closeable> finishIfIdle() throws IOException {
    synchronized (lock) {
      if (open && opened.isEmpty()) {
        if (image != null) {
          image.close();
        }
        open = false;
        Registry.remove(this);
      }
      return List.copyOf(opened);
    }
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  @Override
  public boolean isReadOnly() {
    synchronized (lock) {
      return fs.volume().isReadOnly();
    }
  }

  @Override
  public String getSeparator() {
    return "/";
  }

  @Override
  public Iterable<Path> getRootDirectories() {
    return List.of(root());
  }

  @Override
  public Iterable<FileStore> getFileStores() {
    return List.of(store);
  }

  @Override
  public Set<String> supportedFileAttributeViews() {
    return Set.of(BasicView.NAME, UserView.NAME);
  }

  @Override
  public Path getPath(String first, String... more) {
    StringJoiner text = new StringJoiner("/");
    Stream.concat(Stream.of(first), Stream.of(more))
        .filter(part -> !part.isEmpty())
        .forEach(text::add);
    return FlashPath.parse(this, text.toString());
  }

  @Override
  public PathMatcher getPathMatcher(String syntaxAndPattern) {
    Pattern pattern = Glob.compile(syntaxAndPattern);
    return path -> pattern.matcher(path.toString()).matches();
  }

  @Override
  public UserPrincipalLookupService getUserPrincipalLookupService() {
    throw new UnsupportedOperationException("files on flash have no owners");
  }

  @Override
  public WatchService newWatchService() {
    throw new UnsupportedOperationException("files on flash cannot be watched");
  }

  /** The URI of the image, or a name for a live flash that lasts as long as this object. */
  @Override
  public String toString() {
    return image == null ? "live-" + serial : image.name();
  }

  FlashPath root() {
    return FlashPath.parse(this, "/");
  }

  FileStore store() {
    return store;
  }

  /** Does some work under the lock. What it throws becomes an exception about the subject. */
  <T extends @Nullable Object> T call(Path subject, Call<T> call) throws IOException {
    synchronized (lock) {
      if (!open) {
        throw new ClosedFileSystemException();
      }
      try {
        return call.on(fs);
      } catch (FsException | StorageException | FlashException e) {
        throw Errors.translate(e, subject.toString());
      }
    }
  }

  /** As {@link #call}, for work that changes the filesystem. */
  void change(Path subject, Step step) throws IOException {
    this.<Boolean>call(
        subject,
        files -> {
          willChange();
          step.on(files);
          return true;
        });
  }

  /** To be called under the lock, before a change. */
  void willChange() {
    if (readOnly) {
      throw new ReadOnlyFileSystemException();
    } else if (image != null) {
      image.markChanged();
    }
  }

  /** Takes what is permanent on the flash on to the image file, if there is one. */
  void save() throws IOException {
    if (image != null) {
      image.save();
    }
  }

  /** The lock that guards this filesystem and its channels. */
  Object lock() {
    return lock;
  }

  /** Of two locks, the one of lower rank is taken first. */
  long lockRank() {
    return image == null ? 0 : serial;
  }

  /** Has something closed with the filesystem. To be called under the lock. */
  void track(Closeable closeable) {
    opened.add(closeable);
  }

  void forget(Closeable closeable) {
    synchronized (lock) {
      opened.remove(closeable);
    }
  }
}
