package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.cli.internal.image.Catalog.Item;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Gives each item of a volume a path of its own under a host directory. A name that the host would
 * take for anything but one plain name is percent-encoded, so no path leads outside.
 */
final class HostNames {
  /** Leaves room for a suffix within the 255 bytes that hosts allow. */
  private static final int MAX_MADE_UP_LENGTH = 230;

  private final Map<List<String>, Path> paths = new HashMap<>();
  private final Set<Path> taken = new HashSet<>();

  /** {@code items} has each directory before its contents. */
  HostNames(Path directory, List<Item> items) {
    paths.put(List.of(), directory);
    for (Item item : items) {
      Path parent = of(item.names().subList(0, item.names().size() - 1));
      String name = item.names().get(item.names().size() - 1);
      Path path = parent.resolve(isPlain(name) ? name : shorten(encode(name)));
      paths.put(item.names(), taken.add(path) ? path : unused(path, ""));
    }
  }

  Path of(Item item) {
    return of(item.names());
  }

  /** A path beside {@code path} that ends in {@code suffix}, and that nothing else has. */
  Path unused(Path path, String suffix) {
    String name = String.valueOf(path.getFileName());
    String stem = name.getBytes(UTF_8).length > MAX_MADE_UP_LENGTH ? shorten(encode(name)) : name;
    Path other = path.resolveSibling(stem + suffix);
    for (int n = 2; Files.exists(other, LinkOption.NOFOLLOW_LINKS) || !taken.add(other); n++) {
      other = path.resolveSibling(stem + "~" + n + suffix);
    }
    return other;
  }

  private static boolean isPlain(String name) {
    try {
      Path path = Path.of(name);
      return !List.of("", ".", "..").contains(name)
          && name.equals(String.valueOf(path.getFileName()));
    } catch (InvalidPathException e) {
      return false;
    }
  }

  private Path of(List<String> names) {
    return Objects.requireNonNull(paths.get(names));
  }

  private static String encode(String name) {
    String encoded = URLEncoder.encode(name, UTF_8).replace("+", "%20").replace("*", "%2A");
    return encoded.isEmpty() ? "%" : encoded.replaceFirst("^\\.", "%2E");
  }

  private static String shorten(String ascii) {
    return ascii.substring(0, Math.min(ascii.length(), MAX_MADE_UP_LENGTH));
  }
}
