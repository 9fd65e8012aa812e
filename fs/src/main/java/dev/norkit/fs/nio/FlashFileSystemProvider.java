package dev.norkit.fs.nio;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.LinkOption;
import java.nio.file.NotLinkException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Opens image files as filesystems, under the scheme {@code norkit}.
 *
 * <pre>{@code
 * URI uri = URI.create("norkit:" + image.toUri());
 * FileSystems.newFileSystem(uri, Map.of("create", "true", "part", "M29W800AB"));
 * }</pre>
 *
 * <p>The keys are {@code create}, {@code part}, {@code offset}, {@code size}, {@code times} and
 * {@code readOnly}. An existing image needs none, and can be opened by its {@link Path} too.
 */
public final class FlashFileSystemProvider extends FileSystemProvider {
  /** Public for the service loader only. Use {@link FileSystems} instead. */
  public FlashFileSystemProvider() {}

  /** The instance that {@link FileSystems} uses, or a new one if this class loader is not its. */
  static FlashFileSystemProvider installed() {
    return installedProviders().stream()
        .filter(FlashFileSystemProvider.class::isInstance)
        .map(FlashFileSystemProvider.class::cast)
        .findFirst()
        .orElseGet(FlashFileSystemProvider::new);
  }

  @Override
  public String getScheme() {
    return Registry.SCHEME;
  }

  @Override
  public FileSystem newFileSystem(URI uri, Map<String, ?> env) throws IOException {
    return open(Registry.fileOf(Registry.nameIn(uri)), env);
  }

  /** Declines, with {@link UnsupportedOperationException}, a file with no norkit volume in it. */
  @Override
  public FileSystem newFileSystem(Path path, Map<String, ?> env) throws IOException {
    if (!ImageFile.holdsVolume(path)) {
      throw new UnsupportedOperationException(path + " holds no norkit volume");
    }
    return open(path, env);
  }

  private FileSystem open(Path file, Map<String, ?> env) throws IOException {
    ImageOptions options = ImageOptions.parse(env);
    ImageFile image = ImageFile.open(file, options);
    FlashFileSystem system = new FlashFileSystem(this, image.filesystem(), image);
    image.keepUntilClosed(system);
    Registry.add(system);
    return system;
  }

  @Override
  public FileSystem getFileSystem(URI uri) {
    String name = Registry.nameIn(uri);
    return Registry.find(name.startsWith("file:") ? Registry.nameOf(Registry.fileOf(name)) : name)
        .orElseThrow(() -> new FileSystemNotFoundException(name + " is not open"));
  }

  @Override
  public Path getPath(URI uri) {
    return getFileSystem(uri).getPath(Registry.pathIn(uri));
  }

  @Override
  public SeekableByteChannel newByteChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    return newFileChannel(path, options, attributes);
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    refuse(attributes);
    return new ChannelOptions(options).open(FlashPath.of(path));
  }

  @Override
  public DirectoryStream<Path> newDirectoryStream(
      Path directory, DirectoryStream.Filter<? super Path> filter) throws IOException {
    return Listing.open(FlashPath.of(directory), Objects.requireNonNull(filter));
  }

  @Override
  public void createDirectory(Path directory, FileAttribute<?>... attributes) throws IOException {
    refuse(attributes);
    FlashPath path = FlashPath.of(directory);
    // Files.createDirectories relies on this exception, on a read-only filesystem too.
    if (path.getFileSystem().call(path, fs -> fs.exists(path.locate(fs)))) {
      throw new FileAlreadyExistsException(path.toString());
    }
    path.getFileSystem().change(path, fs -> fs.mkdir(path.locate(fs)));
  }

  @Override
  public void delete(Path given) throws IOException {
    FlashPath path = FlashPath.of(given);
    path.getFileSystem().change(path, fs -> fs.delete(path.locateEntry(fs)));
  }

  @Override
  public void copy(Path source, Path target, CopyOption... options) throws IOException {
    new Transfer(FlashPath.of(source), FlashPath.of(target), options).copy();
  }

  @Override
  public void move(Path source, Path target, CopyOption... options) throws IOException {
    new Transfer(FlashPath.of(source), FlashPath.of(target), options).move();
  }

  @Override
  public boolean isSameFile(Path path, Path other) throws IOException {
    return FlashPath.of(path).equals(Objects.requireNonNull(other))
        || (path.getFileSystem().equals(other.getFileSystem())
            && path.toRealPath().equals(other.toRealPath()));
  }

  @Override
  public boolean isHidden(Path path) {
    Path name = FlashPath.of(path).getFileName();
    return name != null && name.toString().startsWith(".");
  }

  @Override
  public Path readSymbolicLink(Path link) throws IOException {
    checkAccess(link);
    throw new NotLinkException(link.toString());
  }

  @Override
  public FileStore getFileStore(Path path) throws IOException {
    checkAccess(path);
    return FlashPath.of(path).getFileSystem().store();
  }

  @Override
  public void checkAccess(Path path, AccessMode... modes) throws IOException {
    FlashPath.of(path).stat();
    if (List.of(modes).contains(AccessMode.WRITE) && path.getFileSystem().isReadOnly()) {
      throw new AccessDeniedException(path.toString(), null, "the filesystem is read-only");
    }
  }

  @Override
  public <V extends FileAttributeView> @Nullable V getFileAttributeView(
      Path path, Class<V> type, LinkOption... options) {
    FlashPath own = FlashPath.of(path);
    if (type.equals(BasicFileAttributeView.class)) {
      return type.cast(new BasicView(own));
    }
    return type.equals(UserDefinedFileAttributeView.class) ? type.cast(new UserView(own)) : null;
  }

  @Override
  public <A extends BasicFileAttributes> A readAttributes(
      Path path, Class<A> type, LinkOption... options) throws IOException {
    if (!type.equals(BasicFileAttributes.class)) {
      throw new UnsupportedOperationException("files on flash have no " + type.getSimpleName());
    }
    return type.cast(new BasicView(FlashPath.of(path)).readAttributes());
  }

  @Override
  public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options)
      throws IOException {
    return NamedView.read(FlashPath.of(path), attributes);
  }

  @Override
  public void setAttribute(Path path, String attribute, Object value, LinkOption... options)
      throws IOException {
    NamedView.write(FlashPath.of(path), attribute, value);
  }

  private static void refuse(FileAttribute<?>... attributes) {
    if (attributes.length > 0) {
      throw new UnsupportedOperationException(attributes[0].name() + " cannot be set at creation");
    }
  }
}
