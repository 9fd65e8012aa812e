package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "put", description = "Add or replace a file or key in an image.")
public final class PutCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(index = "1", paramLabel = "FILE", description = "What to store; - is standard input.")
  Path source;

  @Parameters(
      index = "2",
      paramLabel = "PATH",
      description = "Its path or key in the volume, or a directory to put it in.")
  String path;

  @Option(names = "--keep-times", description = "Store the time at which FILE was last changed.")
  boolean keepTimes;

  @Override
  public Integer call() throws IOException {
    HostTree.requireDecoded(path);
    if (keepTimes && isStandardInput()) {
      throw new InputException("standard input has no time to keep; leave out --keep-times");
    }
    Instant time = keepTimes ? Files.getLastModifiedTime(source).toInstant() : null;
    // Reading comes before the lock, so that a slow pipe holds up no other writer.
    byte[] data = read();
    image.edit(
        norkit,
        catalog -> {
          String target = target(catalog);
          try {
            catalog.write(target, data);
            if (time != null) {
              catalog.setModified(target, time);
            }
          } catch (StorageException.Full e) {
            throw new Finding(target + " does not fit in " + image.file + ": " + e.getMessage());
          }
        });
    return Exit.OK;
  }

  private String target(Catalog catalog) {
    if (!path.endsWith("/") && !catalog.isDirectory(path)) {
      return path;
    }
    if (isStandardInput()) {
      throw new InputException(path + ": is a directory; standard input needs a file's name");
    }
    return path.replaceFirst("/?$", "/") + source.getFileName();
  }

  private byte[] read() throws IOException {
    if (isStandardInput()) {
      return read(norkit.in());
    } else if (Files.isDirectory(source)) {
      throw new InputException(source + ": is a directory; mkfs --from takes a whole tree");
    } else if (Files.size(source) > Geometry.MAX_SIZE_BYTES) {
      throw tooLarge();
    } else if (Files.isRegularFile(source)) {
      return Files.readAllBytes(source);
    }
    try (InputStream pipe = Files.newInputStream(source)) {
      return read(pipe);
    }
  }

  private byte[] read(InputStream in) throws IOException {
    byte[] data = in.readNBytes(Geometry.MAX_SIZE_BYTES);
    if (in.read() >= 0) {
      throw tooLarge();
    }
    return data;
  }

  private boolean isStandardInput() {
    return source.toString().equals("-");
  }

  private Finding tooLarge() {
    return new Finding(source + " does not fit: no volume is larger than 256 MiB");
  }
}
