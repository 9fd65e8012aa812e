package dev.norkit.wear.internal.layout;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.Store;
import dev.norkit.ftl.VolumeOptions;
import dev.norkit.wear.layout.Storage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code store} layout: a {@link Store} in which each path is a key. */
public record StoreLayout(VolumeOptions options) implements VolumeLayout {
  @Override
  public String name() {
    return "store";
  }

  @Override
  public VolumeLayout with(VolumeOptions other) {
    return new StoreLayout(other);
  }

  @Override
  public void format(Flash flash, Map<String, Integer> files) {
    Store.format(flash, options);
  }

  @Override
  public Storage mount(Flash flash, Map<String, Integer> files) {
    return new Values(Store.mount(flash, options));
  }

  /** A put is all or nothing at any size, so replacing needs no second key. */
  private static final class Values extends VolumeStorage {
    private final Store store;

    Values(Store store) {
      super(store.volume());
      this.store = store;
    }

    @Override
    public byte @Nullable [] read(String path) {
      return store.get(path).orElse(null);
    }

    @Override
    public void write(String path, byte[] data) {
      store.put(path, data);
    }

    @Override
    public void delete(String path) {
      store.delete(path);
    }

    @Override
    public void append(String path, byte[] data) {
      overwrite(path, Math.max(store.size(path), 0), data);
    }

    @Override
    public void overwrite(String path, int offset, byte[] data) {
      store.write(path, offset, data, 0, data.length);
    }
  }
}
