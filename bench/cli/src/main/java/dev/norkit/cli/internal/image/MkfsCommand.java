package dev.norkit.cli.internal.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "mkfs", description = "Format a volume in a whole-chip image, and fill it.")
public final class MkfsCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Parameters(paramLabel = "IMAGE", description = "A missing one starts blank.")
  Path file;

  @Mixin ChipOptions chip;

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "Where the volume starts in the chip (default 0).")
  long offset;

  @Option(
      names = "--size",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "The volume's size (default: the rest of the chip).")
  @Nullable Long size;

  @Option(names = "--from", paramLabel = "DIR", description = "A directory to copy in.")
  @Nullable Path from;

  @Option(names = "--store", description = "Make a key-value store, not a filesystem.")
  boolean store;

  @Option(names = "--force", description = "Format even if the range holds data.")
  boolean force;

  @Option(names = "--swap-bytes", description = "The file has the bytes of each word swapped.")
  boolean swapBytes;

  @Override
  public Integer call() throws IOException {
    Geometry whole = chip.geometry();
    Geometry blocks = slice(whole);
    HostTree tree = from == null ? null : new HostTree(from, file, blocks.sizeBytes());
    try (LockedFile locked = norkit.lock(file)) {
      Image image = load(whole.sizeBytes());
      refuseToLoseData(image, blocks);
      Catalog catalog = format(image.flash((int) offset, blocks));
      if (tree != null) {
        tree.copyInto(catalog);
      }
      String summary = summary(catalog, blocks);
      if (swapBytes) {
        image.swapBytes();
      }
      locked.replace(out -> image.write(out, image.format()));
      norkit.println(summary);
    }
    return Exit.OK;
  }

  private Geometry slice(Geometry whole) {
    long length = size == null ? whole.sizeBytes() - offset : size;
    if (length <= 0 || length > whole.sizeBytes() - offset) {
      throw new InputException(
          String.format(
              "--offset and --size must give a range within the chip, which ends at 0x%X",
              whole.sizeBytes()));
    }
    try {
      return whole.slice((int) offset, (int) length);
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  private Image load(int chipBytes) throws IOException {
    if (Files.notExists(file) || Files.size(file) == 0) {
      return Image.blank(
          chipBytes, chip.base, ImageFormat.byExtension(file).orElse(ImageFormat.RAW));
    }
    Image image = Image.read(file, chipBytes, chip.base);
    image.warnings().forEach(norkit::note);
    if (image.format() == ImageFormat.RAW && image.givenBytes() < chipBytes) {
      norkit.note(file + " is shorter than the chip; the rest counts as FF");
    }
    if (swapBytes) {
      image.swapBytes();
    }
    return image;
  }

  private void refuseToLoseData(Image image, Geometry blocks) {
    if (force) {
      return;
    }
    if (Dump.looksSwapped(image)) {
      throw new InputException(
          file
              + ": has a volume in the other byte order; "
              + (swapBytes ? "leave out" : "add")
              + " --swap-bytes, or use --force");
    }
    byte[] bytes = image.bytes();
    IntStream.range((int) offset, (int) offset + blocks.sizeBytes())
        .filter(at -> bytes[at] != (byte) 0xFF)
        .findFirst()
        .ifPresent(
            at -> {
              throw new InputException(
                  String.format(
                      "%s: holds data at 0x%X, within the new volume; --force formats over it",
                      file, at));
            });
  }

  private Catalog format(Flash flash) {
    try {
      if (isUnwornVolume(flash)) {
        IntStream.range(0, flash.geometry().blockCount()).forEach(flash::erase);
      }
      return store ? new KeyCatalog(Store.format(flash)) : new FileCatalog(FlashFs.format(flash));
    } catch (IllegalArgumentException tooSmall) {
      throw new InputException(String.valueOf(tooSmall.getMessage()));
    }
  }

  /**
   * Formatting carries erase counts over, as it should for a device's dump. An image that was only
   * ever built has none worth keeping, and starting afresh lets a rebuild give the same bytes.
   */
  private static boolean isUnwornVolume(Flash flash) {
    return Stream.of(VolumeKind.values()).anyMatch(kind -> isUnwornVolume(flash, kind));
  }

  private static boolean isUnwornVolume(Flash flash, VolumeKind kind) {
    try {
      VolumeStats stats = ObjectLog.mountReadOnly(flash, kind).stats();
      return stats.retiredBlocks().isEmpty() && Collections.max(stats.eraseCounts()) <= 1;
    } catch (StorageException notOfThisKind) {
      return false;
    }
  }

  private String summary(Catalog catalog, Geometry blocks) {
    long files = catalog.all().stream().filter(item -> !item.isDirectory()).count();
    return String.format(
        "%s: %s of %s at 0x%X with %s; %s free",
        file,
        store ? "store" : "filesystem",
        Sizes.format(blocks.sizeBytes()),
        offset,
        Table.count(files, store ? "key" : "file"),
        Sizes.approximate(catalog.volume().freeBytes()));
  }
}
