package dev.norkit.cli.internal.image;

import dev.norkit.fs.FileInfo;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.Volume;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files and directories of a filesystem. */
record FileCatalog(FlashFs fs) implements Catalog {
  @Override
  public Volume volume() {
    return fs.volume();
  }

  @Override
  public Item find(String path) {
    List<String> names = names(path);
    return item(names, fs.stat(join(names)));
  }

  @Override
  public List<Item> list(String path, boolean recursive) {
    Item top = find(path);
    if (!top.isDirectory()) {
      return List.of(top);
    }
    List<Item> items = new ArrayList<>();
    addChildren(top, recursive, items);
    return items;
  }

  private void addChildren(Item directory, boolean recursive, List<Item> items) {
    for (FileInfo info : fs.list(directory.path())) {
      Item child =
          item(Stream.concat(directory.names().stream(), Stream.of(info.name())).toList(), info);
      items.add(child);
      if (recursive && child.isDirectory()) {
        addChildren(child, true, items);
      }
    }
  }

  @Override
  public void read(Item file, long position, byte[] buffer, int length) {
    try (FlashFile open = fs.open(file.path())) {
      open.seek(position);
      open.read(buffer, 0, length);
    }
  }

  @Override
  public boolean isDirectory(String path) {
    return fs.exists(join(names(path))) && find(path).isDirectory();
  }

  @Override
  public void makeDirectory(String path) {
    fs.mkdirs(join(names(path)));
  }

  @Override
  public void write(String path, byte[] data) {
    List<String> names = names(path);
    String parent = join(names.subList(0, Math.max(names.size() - 1, 0)));
    if (!fs.exists(parent)) {
      fs.mkdirs(parent);
    }
    fs.writeFile(join(names), data);
  }

  @Override
  public void setModified(String path, Instant time) {
    fs.setModified(join(names(path)), time);
  }

  @Override
  public void delete(Item item) {
    fs.delete(item.path());
  }

  private static Item item(List<String> names, FileInfo info) {
    return new Item(join(names), names, info.isDirectory(), info.size(), info.modified());
  }

  /** Shells complete paths with {@code ./} in front, which the filesystem does not know. */
  private static List<String> names(String path) {
    return Stream.of(path.split("/")).filter(name -> !name.isEmpty() && !name.equals(".")).toList();
  }

  private static String join(List<String> names) {
    return "/" + String.join("/", names);
  }
}
