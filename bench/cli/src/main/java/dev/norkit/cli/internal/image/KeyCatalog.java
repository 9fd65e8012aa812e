package dev.norkit.cli.internal.image;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import java.util.List;

/** The keys of a store, each as a file. A slash in a key is a character like any other. */
record KeyCatalog(Store store) implements Catalog {
  @Override
  public Volume volume() {
    return store.volume();
  }

  @Override
  public Item find(String key) {
    int size = store.size(key);
    if (size < 0) {
      throw new InputException(Names.unknown("key", key, store.keys()));
    }
    return Item.plain(key, size);
  }

  @Override
  public List<Item> list(String key, boolean recursive) {
    boolean everything = key.isEmpty() || (key.equals("/") && store.size(key) < 0);
    return everything ? store.keys().stream().map(this::find).toList() : List.of(find(key));
  }

  @Override
  public void read(Item file, long position, byte[] buffer, int length) {
    store.read(file.path(), (int) position, buffer, 0, length);
  }

  @Override
  public boolean isDirectory(String path) {
    return false;
  }

  @Override
  public void makeDirectory(String path) {}

  @Override
  public void write(String key, byte[] data) {
    try {
      store.put(key, data);
    } catch (IllegalArgumentException e) {
      throw new InputException(Names.quote(key) + ": " + e.getMessage());
    }
  }

  @Override
  public void delete(Item item) {
    store.delete(item.path());
  }
}
