package dev.norkit.cli.internal.image;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Errors;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.cli.internal.image.Catalog.Item;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.StorageException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "extract", description = "Save all that can be read from an image in a directory.")
public final class ExtractCommand implements Callable<Integer> {
  @ParentCommand Root norkit;
  @Mixin ImageOptions image;

  @Parameters(
      index = "1",
      paramLabel = "DIR",
      description = "It is made if missing; nothing in it is overwritten.")
  Path directory;

  /** Only these are written into, so that no link or odd name can lead elsewhere. */
  private final Set<List<String>> readyDirectories = new HashSet<>(Set.of(List.of()));

  private int saved;
  private int damaged;
  private int failed;

  @Override
  public Integer call() throws IOException {
    ImageOptions.Opened opened = image.salvage(norkit, ExtractCommand::requireIndex);
    List<Item> items = opened.catalog().all();
    HostNames names = new HostNames(directory, items);
    refuseToOverwrite(items, names);
    if (!Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    for (Item item : items) {
      try {
        save(opened.catalog(), item, names);
      } catch (IOException e) {
        failed++;
        norkit.println("not saved: " + item.path() + ": " + Errors.describe(e));
      }
    }
    for (Item item : items) {
      // Last, since filling a directory changes its time.
      if (readyDirectories.contains(item.names()) && item.modified().isPresent()) {
        Files.setLastModifiedTime(names.of(item), FileTime.from(item.modified().get()));
      }
    }
    norkit.println(
        Table.count(saved, "file")
            + " saved in "
            + directory
            + (damaged > 0 ? ", " + damaged + " more in part" : "")
            + (failed > 0 ? ", " + failed + " not saved" : ""));
    if (failed > 0) {
      return Exit.BAD_INPUT;
    }
    return damaged == 0 && opened.whole() ? Exit.OK : Exit.FINDING;
  }

  /** Data that a damaged index no longer leads to may yet be found, once the loss is accepted. */
  private static void requireIndex(Catalog catalog) {
    catalog.all();
    for (Check.Damage damage : catalog.volume().check().damage()) {
      if (damage.owner() == null && !catalog.volume().damageAtMount().contains(damage)) {
        throw new StorageException.Damaged(damage);
      }
    }
  }

  private void refuseToOverwrite(List<Item> items, HostNames names) throws IOException {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new NotDirectoryException(directory.toString());
    }
    for (Item item : items) {
      Path path = names.of(item);
      if (Files.exists(path, NOFOLLOW_LINKS)
          && !(item.isDirectory() && Files.isDirectory(path, NOFOLLOW_LINKS))) {
        throw new InputException(
            path + ": already exists, and extract overwrites nothing; name another directory");
      }
    }
  }

  private void save(Catalog catalog, Item item, HostNames names) throws IOException {
    int last = item.names().size() - 1;
    Path path = names.of(item);
    if (!readyDirectories.contains(item.names().subList(0, last))) {
      throw new IOException("its directory could not be made");
    }
    if (item.isDirectory()) {
      if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
        Files.createDirectory(path);
      }
      readyDirectories.add(item.names());
      return;
    }
    Salvage contents = new Salvage(catalog, item);
    if (contents.isWhole()) {
      write(contents, item, path);
      saved++;
      if (!String.valueOf(path.getFileName()).equals(item.names().get(last))) {
        norkit.println("renamed: " + item.path() + " is saved as " + path);
      }
    } else {
      Path partial = names.unused(path, ".damaged");
      write(contents, item, partial);
      damaged++;
      norkit.println(
          "damaged: "
              + item.path()
              + ": "
              + contents.describeLoss()
              + ", and are zeros in "
              + partial);
    }
  }

  /** Runs of zeros stay holes, as a small volume can hold a sparse file of 2 GiB. */
  private static void write(Salvage contents, Item item, Path path) throws IOException {
    FileChannel channel = FileChannel.open(path, CREATE_NEW, WRITE);
    try (channel) {
      contents.copyTo(
          (position, data, length) -> {
            ByteBuffer piece = ByteBuffer.wrap(data, 0, isZero(data, length) ? 0 : length);
            while (piece.hasRemaining()) {
              channel.write(piece, position + piece.position());
            }
          });
      if (channel.size() < item.size()) {
        channel.write(ByteBuffer.allocate(1), item.size() - 1);
      }
    } catch (IOException e) {
      Files.delete(path);
      throw e;
    }
    if (item.modified().isPresent()) {
      Files.setLastModifiedTime(path, FileTime.from(item.modified().get()));
    }
  }

  private static boolean isZero(byte[] data, int length) {
    int at = 0;
    while (at < length && data[at] == 0) {
      at++;
    }
    return at == length;
  }
}
