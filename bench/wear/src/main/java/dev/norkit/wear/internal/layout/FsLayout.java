package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.fs.FlashFile;
import dev.norkit.fs.FlashFs;
import dev.norkit.fs.FsException;
import dev.norkit.fs.OpenMode;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.layout.Storage;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code fs} layout: a {@link FlashFs}, used as firmware would use it. */
public record FsLayout(VolumeOptions options) implements VolumeLayout {
  private static final int PIECE_BYTES = 4096;

  /** Where a replacement arrives. No scenario's path has a backslash. */
  private static final String INCOMING = "\\new";

  @Override
  public String name() {
    return "fs";
  }

  @Override
  public VolumeLayout with(VolumeOptions other) {
    return new FsLayout(other);
  }

  @Override
  public void format(Flash flash, Map<String, Integer> files) {
    FlashFs fs = FlashFs.format(flash, options);
    for (String path : files.keySet()) {
      fs.mkdirs(path.substring(0, Math.max(path.lastIndexOf('/'), 0)));
    }
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new Files(FlashFs.mount(flash, options));
  }

  private static final class Files extends VolumeStorage {
    private final FlashFs fs;

    /** Files that are appended to or overwritten stay open, as they would in a product. */
    private final Map<String, FlashFile> open = new HashMap<>();

    Files(FlashFs fs) {
      super(fs.volume());
      this.fs = fs;
    }

    @Override
    public byte @Nullable [] read(String path) {
      try {
        return fs.readFile(path);
      } catch (FsException e) {
        // Asking first would look each file up twice, and a sweep spends most of its time here.
        if (e.reason() == FsException.Reason.NOT_FOUND) {
          return null;
        }
        throw e;
      }
    }

    @Override
    public void write(String path, byte[] data) {
      close(path);
      fs.writeFile(path, data);
    }

    @Override
    public void delete(String path) {
      close(path);
      if (fs.exists(path)) {
        fs.delete(path);
      }
    }

    @Override
    public void append(String path, byte[] data) {
      FlashFile file = handle(path);
      writeAt(file, file.size(), data);
    }

    @Override
    public void overwrite(String path, int offset, byte[] data) {
      writeAt(handle(path), offset, data);
    }

    @Override
    public void dropFront(String path, int bytes) {
      if (fs.volume().formatVersion() == 1) {
        super.dropFront(path, bytes);
      } else if (open.containsKey(path) || fs.exists(path)) {
        FlashFile file = handle(path);
        file.dropFront(bytes);
        file.sync();
      }
    }

    @Override
    public void replace(String path, byte[] data) {
      close(path);
      // A power cut just before the rename leaves one behind.
      delete(INCOMING);
      FlashFile file = fs.open(INCOMING, OpenMode.CREATE_NEW);
      for (int at = 0; at < data.length; at += PIECE_BYTES) {
        file.write(data, at, Math.min(PIECE_BYTES, data.length - at));
      }
      file.close();
      fs.rename(INCOMING, path);
    }

    private static void writeAt(FlashFile file, long offset, byte[] data) {
      file.seek(offset);
      file.write(data);
      file.sync();
    }

    private FlashFile handle(String path) {
      FlashFile file = open.get(path);
      if (file == null) {
        file = fs.open(path, OpenMode.CREATE);
        open.put(path, file);
      }
      return file;
    }

    private void close(String path) {
      FlashFile file = open.remove(path);
      if (file != null) {
        file.close();
      }
    }
  }
}
