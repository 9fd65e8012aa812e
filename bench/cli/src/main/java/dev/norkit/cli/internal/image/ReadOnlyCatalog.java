package dev.norkit.cli.internal.image;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.util.List;

/** A flat list of files that only the program which wrote them knows how to change. */
interface ReadOnlyCatalog extends Catalog {
  @Override
  List<Item> all();

  @Override
  default Item find(String path) {
    List<Item> items = all();
    List<String> known = items.stream().map(Item::path).toList();
    int index = known.indexOf(path.replaceFirst("^/", ""));
    if (index < 0) {
      throw new InputException(Names.unknown("file", path, known));
    }
    return items.get(index);
  }

  @Override
  default List<Item> list(String path, boolean recursive) {
    return isDirectory(path) ? all() : List.of(find(path));
  }

  @Override
  default boolean isDirectory(String path) {
    return path.isEmpty() || path.equals("/");
  }

  @Override
  default void makeDirectory(String path) {
    throw refusal();
  }

  @Override
  default void write(String path, byte[] data) {
    throw refusal();
  }

  @Override
  default void delete(Item item) {
    throw refusal();
  }

  private static InputException refusal() {
    return new InputException("only a filesystem or a key-value store can be changed in an image");
  }
}
