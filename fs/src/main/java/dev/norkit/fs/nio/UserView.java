package dev.norkit.fs.nio;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The small attributes that users give to a file or directory. */
final class UserView implements UserDefinedFileAttributeView, NamedView {
  static final String NAME = "user";

  private final FlashPath path;

  UserView(FlashPath path) {
    this.path = path;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<String> list() throws IOException {
    return List.copyOf(all().keySet());
  }

  @Override
  public int size(String name) throws IOException {
    return get(name).length;
  }

  @Override
  public int read(String name, ByteBuffer target) throws IOException {
    byte[] value = get(name);
    if (target.isReadOnly()) {
      throw new IllegalArgumentException("the buffer is read-only");
    } else if (value.length > target.remaining()) {
      throw new FileSystemException(
          path.toString(),
          null,
          "the buffer is too small for the " + value.length + " bytes of " + name);
    }
    target.put(value);
    return value.length;
  }

  @Override
  public int write(String name, ByteBuffer source) throws IOException {
    byte[] value = new byte[source.remaining()];
    source.get(source.position(), value);
    path.getFileSystem().change(path, fs -> fs.setAttribute(path.locate(fs), name, value));
    source.position(source.limit());
    return value.length;
  }

  @Override
  public void delete(String name) throws IOException {
    path.getFileSystem()
        .change(
            path,
            fs -> {
              get(name);
              fs.removeAttribute(path.locate(fs), name);
            });
  }

  @Override
  public Map<String, Object> readAll() throws IOException {
    return new TreeMap<>(all());
  }

  @Override
  public void set(String name, Object value) throws IOException {
    write(name, value instanceof byte[] bytes ? ByteBuffer.wrap(bytes) : (ByteBuffer) value);
  }

  private Map<String, byte[]> all() throws IOException {
    return path.getFileSystem().call(path, fs -> fs.attributes(path.locate(fs)));
  }

  private byte[] get(String name) throws IOException {
    byte[] value = all().get(name);
    if (value == null) {
      throw new FileSystemException(path.toString(), null, "has no attribute " + name);
    }
    return value;
  }
}
