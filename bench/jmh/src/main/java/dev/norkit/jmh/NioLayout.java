package dev.norkit.jmh;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.norkit.chip.Flash;
import dev.norkit.wear.layout.Layout;
import dev.norkit.wear.layout.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs a scenario's file operations in a directory, and leaves the flash alone. */
final class NioLayout implements Layout, Storage {
  private static final int PIECE_BYTES = 4096;

  private final Path directory;
  private final Map<String, FileChannel> open = new HashMap<>();

  NioLayout(Path directory) {
    this.directory = directory;
  }

  private interface Io {
    void run() throws IOException;
  }

  private static void unchecked(Io work) {
    try {
      work.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public String name() {
    return "nio";
  }

  @Override
  public void format(Flash flash, Map<String, Integer> files) {}

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return this;
  }

  @Override
  public byte @Nullable [] read(String path) {
    try {
      Path file = directory.resolve(path);
      return Files.exists(file) ? Files.readAllBytes(file) : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void write(String path, byte[] data) {
    unchecked(() -> Files.write(directory.resolve(path), data));
  }

  @Override
  public void delete(String path) {
    unchecked(
        () -> {
          FileChannel channel = open.remove(path);
          if (channel != null) {
            channel.close();
          }
          Files.deleteIfExists(directory.resolve(path));
        });
  }

  @Override
  public void append(String path, byte[] data) {
    unchecked(() -> writeAt(path, channel(path).size(), data));
  }

  @Override
  public void overwrite(String path, int offset, byte[] data) {
    unchecked(() -> writeAt(path, offset, data));
  }

  @Override
  public void replace(String path, byte[] data) {
    unchecked(
        () -> {
          Path incoming = directory.resolve(path + ".new");
          try (OutputStream out = Files.newOutputStream(incoming)) {
            for (int at = 0; at < data.length; at += PIECE_BYTES) {
              out.write(data, at, Math.min(PIECE_BYTES, data.length - at));
            }
          }
          Files.move(incoming, directory.resolve(path), REPLACE_EXISTING);
        });
  }

  private void writeAt(String path, long offset, byte[] data) throws IOException {
    FileChannel channel = channel(path);
    channel.write(ByteBuffer.wrap(data), offset);
    channel.force(false);
  }

  private FileChannel channel(String path) throws IOException {
    FileChannel channel = open.get(path);
    if (channel == null) {
      channel = FileChannel.open(directory.resolve(path), CREATE, WRITE);
      open.put(path, channel);
    }
    return channel;
  }
}
