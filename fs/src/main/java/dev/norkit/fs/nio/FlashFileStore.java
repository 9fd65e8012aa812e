package dev.norkit.fs.nio;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileStoreAttributeView;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import org.jspecify.annotations.Nullable;

/** The volume's space. Asking reads no flash. */
final class FlashFileStore extends FileStore {
  private final FlashFileSystem system;

  FlashFileStore(FlashFileSystem system) {
    this.system = system;
  }

  @Override
  public String name() {
    return system.toString();
  }

  @Override
  public String type() {
    return Registry.SCHEME;
  }

  @Override
  public boolean isReadOnly() {
    return system.isReadOnly();
  }

  @Override
  public long getTotalSpace() throws IOException {
    return system.call(system.root(), fs -> fs.volume().capacityBytes());
  }

  @Override
  public long getUsableSpace() throws IOException {
    return system.call(system.root(), fs -> fs.volume().freeBytes());
  }

  @Override
  public long getUnallocatedSpace() throws IOException {
    return getUsableSpace();
  }

  @Override
  public boolean supportsFileAttributeView(Class<? extends FileAttributeView> type) {
    return type.equals(BasicFileAttributeView.class)
        || type.equals(UserDefinedFileAttributeView.class);
  }

  @Override
  public boolean supportsFileAttributeView(String name) {
    return system.supportedFileAttributeViews().contains(name);
  }

  @Override
  public <V extends FileStoreAttributeView> @Nullable V getFileStoreAttributeView(Class<V> type) {
    return null;
  }

  @Override
  public Object getAttribute(String attribute) throws IOException {
    return switch (attribute) {
      case "totalSpace" -> getTotalSpace();
      case "usableSpace", "unallocatedSpace" -> getUsableSpace();
      default -> throw new UnsupportedOperationException("the store has no attribute " + attribute);
    };
  }

  @Override
  public String toString() {
    return name() + " (" + type() + ")";
  }
}
