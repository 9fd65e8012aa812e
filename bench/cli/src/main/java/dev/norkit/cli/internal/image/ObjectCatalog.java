package dev.norkit.cli.internal.image;

import dev.norkit.ftl.ObjectLog;
import java.util.Arrays;
import java.util.List;

/** A bare object log: each object is a read-only file, named by its number. */
record ObjectCatalog(ObjectLog volume) implements ReadOnlyCatalog {
  @Override
  public List<Item> all() {
    return Arrays.stream(volume.ids())
        .sorted()
        .mapToObj(id -> Item.plain(String.valueOf(id), volume.size(id)))
        .toList();
  }

  @Override
  public void read(Item file, long position, byte[] buffer, int length) {
    volume.read(Integer.parseInt(file.path()), (int) position, buffer, 0, length);
  }
}
