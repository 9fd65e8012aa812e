package dev.norkit.fs.nio;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.text.Sizes;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** Picks the volume of an image that the options mean, and mounts or makes it. */
final class ImageVolume {
  private final Path file;
  private final Image image;
  private final ImageOptions options;
  private final List<VolumeInfo> volumes;

  ImageVolume(Path file, Image image, ImageOptions options) {
    this.file = file;
    this.image = image;
    this.options = options;
    this.volumes = VolumeInfo.find(image.bytes());
  }

  /** Whether the options ask for a volume that is not there yet. */
  boolean isNew() {
    return options.create() && candidates().isEmpty();
  }

  FlashFs format() throws IOException {
    int start = options.offset().orElse(0);
    Geometry blocks = options.blocksToCreate();
    Flash flash = image.flash(start, blocks, options.partToCreate());
    image.leaveOutErased(start, blocks.sizeBytes(), options.partToCreate());
    byte[] bytes = image.bytes();
    for (int at = start; at < start + blocks.sizeBytes(); at++) {
      if (bytes[at] != (byte) 0xFF) {
        throw refuse(String.format("holds other data at 0x%X, where the new volume would go", at));
      }
    }
    return options.times() ? FlashFs.formatWithTimes(flash) : FlashFs.format(flash);
  }

  FlashFs mount(boolean readOnly) throws IOException {
    List<VolumeInfo> candidates = candidates();
    if (candidates.size() != 1) {
      throw refuse(whyNotOne());
    }
    VolumeInfo volume = candidates.get(0);
    int size = options.size().orElse(volume.geometry().sizeBytes());
    if (options.part().isEmpty() && size != volume.geometry().sizeBytes()) {
      throw refuse(
          "its volume has "
              + Sizes.format(volume.geometry().sizeBytes())
              + ", not "
              + Sizes.format(size));
    }
    // Mounting with the given part's blocks makes a mismatch an error that shows both.
    FlashPart part = options.part().orElse(null);
    Flash flash =
        part == null
            ? image.flash(volume.offset(), volume.geometry())
            : image.flash(volume.offset(), blocksOf(part, volume.offset(), size), part);
    return readOnly ? FlashFs.mountReadOnly(flash) : FlashFs.mount(flash);
  }

  private Geometry blocksOf(FlashPart part, int offset, int size) throws FileSystemException {
    try {
      return part.geometry().slice(offset, size);
    } catch (IllegalArgumentException e) {
      throw refuse("its volume does not suit the " + part.name() + ": " + e.getMessage());
    }
  }

  private List<VolumeInfo> candidates() {
    return volumes.stream()
        .filter(volume -> volume.kind() == VolumeKind.FILESYSTEM)
        .filter(volume -> volume.offset() == options.offset().orElse(volume.offset()))
        .toList();
  }

  private String whyNotOne() {
    StringJoiner found = new StringJoiner(", ");
    volumes.forEach(
        volume ->
            found.add(
                String.format(
                    "%s at 0x%X", volume.kind().name().toLowerCase(Locale.ROOT), volume.offset())));
    if (volumes.isEmpty()) {
      return "holds no norkit volume; the keys \"create\" and \"part\" make one";
    }
    return candidates().isEmpty()
        ? "has no filesystem there, only: " + found
        : "has several filesystems, so give the \"offset\" of one: " + found;
  }

  private FileSystemException refuse(String reason) {
    return new FileSystemException(file.toString(), null, reason);
  }
}
