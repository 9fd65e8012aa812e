package dev.norkit.fs.nio;

import dev.norkit.fs.FileInfo;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The basic attributes. The flash keeps one time at most, which stands for all three. */
final class BasicView implements BasicFileAttributeView, NamedView {
  static final String NAME = "basic";

  private static final String MODIFIED = "lastModifiedTime";
  private static final List<String> TIMES = List.of(MODIFIED, "lastAccessTime", "creationTime");

  private record Attributes(
      FileTime lastModifiedTime, boolean isDirectory, long size, Object fileKey)
      implements BasicFileAttributes {
    @Override
    public FileTime lastAccessTime() {
      return lastModifiedTime;
    }

    @Override
    public FileTime creationTime() {
      return lastModifiedTime;
    }

    @Override
    public boolean isRegularFile() {
      return !isDirectory;
    }

    @Override
    public boolean isSymbolicLink() {
      return false;
    }

    @Override
    public boolean isOther() {
      return false;
    }
  }

  private record Key(FileSystem system, int id) {}

  private final FlashPath path;

  BasicView(FlashPath path) {
    this.path = path;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public BasicFileAttributes readAttributes() throws IOException {
    FileInfo info = path.stat();
    FileTime time = FileTime.from(info.modified().orElse(Instant.EPOCH));
    return new Attributes(
        time, info.isDirectory(), info.size(), new Key(path.getFileSystem(), info.id()));
  }

  @Override
  public void setTimes(
      @Nullable FileTime modified, @Nullable FileTime accessed, @Nullable FileTime created)
      throws IOException {
    if (modified == null) {
      path.stat();
    } else {
      Instant time = Instant.ofEpochMilli(modified.toMillis());
      path.getFileSystem().change(path, fs -> fs.setModified(path.locate(fs), time));
    }
  }

  @Override
  public Map<String, Object> readAll() throws IOException {
    BasicFileAttributes attributes = readAttributes();
    Map<String, Object> all = new TreeMap<>();
    TIMES.forEach(name -> all.put(name, attributes.lastModifiedTime()));
    all.put("size", attributes.size());
    all.put("isRegularFile", attributes.isRegularFile());
    all.put("isDirectory", attributes.isDirectory());
    all.put("isSymbolicLink", false);
    all.put("isOther", false);
    all.put("fileKey", attributes.fileKey());
    return all;
  }

  @Override
  public void set(String name, Object value) throws IOException {
    if (!TIMES.contains(name)) {
      throw new IllegalArgumentException("basic:" + name + " cannot be set");
    }
    FileTime time = (FileTime) value;
    setTimes(name.equals(MODIFIED) ? time : null, null, null);
  }
}
