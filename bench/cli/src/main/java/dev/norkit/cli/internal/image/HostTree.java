package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.Checksum;

/**
 * A host directory on its way into a volume. Names and contents are taken in sorted order, so the
 * same tree gives the same bytes on any host. Links are followed.
 */
final class HostTree {
  /** Less than any name takes on flash. It bounds the walk of a tree that cannot fit. */
  private static final int MIN_ENTRY_BYTES = 8;

  private final Path root;
  private final SortedMap<String, Path> entries = new TreeMap<>();
  private long totalBytes;

  /** Leaves out {@code image}, so that a second run does not pack the first one's result. */
  HostTree(Path root, Path image, int volumeBytes) throws IOException {
    this.root = root;
    if (Files.exists(root) && !Files.isDirectory(root)) {
      throw new NotDirectoryException(root.toString());
    }
    try (Stream<Path> walk = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
      for (Iterator<Path> paths = walk.skip(1).iterator(); paths.hasNext(); ) {
        add(paths.next(), image);
        if (totalBytes + (long) MIN_ENTRY_BYTES * entries.size() > volumeBytes) {
          throw new Finding(
              root + " does not fit: it holds more than the volume's " + Sizes.format(volumeBytes));
        }
      }
    }
  }

  /** Refuses a name in which Java met bytes that the locale has no characters for. */
  static void requireDecoded(String name) {
    if (name.indexOf('\uFFFD') >= 0) {
      throw new InputException(
          name + ": the name is not in this locale's encoding; use UTF-8, with LC_ALL=C.UTF-8");
    }
  }

  /** Adds all that {@link #copyInto} would store to a checksum. */
  void addTo(Checksum sum, boolean keepTimes) throws IOException {
    for (Map.Entry<String, Path> entry : entries.entrySet()) {
      Path path = entry.getValue();
      byte[] data = Files.isDirectory(path) ? null : Files.readAllBytes(path);
      long time = keepTimes ? Files.getLastModifiedTime(path).toMillis() : 0;
      int size = data == null ? -1 : data.length;
      sum.update((entry.getKey() + "\0" + size + " " + time + "\0").getBytes(UTF_8));
      if (data != null) {
        sum.update(data);
      }
    }
  }

  void copyInto(Catalog catalog, boolean keepTimes) throws IOException {
    for (Map.Entry<String, Path> entry : entries.entrySet()) {
      try {
        if (Files.isDirectory(entry.getValue())) {
          catalog.makeDirectory(entry.getKey());
        } else {
          catalog.write(entry.getKey(), Files.readAllBytes(entry.getValue()));
        }
        if (keepTimes) {
          catalog.setModified(
              entry.getKey(), Files.getLastModifiedTime(entry.getValue()).toInstant());
        }
      } catch (StorageException.Full e) {
        throw new Finding(
            String.format(
                "%s does not fit: the volume is full at %s%nThe tree has %s, and the volume holds"
                    + " about %s, less for small files.",
                root,
                entry.getKey(),
                Sizes.approximate(totalBytes),
                Sizes.approximate(catalog.volume().capacityBytes())));
      }
    }
  }

  private void add(Path path, Path image) throws IOException {
    if (Files.isRegularFile(path)) {
      if (Files.exists(image) && Files.isSameFile(path, image)) {
        return;
      }
      totalBytes += Files.size(path);
    } else if (!Files.isDirectory(path)) {
      throw new InputException(
          path + ": is a broken link, pipe or device; a volume holds files and directories");
    }
    StringJoiner name = new StringJoiner("/");
    root.relativize(path).forEach(part -> name.add(part.toString()));
    requireDecoded(name.toString());
    entries.put(name.toString(), path);
  }
}
