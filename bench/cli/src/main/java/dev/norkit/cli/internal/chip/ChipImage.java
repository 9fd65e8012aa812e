package dev.norkit.cli.internal.chip;

import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.chip.model.Damage;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.spi.SpiChip;
import dev.norkit.cli.internal.common.Root;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A chip's cells and the file, if any, that they came from and may go back to. */
final class ChipImage implements AutoCloseable {
  private final FlashChip chip;
  private final @Nullable Path file;
  private final Root norkit;
  private final @Nullable Image image;

  /** Null unless the cells are to be saved. */
  private final @Nullable LockedFile target;

  ChipImage(FlashChip chip, @Nullable Path file, boolean save, Root norkit) throws IOException {
    this.chip = chip;
    this.file = file;
    this.norkit = norkit;
    target = file != null && save ? norkit.lock(file) : null;
    try {
      image = file == null ? null : load(file, save);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Writes the cells back as they are now, if they are to be saved. */
  void save() throws IOException {
    if (target != null && image != null) {
      System.arraycopy(chip.dump(), 0, image.bytes(), 0, image.bytes().length);
      target.replace(out -> image.write(out, image.format()));
    }
  }

  /** Ends the supply, saves the cells or says that it did not, and names any silent mistakes. */
  void finish() throws IOException {
    if (target != null) {
      Damage damage = chip.powerOff();
      if (!damage.isEmpty()) {
        norkit.note("the input ended with the chip busy: " + damage);
      }
      save();
    } else if (image != null && !Arrays.equals(chip.dump(), image.bytes())) {
      norkit.note("the cells changed, but " + file + " did not; --save writes them back");
    }
    if (chip instanceof SpiChip) {
      chip.mistakes().forEach(mistake -> norkit.note("warning: " + mistake));
    }
  }

  @Override
  public void close() throws IOException {
    if (target != null) {
      target.close();
    }
  }

  private Image load(Path path, boolean mayBeNew) throws IOException {
    int size = chip.part().geometry().sizeBytes();
    if (mayBeNew && !Files.exists(path)) {
      return Image.blank(size, 0, ImageFormat.byExtension(path).orElse(ImageFormat.RAW));
    }
    Image loaded = Image.read(path, size, 0);
    loaded.warnings().forEach(norkit::note);
    chip.load(0, loaded.bytes());
    return loaded;
  }
}
