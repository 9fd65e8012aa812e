package dev.norkit.cli.internal.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.InputException;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.SectorDevice;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeKind;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a volume holds, seen as files whatever its kind, so that each command is written once. */
interface Catalog {
  /**
   * A file, a directory or a key.
   *
   * @param path what the catalog knows it by
   * @param names the directories that lead to it, and last its own name
   */
  record Item(
      String path, List<String> names, boolean isDirectory, long size, Optional<Instant> modified) {
    static Item plain(String name, long size) {
      return new Item(name, List.of(name), false, size, Optional.empty());
    }
  }

  static Catalog mount(Flash flash, VolumeKind kind, boolean writable) {
    return switch (kind) {
      case FILESYSTEM ->
          new FileCatalog(writable ? FlashFs.mount(flash) : FlashFs.mountReadOnly(flash));
      case STORE -> new KeyCatalog(writable ? Store.mount(flash) : Store.mountReadOnly(flash));
      case SECTORS ->
          new DiskCatalog(writable ? SectorDevice.mount(flash) : SectorDevice.mountReadOnly(flash));
      case OBJECTS ->
          new ObjectCatalog(
              writable ? ObjectLog.mount(flash, kind) : ObjectLog.mountReadOnly(flash, kind));
    };
  }

  Volume volume();

  /** The item at a path. If there is none, the exception is fit to show. */
  Item find(String path);

  /** What a directory holds, each directory before its contents; or the one file at that path. */
  List<Item> list(String path, boolean recursive);

  default List<Item> all() {
    return list("", true);
  }

  /** Fills the start of {@code buffer} from within a file. */
  void read(Item file, long position, byte[] buffer, int length);

  boolean isDirectory(String path);

  void makeDirectory(String path);

  /** Makes or replaces a file, with the directories that lead to it. */
  void write(String path, byte[] data);

  default void setModified(String path, Instant time) {
    throw new InputException("only a filesystem keeps times; leave out --keep-times");
  }

  void delete(Item item);
}
