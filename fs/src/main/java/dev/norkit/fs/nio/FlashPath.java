package dev.norkit.fs.nio;

import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A path with Unix syntax. A relative one starts at the root, and the empty one has one name. */
final class FlashPath implements Path {
  private static final List<String> EMPTY = List.of("");

  private final FlashFileSystem system;
  private final boolean absolute;

  /** None for the root, and none for the empty path either. */
  private final List<String> names;

  private FlashPath(FlashFileSystem system, boolean absolute, List<String> names) {
    this.system = system;
    this.absolute = absolute;
    this.names = names;
  }

  static FlashPath parse(FlashFileSystem system, String text) {
    if (text.indexOf(0) >= 0) {
      throw new InvalidPathException(text, "a path cannot hold NUL", text.indexOf(0));
    }
    return new FlashPath(
        system,
        text.startsWith("/"),
        Stream.of(text.split("/", -1)).filter(name -> !name.isEmpty()).toList());
  }

  static FlashPath of(Path path) {
    if (Objects.requireNonNull(path) instanceof FlashPath own) {
      return own;
    }
    throw new ProviderMismatchException(path + " is not on a norkit filesystem");
  }

  /**
   * The path as {@link FlashFs} takes it. As on Unix, what comes before a dot must be a directory.
   */
  String locate(FlashFs fs) throws IOException {
    StringBuilder path = new StringBuilder();
    for (String name : names) {
      if (!isDots(name)) {
        path.append('/').append(name);
      } else if (!fs.stat(path.toString()).isDirectory()) {
        throw new NoSuchFileException(toString());
      } else if (name.equals("..")) {
        path.setLength(Math.max(path.lastIndexOf("/"), 0));
      }
    }
    return path.isEmpty() ? "/" : path.toString();
  }

  /** As {@link #locate}, for a name that is to go away, which a dot cannot. */
  String locateEntry(FlashFs fs) throws IOException {
    String path = locate(fs);
    if (!names.isEmpty() && isDots(names.get(names.size() - 1))) {
      throw new FileSystemException(toString(), null, ". and .. cannot be deleted or moved");
    }
    return path;
  }

  FileInfo stat() throws IOException {
    return system.call(this, fs -> fs.stat(locate(fs)));
  }

  @Override
  public FlashFileSystem getFileSystem() {
    return system;
  }

  @Override
  public boolean isAbsolute() {
    return absolute;
  }

  @Override
  public @Nullable Path getRoot() {
    return absolute ? with(true, List.of()) : null;
  }

  @Override
  public @Nullable Path getFileName() {
    return getNameCount() == 0 ? null : getName(getNameCount() - 1);
  }

  @Override
  public @Nullable Path getParent() {
    return names.size() > (absolute ? 0 : 1)
        ? with(absolute, names.subList(0, names.size() - 1))
        : null;
  }

  @Override
  public int getNameCount() {
    return elements().size();
  }

  @Override
  public Path getName(int index) {
    return subpath(index, index + 1);
  }

  @Override
  public Path subpath(int begin, int end) {
    if (begin < 0 || end <= begin || end > getNameCount()) {
      throw new IllegalArgumentException(this + " has no names from " + begin + " to " + end);
    }
    return names.isEmpty() ? this : with(false, names.subList(begin, end));
  }

  @Override
  public boolean startsWith(Path other) {
    return Objects.requireNonNull(other) instanceof FlashPath start
        && start.system.equals(system)
        && start.absolute == absolute
        && Collections.indexOfSubList(elements(), start.elements()) == 0;
  }

  @Override
  public boolean endsWith(Path other) {
    if (!(Objects.requireNonNull(other) instanceof FlashPath end)
        || end.absolute
        || !end.system.equals(system)) {
      return equals(other);
    }
    int from = getNameCount() - end.getNameCount();
    return from >= 0 && elements().subList(from, getNameCount()).equals(end.elements());
  }

  @Override
  public FlashPath normalize() {
    List<String> kept = new ArrayList<>();
    for (String name : names) {
      if (name.equals("..") && !kept.isEmpty() && !kept.get(kept.size() - 1).equals("..")) {
        kept.remove(kept.size() - 1);
      } else if (!isDots(name) || (name.equals("..") && !absolute)) {
        kept.add(name);
      }
    }
    return with(absolute, kept);
  }

  @Override
  public Path resolve(Path other) {
    FlashPath tail = of(other);
    return tail.absolute
        ? tail
        : with(absolute, Stream.concat(names.stream(), tail.names.stream()).toList());
  }

  @Override
  public Path relativize(Path other) {
    FlashPath target = of(other);
    if (target.absolute != absolute) {
      throw new IllegalArgumentException(
          "one of " + this + " and " + other + " is absolute and one is not");
    } else if (!absolute && names.isEmpty()) {
      return target;
    }
    List<String> from = normalize().names;
    List<String> to = target.normalize().names;
    int shared = 0;
    while (shared < Math.min(from.size(), to.size()) && from.get(shared).equals(to.get(shared))) {
      shared++;
    }
    if (from.lastIndexOf("..") >= shared) {
      throw new IllegalArgumentException(
          "there is no telling the way from " + this + " to " + other);
    }
    List<String> way = new ArrayList<>(Collections.nCopies(from.size() - shared, ".."));
    way.addAll(to.subList(shared, to.size()));
    return with(false, way);
  }

  @Override
  public URI toUri() {
    return Registry.uri(system, toAbsolutePath().toString());
  }

  @Override
  public Path toAbsolutePath() {
    return with(true, names);
  }

  @Override
  public Path toRealPath(LinkOption... options) throws IOException {
    stat();
    return toAbsolutePath().normalize();
  }

  @Override
  public WatchKey register(
      WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
    Objects.requireNonNull(watcher);
    throw new ProviderMismatchException("files on flash cannot be watched");
  }

  @Override
  public int compareTo(Path other) {
    return toString().compareTo(((FlashPath) other).toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FlashPath that
        && system.equals(that.system)
        && absolute == that.absolute
        && names.equals(that.names);
  }

  @Override
  public int hashCode() {
    return 2 * names.hashCode() + (absolute ? 1 : 0);
  }

  @Override
  public String toString() {
    return (absolute ? "/" : "") + String.join("/", names);
  }

  private List<String> elements() {
    return names.isEmpty() && !absolute ? EMPTY : names;
  }

  private FlashPath with(boolean fromRoot, List<String> newNames) {
    return new FlashPath(system, fromRoot, List.copyOf(newNames));
  }

  private static boolean isDots(String name) {
    return name.equals(".") || name.equals("..");
  }
}
