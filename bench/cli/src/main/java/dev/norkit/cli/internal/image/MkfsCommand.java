package dev.norkit.cli.internal.image;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.cli.internal.image.Placement.Range;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.ftl.VolumeStats;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "mkfs", description = "Format a volume in an image, and fill it.")
public final class MkfsCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Parameters(paramLabel = "IMAGE", description = "A missing one starts blank.")
  Path file;

  @Mixin ChipOptions chip;

  @Mixin Placement placement;

  @Option(
      names = "--partition-only",
      description = "IMAGE holds just the volume, to be flashed at its offset, not the whole chip.")
  boolean partitionOnly;

  @Option(names = "--from", paramLabel = "DIR", description = "A directory to copy in.")
  @Nullable Path from;

  @Option(names = "--keep-times", description = "Store when each file was last changed.")
  boolean keepTimes;

  @Option(names = "--store", description = "Make a key-value store, not a filesystem.")
  boolean store;

  @Option(
      names = "--format",
      paramLabel = "N",
      description = "The format: 2, or 1 for firmware that knows no other (parallel NOR only).")
  @Nullable Integer formatVersion;

  @Option(names = "--force", description = "Format even if the range holds data.")
  boolean force;

  @Option(names = "--swap-bytes", description = "The file has the bytes of each word swapped.")
  boolean swapBytes;

  @Override
  public Integer call() throws IOException {
    if (keepTimes && (store || from == null)) {
      throw new InputException("--keep-times is for the files that --from copies to a filesystem");
    }
    FlashPart part = chip.part();
    Range range = placement.on(part.geometry(), norkit);
    Geometry blocks = range.blocks();
    int start = partitionOnly ? 0 : range.offset();
    HostTree tree = from == null ? null : new HostTree(from, file, blocks.sizeBytes());
    VolumeOptions options = options(tree);
    try (LockedFile locked = norkit.lock(file)) {
      Image image = load(part, range);
      refuseToLoseData(image, start, blocks);
      image.leaveOutErased(start, blocks.sizeBytes(), part);
      Flash flash = image.flash(start, blocks, part);
      Catalog catalog = format(flash, options);
      if (tree != null) {
        tree.copyInto(catalog, keepTimes);
      }
      String summary = summary(catalog, range);
      Dump.seal(flash, store ? VolumeKind.STORE : VolumeKind.FILESYSTEM);
      if (swapBytes) {
        image.swapBytes();
      }
      locked.replace(out -> image.write(out, image.format()));
      norkit.println(summary);
      if (image.format() == ImageFormat.RAW && !part.rewritable()) {
        norkit.note(
            "on the "
                + part.name()
                + ", programming the FF of a raw image uses up the free space; a .hex image leaves it out");
      }
    }
    return Exit.OK;
  }

  /**
   * The volume's id comes from its contents. So a build can be repeated, and yet the blocks of two
   * different images never pass for one volume.
   */
  private VolumeOptions options(@Nullable HostTree tree) throws IOException {
    CRC32 contents = new CRC32();
    contents.update(store ? 1 : 0);
    if (tree != null) {
      tree.addTo(contents, keepTimes);
    }
    VolumeOptions options = VolumeOptions.DEFAULT.withVolumeId((int) contents.getValue());
    return formatVersion == null ? options : options.withFormatVersion(formatVersion);
  }

  private Image load(FlashPart part, Range range) throws IOException {
    int sizeBytes = (partitionOnly ? range.blocks() : part.geometry()).sizeBytes();
    long base = chip.base + (partitionOnly ? range.offset() : 0);
    if (Files.notExists(file) || Files.size(file) == 0) {
      Image blank =
          Image.blank(sizeBytes, base, ImageFormat.byExtension(file).orElse(ImageFormat.RAW));
      blank.leaveOutErased(0, sizeBytes, part);
      return blank;
    }
    boolean raw = ImageFormat.byContent(file) == ImageFormat.RAW;
    if (partitionOnly && raw && Files.size(file) > sizeBytes) {
      throw new InputException(
          file + ": is larger than the partition; delete it, or leave out --partition-only");
    }
    Image image = Image.read(file, sizeBytes, base);
    image.warnings().forEach(norkit::note);
    if (raw && !partitionOnly && image.givenBytes() < sizeBytes) {
      norkit.note(file + " is shorter than the chip; the rest counts as FF");
    }
    if (swapBytes) {
      image.swapBytes();
    }
    return image;
  }

  private void refuseToLoseData(Image image, int start, Geometry blocks) {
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
    IntStream.range(start, start + blocks.sizeBytes())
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

  private Catalog format(Flash flash, VolumeOptions options) {
    try {
      if (isUnwornVolume(flash)) {
        IntStream.range(0, flash.geometry().blockCount()).forEach(flash::erase);
      }
      return store
          ? new KeyCatalog(Store.format(flash, options))
          : new FileCatalog(FlashFs.format(flash, options));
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

  private String summary(Catalog catalog, Range range) {
    long files = catalog.all().stream().filter(item -> !item.isDirectory()).count();
    return String.format(
        "%s: %s of %s %s 0x%X with %s; %s free",
        file,
        store ? "store" : "filesystem",
        Sizes.format(range.blocks().sizeBytes()),
        partitionOnly ? "for" : "at",
        range.offset(),
        Table.count(files, store ? "key" : "file"),
        Sizes.approximate(catalog.volume().freeBytes()));
  }
}
