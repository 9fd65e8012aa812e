package dev.norkit.fs.nio;

import dev.norkit.chip.FlashException;
import dev.norkit.chip.InputException;
import dev.norkit.chip.image.Image;
import dev.norkit.chip.image.ImageFormat;
import dev.norkit.chip.image.LockedFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeInfo;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * An image held in memory while its filesystem is open, and the right to replace its file. Its
 * monitor is that filesystem's lock.
 */
final class ImageFile {
  /** Unlike a live filesystem, one on an image must be found by its URI until it is closed. */
  private static final Map<ImageFile, FlashFileSystem> OPEN = new ConcurrentHashMap<>();

  private final String name;
  private final Image image;
  private final FlashFs filesystem;
  private final @Nullable LockedFile locked;
  private final Thread saveAtExit = new Thread(this::saveAtExit, "norkit-save-image");
  private boolean changed;

  private ImageFile(Path file, ImageOptions options, @Nullable LockedFile locked)
      throws IOException {
    this.name = Registry.nameOf(file);
    this.locked = locked;
    this.image = load(file, options);
    try {
      ImageVolume volume = new ImageVolume(file, image, options);
      changed = volume.isNew();
      filesystem = changed ? volume.format() : volume.mount(locked == null);
    } catch (StorageException | FlashException e) {
      throw Errors.translate(e, file.toString());
    }
  }

  static ImageFile open(Path file, ImageOptions options) throws IOException {
    if (!options.create() && Files.notExists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    if (options.readOnly() || (!options.create() && !canReplace(file))) {
      return new ImageFile(file, options, null);
    }
    LockedFile locked = LockedFile.tryLock(file).orElse(null);
    if (locked == null
        && Registry.find(Registry.nameOf(file)).filter(open -> !open.isReadOnly()).isPresent()) {
      throw new FileSystemAlreadyExistsException(file + " is open already");
    } else if (locked == null) {
      throw new FileSystemException(
          file.toString(), null, "another program is writing it; \"readOnly\" opens it anyway");
    }
    try {
      ImageFile opened = new ImageFile(file, options, locked);
      opened.save();
      return opened;
    } catch (IOException | RuntimeException e) {
      locked.close();
      throw e;
    }
  }

  /** Whether the file is norkit's to open. It may still be too new, or have no filesystem. */
  static boolean holdsVolume(Path file) throws IOException {
    try {
      return Files.isRegularFile(file) && !VolumeInfo.find(Image.read(file).bytes()).isEmpty();
    } catch (InputException notAnImage) {
      return false;
    } catch (StorageException.NewerVersion e) {
      return true;
    }
  }

  private static boolean canReplace(Path file) throws IOException {
    return file.getFileSystem().equals(FileSystems.getDefault())
        && Files.isWritable(file)
        && Files.isWritable(file.toRealPath().resolveSibling("."));
  }

  private static Image load(Path file, ImageOptions options) throws IOException {
    if (options.create() && (Files.notExists(file) || Files.size(file) == 0)) {
      int chipBytes = options.partToCreate().geometry().sizeBytes();
      Image blank =
          Image.blank(chipBytes, 0, ImageFormat.byExtension(file).orElse(ImageFormat.RAW));
      blank.leaveOutErased(0, chipBytes, options.partToCreate());
      return blank;
    }
    try {
      return Image.read(file);
    } catch (InputException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  String name() {
    return name;
  }

  FlashFs filesystem() {
    return filesystem;
  }

  void keepUntilClosed(FlashFileSystem system) {
    OPEN.put(this, system);
    try {
      Runtime.getRuntime().addShutdownHook(saveAtExit);
    } catch (IllegalStateException exiting) {
      // A filesystem opened by a shutdown hook is that hook's to close.
    }
  }

  /** Mounting may tidy up too, but an image that was only read is left as it was. */
  synchronized void markChanged() {
    changed = true;
  }

  synchronized void save() throws IOException {
    if (!changed || locked == null) {
      return;
    }
    // A pending interrupt would close the file under the write.
    boolean interrupted = Thread.interrupted();
    try {
      locked.replace(out -> image.write(out, image.format()));
      changed = false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  synchronized void close() throws IOException {
    save();
    OPEN.remove(this);
    if (locked != null) {
      locked.close();
    }
    try {
      Runtime.getRuntime().removeShutdownHook(saveAtExit);
    } catch (IllegalStateException exiting) {
      // The hook is running, and will find nothing to save.
    }
  }

  private void saveAtExit() {
    try {
      save();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
