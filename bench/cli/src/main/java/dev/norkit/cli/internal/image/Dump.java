package dev.norkit.cli.internal.image;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.norkit.chip.Flash;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.text.Sizes;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import dev.norkit.ftl.VolumeKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An image file in memory, in the chip's byte order, and the volumes in it: one or more. */
final class Dump {
  private static final int MAX_LISTED = 8;

  private final Path file;
  private final boolean swapped;
  private final Image image;
  private final int sizeBytes;
  private final List<VolumeInfo> volumes;

  Dump(Path file, boolean swapped) throws IOException {
    this.file = file;
    this.swapped = swapped;
    this.image = Image.read(file);
    if (swapped) {
      image.swapBytes();
    }
    this.sizeBytes = image.bytes().length;
    this.volumes = VolumeInfo.find(image.bytes());
    if (volumes.isEmpty()) {
      throw new InputException(file + ": " + whyNoVolume());
    }
  }

  static String kindName(VolumeKind kind) {
    return switch (kind) {
      case FILESYSTEM -> "filesystem";
      case STORE -> "store";
      case SECTORS -> "sector device";
      case OBJECTS -> "object log";
    };
  }

  List<VolumeInfo> volumes() {
    return volumes;
  }

  List<String> warnings() {
    return image.warnings();
  }

  /** Where a volume starts, as the file counts: a byte of a raw file, or a record's address. */
  long address(VolumeInfo volume) {
    return image.base() + volume.offset();
  }

  /** The volume that starts at an offset in the chip, or at a record's address. */
  VolumeInfo at(long offset) {
    return volumes.stream()
        .filter(volume -> volume.offset() == offset || address(volume) == offset)
        .findFirst()
        .orElseThrow(() -> pickOne(String.format("no volume starts at 0x%X", offset)));
  }

  /**
   * The volume that a command means if it names none: the only one, or the only filesystem. Reading
   * a small chip as a larger one repeats it, and for reading any of the copies will do.
   */
  VolumeInfo obvious(boolean forWriting) {
    List<VolumeInfo> filesystems =
        volumes.stream().filter(volume -> volume.kind() == VolumeKind.FILESYSTEM).toList();
    List<VolumeInfo> choices = filesystems.isEmpty() ? volumes : filesystems;
    VolumeInfo first = choices.get(0);
    if (choices.stream().skip(1).allMatch(other -> !forWriting && isCopy(first, other))) {
      return first;
    }
    throw pickOne("holds " + volumes.size() + " volumes");
  }

  /** Says so if a label of a volume lies beyond the file; trimmed FF is less than that. */
  Optional<String> shortfall(VolumeInfo volume) {
    Geometry blocks = volume.geometry();
    if (volume.offset() + StoredLabel.of(image.bytes(), volume).lastAddress(blocks) < sizeBytes) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            "the dump is cut short: it ends at 0x%X and the volume at 0x%X, so data may be missing"
                + " or old",
            image.base() + sizeBytes, address(volume) + blocks.sizeBytes()));
  }

  int formatVersion(VolumeInfo volume) {
    return StoredLabel.of(image.bytes(), volume).version();
  }

  void requireFormat2(VolumeInfo volume, String command) {
    if (formatVersion(volume) == 1) {
      throw new InputException(file + ": " + command + " needs format 2; run upgrade first");
    }
  }

  Flash flash(VolumeInfo volume) {
    return image.flash(volume.offset(), volume.geometry());
  }

  Catalog mount(VolumeInfo volume, boolean writable) {
    return Catalog.mount(flash(volume), volume.kind(), writable);
  }

  void seal(VolumeInfo volume) {
    seal(flash(volume), volume.kind());
  }

  /**
   * Format 2 marks the end of the log at the next writable mount. Until then, damage to the last
   * change could pass for a power cut.
   */
  static void seal(Flash flash, VolumeKind kind) {
    if (ObjectLog.mountReadOnly(flash, kind).formatVersion() != 1) {
      ObjectLog.mount(flash, kind);
    }
  }

  /** Tells whether anything in the image has changed, where it differs from an earlier one. */
  byte[] digest() {
    try {
      return MessageDigest.getInstance("SHA-256").digest(image.bytes());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }

  /** Writes the image in the format and byte order that it came in. The dump is spent after it. */
  void writeTo(OutputStream out) throws IOException {
    if (swapped) {
      image.swapBytes();
    }
    image.write(out, image.format());
  }

  String describe(VolumeInfo volume) {
    return String.format(
        "%s of %s at 0x%X",
        kindName(volume.kind()), Sizes.format(volume.geometry().sizeBytes()), address(volume));
  }

  private InputException pickOne(String problem) {
    return new InputException(
        file
            + ": "
            + problem
            + "; pick one with --offset:\n"
            + volumes.stream()
                .limit(MAX_LISTED)
                .map(this::describe)
                .collect(Collectors.joining(", "))
            + (volumes.size() > MAX_LISTED ? ", ..." : ""));
  }

  private boolean isCopy(VolumeInfo a, VolumeInfo b) {
    int size = a.geometry().sizeBytes();
    byte[] bytes = image.bytes();
    return b.offset() + size <= bytes.length
        && Arrays.equals(
            bytes, a.offset(), a.offset() + size, bytes, b.offset(), b.offset() + size);
  }

  private String whyNoVolume() {
    byte[] bytes = image.bytes();
    if (IntStream.range(0, bytes.length).allMatch(i -> bytes[i] == (byte) 0xFF)) {
      return (bytes.length == 0 ? "is empty" : "is blank (all FF)") + "; mkfs makes a volume";
    }
    boolean littlefs = isLittlefs(bytes);
    image.swapBytes();
    if (holdsVolume(image.bytes())) {
      return swapped
          ? "holds a volume, but is not byte-swapped; leave out --swap-bytes"
          : "holds a volume with the bytes of each word swapped; add --swap-bytes";
    }
    return "holds no norkit volume"
        + (littlefs ? "; it looks like littlefs" : "")
        + (isLittlefs(image.bytes()) ? "; it looks like littlefs in the other byte order" : "");
  }

  /** Whether a known signature shows only with the bytes swapped. The image ends up unchanged. */
  static boolean looksSwapped(Image wholeChip) {
    if (holdsVolume(wholeChip.bytes())) {
      return false;
    }
    wholeChip.swapBytes();
    boolean known = holdsVolume(wholeChip.bytes()) || isLittlefs(wholeChip.bytes());
    wholeChip.swapBytes();
    return known;
  }

  private static boolean holdsVolume(byte[] bytes) {
    try {
      return !VolumeInfo.find(bytes).isEmpty();
    } catch (StorageException.NewerVersion e) {
      return true;
    }
  }

  private static boolean isLittlefs(byte[] bytes) {
    byte[] magic = "littlefs".getBytes(US_ASCII);
    return bytes.length >= 16 && Arrays.equals(bytes, 8, 16, magic, 0, magic.length);
  }
}
