package dev.norkit.fs.nio;

import dev.norkit.fs.FileInfo;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;

/** What a directory held when the stream was opened, sorted by name. */
final class Listing implements DirectoryStream<Path> {
  private final FlashPath directory;
  private final List<FileInfo> entries;
  private final Filter<? super Path> filter;
  private volatile boolean closed;
  private boolean iterated;

  private Listing(FlashPath directory, List<FileInfo> entries, Filter<? super Path> filter) {
    this.directory = directory;
    this.entries = entries;
    this.filter = filter;
  }

  static Listing open(FlashPath directory, Filter<? super Path> filter) throws IOException {
    FlashFileSystem system = directory.getFileSystem();
    return system.call(
        directory,
        fs -> {
          if (!directory.stat().isDirectory()) {
            throw new NotDirectoryException(directory.toString());
          }
          Listing listing = new Listing(directory, fs.list(directory.locate(fs)), filter);
          system.track(listing);
          return listing;
        });
  }

  @Override
  public synchronized Iterator<Path> iterator() {
    if (closed || iterated) {
      throw new IllegalStateException("a directory stream gives one iterator, while it is open");
    }
    iterated = true;
    return entries.stream()
        .takeWhile(entry -> !closed)
        .map(entry -> directory.resolve(entry.name()))
        .filter(this::accepts)
        .iterator();
  }

  @Override
  public void close() {
    closed = true;
    directory.getFileSystem().forget(this);
  }

  private boolean accepts(Path path) {
    try {
      return filter.accept(path);
    } catch (IOException e) {
      throw new DirectoryIteratorException(e);
    }
  }
}
