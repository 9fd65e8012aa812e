package dev.norkit.ftl;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.internal.KeyTable;
import dev.norkit.ftl.internal.NamedKeys;
import dev.norkit.ftl.internal.v1.V1Keys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Values by key, on any run of two or more blocks.
 *
 * <p>Each change is permanent when it returns. A cut leaves it wholly made or not at all, and so
 * does a {@link StorageException}. A key is 1 to 255 bytes of UTF-8, and a value may be larger than
 * a block. Arrays stay the caller's.
 */
public final class Store {
  /** A few bytes on flash must not ask for gigabytes of memory. */
  private static final int MAX_SPARSE_BYTES = 16 << 20;

  private final ObjectLog log;
  private final KeyTable keys;
  private final Batch batch = new Batch();

  private Store(ObjectLog log) {
    this.log = log;
    this.keys =
        log.names()
            .<KeyTable>map(names -> new NamedKeys(log, names))
            .orElseGet(() -> new V1Keys(log));
    log.nameOwners((id, offset) -> keys.ownerOf(id));
  }

  /** Makes an empty store; see {@link ObjectLog#format}. */
  public static Store format(Flash flash) {
    return format(flash, VolumeOptions.DEFAULT);
  }

  public static Store format(Flash flash, VolumeOptions options) {
    return new Store(ObjectLog.format(flash, VolumeKind.STORE, options));
  }

  /** Opens a store; see {@link ObjectLog#mount}. */
  public static Store mount(Flash flash) {
    return mount(flash, VolumeOptions.DEFAULT);
  }

  public static Store mount(Flash flash, VolumeOptions options) {
    return new Store(ObjectLog.mount(flash, VolumeKind.STORE, options));
  }

  /** Opens a store and never writes to it. */
  public static Store mountReadOnly(Flash flash) {
    return mountReadOnly(flash, VolumeOptions.DEFAULT);
  }

  public static Store mountReadOnly(Flash flash, VolumeOptions options) {
    return new Store(ObjectLog.mountReadOnly(flash, VolumeKind.STORE, options));
  }

  /** Free space, wear, idle time and checks. */
  public Volume volume() {
    return log;
  }

  /** All keys, sorted. */
  public List<String> keys() {
    return keys.all().stream().sorted().toList();
  }

  /** The size of a key's value, or -1 if there is no such key. */
  public int size(String key) {
    int id = keys.find(key);
    return id == 0 ? -1 : log.size(id);
  }

  /**
   * A key's value.
   *
   * @throws StorageException.Damaged if it fails its check
   * @throws IllegalStateException if holes make it larger than both 16 MiB and twice the volume
   */
  public Optional<byte[]> get(String key) {
    int id = keys.find(key);
    if (id == 0) {
      return Optional.empty();
    }
    int size = log.size(id);
    if (size > Math.max(MAX_SPARSE_BYTES, 2 * log.capacityBytes())) {
      throw new IllegalStateException(
          key + " has " + size + " bytes, mostly holes; read it in parts");
    }
    byte[] value = new byte[size];
    log.read(id, 0, value, 0, size);
    return Optional.of(value);
  }

  /**
   * Reads part of a value.
   *
   * @return the number of bytes read, or -1 if there is no such key
   */
  public int read(String key, int valueOffset, byte[] buffer, int offset, int length) {
    int id = keys.find(key);
    return id == 0 ? -1 : log.read(id, valueOffset, buffer, offset, length);
  }

  public void put(String key, byte[] value) {
    put(key, value, 0, value.length);
  }

  /** Sets a key's value. It writes even if the value is the same. */
  public void put(String key, byte[] value, int offset, int length) {
    int old = keys.find(key);
    int id = begin(key, old);
    finish(key, old == 0 ? id : 0, batch.put(id, value, offset, length));
  }

  /** Sets a key's value unless it has that value, and says whether it wrote. */
  public boolean putIfChanged(String key, byte[] value) {
    log.requireWritable();
    int id = keys.find(key);
    boolean changed = id == 0 || !log.holds(id, value);
    if (changed) {
      put(key, value);
    }
    return changed;
  }

  /** Writes within or beyond a value, at the cost of these bytes alone. The key may be new. */
  public void write(String key, int valueOffset, byte[] data, int offset, int length) {
    int old = keys.find(key);
    int id = begin(key, old);
    finish(key, old == 0 ? id : 0, batch.write(id, valueOffset, data, offset, length));
  }

  private int begin(String key, int old) {
    batch.clear();
    return old != 0 ? old : keys.create(batch, key, 0);
  }

  private void finish(String key, int created, Batch changes) {
    log.commit(changes);
    if (created != 0) {
      keys.created(key, created);
    }
  }

  /** Removes a key, even from a full volume, and says whether it was there. */
  public boolean delete(String key) {
    log.requireWritable();
    int id = keys.find(key);
    if (id != 0) {
      keys.remove(batch.clear(), key, id);
      log.commit(batch);
      keys.removed(key, id);
    }
    return id != 0;
  }

  /** Makes all the changes that {@code changes} asks for, or none. If it throws, none are made. */
  public void batch(Consumer<Changes> changes) {
    Changes asked = new Changes();
    try {
      changes.accept(asked);
    } finally {
      asked.ended = true;
    }
    batch.clear();
    List<Runnable> afterwards = new ArrayList<>();
    int lastCreated = 0;
    for (String key : asked.values.keySet().stream().sorted().toList()) {
      byte[] value = asked.values.getOrDefault(key, Optional.empty()).orElse(null);
      int id = keys.find(key);
      if (value != null) {
        int target = id != 0 ? id : keys.create(batch, key, lastCreated);
        batch.put(target, value, 0, value.length);
        if (id == 0) {
          lastCreated = target;
          afterwards.add(() -> keys.created(key, target));
        }
      } else if (id != 0) {
        keys.remove(batch, key, id);
        afterwards.add(() -> keys.removed(key, id));
      }
    }
    log.commit(batch);
    afterwards.forEach(Runnable::run);
  }

  /**
   * The changes of one {@link #batch}. The last for each key wins. They are taken only until the
   * batch ends.
   */
  public static final class Changes {
    private final Map<String, Optional<byte[]>> values = new HashMap<>();

    private boolean ended;

    private Changes() {}

    /** Sets a key to a copy of {@code value}. */
    public Changes put(String key, byte[] value) {
      return set(key, Optional.of(value.clone()));
    }

    public Changes delete(String key) {
      return set(key, Optional.empty());
    }

    private Changes set(String key, Optional<byte[]> value) {
      if (ended) {
        throw new IllegalStateException("the batch has ended, so " + key + " would not change");
      }
      values.put(key, value);
      return this;
    }
  }
}
