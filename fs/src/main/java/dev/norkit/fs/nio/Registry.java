package dev.norkit.fs.nio;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;

/**
 * The open filesystems, by the name that stands in their URIs: {@code norkit:NAME!/PATH}, where the
 * name is that of an image, such as {@code file:///chip.bin}.
 */
final class Registry {
  static final String SCHEME = "norkit";

  private static final String ROOT = "!/";

  /** Weak, since a live filesystem is dropped rather than closed when its power is cut. */
  private static final Map<FlashFileSystem, String> OPEN = new WeakHashMap<>();

  private Registry() {}

  static synchronized void add(FlashFileSystem system) {
    OPEN.put(system, system.toString());
  }

  static synchronized void remove(FlashFileSystem system) {
    OPEN.remove(system);
  }

  /** The filesystem of that name; of several on one image, the one that can write. */
  static Optional<FlashFileSystem> find(String name) {
    return named(name).stream().min(Comparator.comparing(FlashFileSystem::isReadOnly));
  }

  private static synchronized List<FlashFileSystem> named(String name) {
    return OPEN.entrySet().stream()
        .filter(entry -> entry.getValue().equals(name))
        .map(Map.Entry::getKey)
        .toList();
  }

  static URI uri(FlashFileSystem system, String absolutePath) {
    String path = URLEncoder.encode(absolutePath, UTF_8).replace("+", "%20").replace("%2F", "/");
    return URI.create(SCHEME + ":" + system + "!" + path);
  }

  /** The part of a URI that names the filesystem, as it was written. */
  static String nameIn(URI uri) {
    if (!SCHEME.equalsIgnoreCase(uri.getScheme())) {
      throw new IllegalArgumentException(uri + " is not of the form norkit:file:///image");
    }
    String rest = uri.getRawSchemeSpecificPart();
    // A directory's name may end in "!", so not each "!/" ends the name.
    for (int end = rest.indexOf(ROOT); end >= 0; end = rest.indexOf(ROOT, end + 1)) {
      String name = rest.substring(0, end);
      if (!name.startsWith("file:") || !Files.isDirectory(fileOf(name + "!"))) {
        return name;
      }
    }
    return rest;
  }

  static String pathIn(URI uri) {
    String rest = uri.getRawSchemeSpecificPart().substring(nameIn(uri).length());
    return rest.isEmpty() ? "/" : URI.create("file://" + rest.substring(1)).getPath();
  }

  static Path fileOf(String name) {
    URI uri = URI.create(name);
    if (!"file".equalsIgnoreCase(uri.getScheme())) {
      throw new IllegalArgumentException(
          "an image's URI is norkit: and a file: URI, not norkit:" + name);
    }
    return Path.of(uri);
  }

  /** The same for all paths to the file, and with no "!/" that could be taken for its end. */
  static String nameOf(Path file) {
    Path real;
    try {
      real =
          Files.exists(file)
              ? file.toRealPath()
              : file.toAbsolutePath().resolveSibling("").toRealPath().resolve(file.getFileName());
    } catch (IOException e) {
      real = file.toAbsolutePath();
    }
    return real.toUri().toString().replace("!", "%21");
  }
}
