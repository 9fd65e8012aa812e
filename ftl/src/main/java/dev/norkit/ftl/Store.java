package dev.norkit.ftl;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.Flash;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;

/**
 * Values by key, on any run of two or more blocks.
 *
 * <p>Each change is permanent when it returns. A cut leaves it wholly made or not at all, and so
 * does a {@link StorageException}. A key is 1 to 255 bytes of UTF-8, and a value may be larger than
 * a block. Arrays stay the caller's.
 */
public final class Store {
  private static final int MAX_KEY_BYTES = 255;

  /** A few bytes on flash must not ask for gigabytes of memory. */
  private static final int MAX_SPARSE_BYTES = 16 << 20;

  /** What an entry of a C hash table would take beside its key. */
  private static final int ENTRY_RAM_BYTES = 4;

  private final ObjectLog log;

  /** Entry n has its key in object 2n and its value in object 2n + 1. There is no entry 0. */
  private final ObjectIntHashMap<String> entries = new ObjectIntHashMap<>();

  private final BitSet taken = new BitSet();
  private final Batch batch = new Batch();

  private Store(ObjectLog log) {
    this.log = log;
    taken.set(0);
    for (int id : log.ids()) {
      taken.set(id / 2);
    }
    for (int entry = taken.nextSetBit(1); entry > 0; entry = taken.nextSetBit(entry + 1)) {
      remember(readKey(entry), entry);
    }
    log.nameOwners((id, offset) -> ownerOf(id));
  }

  /** A value whose key is damaged gets a made-up one, so that it can be read and deleted. */
  private String readKey(int entry) {
    int address = -1;
    try {
      String key = log.size(2 * entry) > MAX_KEY_BYTES ? "" : new String(readAll(2 * entry), UTF_8);
      if (!key.isEmpty() && !entries.containsKey(key)) {
        return key;
      }
    } catch (StorageException.Damaged e) {
      address = e.address();
    }
    String lost = "#lost-" + entry;
    while (entries.containsKey(lost)) {
      lost += "+";
    }
    log.reportAtMount(new Check.Damage(address, null, "the key of " + lost + " cannot be read"));
    return lost;
  }

  /** Makes an empty store; see {@link ObjectLog#format}. */
  public static Store format(Flash flash) {
    return new Store(ObjectLog.format(flash, VolumeKind.STORE));
  }

  /** Opens a store; see {@link ObjectLog#mount}. */
  public static Store mount(Flash flash) {
    return new Store(ObjectLog.mount(flash, VolumeKind.STORE));
  }

  /** Opens a store and never writes to it. */
  public static Store mountReadOnly(Flash flash) {
    return new Store(ObjectLog.mountReadOnly(flash, VolumeKind.STORE));
  }

  /** Free space, wear, idle time and checks. */
  public Volume volume() {
    return log;
  }

  /** All keys, sorted. */
  public List<String> keys() {
    return entries.keysView().toSortedList().asUnmodifiable();
  }

  /** The size of a key's value, or -1 if there is no such key. */
  public int size(String key) {
    int entry = entries.get(key);
    return entry == 0 ? -1 : log.size(2 * entry + 1);
  }

  /**
   * A key's value.
   *
   * @throws StorageException.Damaged if it fails its check
   * @throws IllegalStateException if holes make it larger than both 16 MiB and twice the volume
   */
  public Optional<byte[]> get(String key) {
    int entry = entries.get(key);
    if (entry != 0 && size(key) > Math.max(MAX_SPARSE_BYTES, 2 * log.capacityBytes())) {
      throw new IllegalStateException(
          key + " has " + size(key) + " bytes, mostly holes; read it in parts");
    }
    return entry == 0 ? Optional.empty() : Optional.of(readAll(2 * entry + 1));
  }

  /**
   * Reads part of a value, and allocates nothing.
   *
   * @return the number of bytes read, or -1 if there is no such key
   */
  public int read(String key, int valueOffset, byte[] buffer, int offset, int length) {
    int entry = entries.get(key);
    return entry == 0 ? -1 : log.read(2 * entry + 1, valueOffset, buffer, offset, length);
  }

  public void put(String key, byte[] value) {
    put(key, value, 0, value.length);
  }

  /** Sets a key's value. For a key that exists this allocates nothing. */
  public void put(String key, byte[] value, int offset, int length) {
    int entry = begin(key);
    finish(key, entry, batch.put(2 * entry + 1, value, offset, length));
  }

  /** Writes within or beyond a value, at the cost of these bytes alone. The key may be new. */
  public void write(String key, int valueOffset, byte[] data, int offset, int length) {
    int entry = begin(key);
    finish(key, entry, batch.write(2 * entry + 1, valueOffset, data, offset, length));
  }

  private int begin(String key) {
    batch.clear();
    int entry = entries.get(key);
    return entry != 0 ? entry : create(key, 1);
  }

  private void finish(String key, int entry, Batch changes) {
    log.commit(changes);
    if (!taken.get(entry)) {
      remember(key, entry);
    }
  }

  /** Removes a key, even from a full volume, and says whether it was there. */
  public boolean delete(String key) {
    log.requireWritable();
    int entry = entries.get(key);
    if (entry != 0) {
      log.commit(batch.clear().delete(2 * entry).delete(2 * entry + 1));
      forget(key, entry);
    }
    return entry != 0;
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
    int nextEntry = 1;
    for (String key : asked.values.keySet().stream().sorted().toList()) {
      byte[] value = asked.values.getOrDefault(key, Optional.empty()).orElse(null);
      int entry = entries.get(key);
      if (value != null) {
        int target = entry != 0 ? entry : create(key, nextEntry);
        batch.put(2 * target + 1, value, 0, value.length);
        if (entry == 0) {
          nextEntry = target + 1;
          afterwards.add(() -> remember(key, target));
        }
      } else if (entry != 0) {
        batch.delete(2 * entry).delete(2 * entry + 1);
        afterwards.add(() -> forget(key, entry));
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

  /** Adds a key's record to the batch. Low numbers are reused, which replaces their tombstones. */
  private int create(String key, int fromEntry) {
    byte[] bytes = key.getBytes(UTF_8);
    if (bytes.length == 0 || bytes.length > MAX_KEY_BYTES) {
      throw new IllegalArgumentException(
          "a key is 1 to " + MAX_KEY_BYTES + " bytes of UTF-8, and this one has " + bytes.length);
    }
    if (!new String(bytes, UTF_8).equals(key)) {
      throw new IllegalArgumentException("a key must be Unicode text, with no lone surrogate");
    }
    int entry = taken.nextClearBit(fromEntry);
    batch.put(2 * entry, bytes, 0, bytes.length);
    return entry;
  }

  private void remember(String key, int entry) {
    entries.put(key, entry);
    taken.set(entry);
    log.countRam(ENTRY_RAM_BYTES + key.getBytes(UTF_8).length);
  }

  private void forget(String key, int entry) {
    entries.remove(key);
    taken.clear(entry);
    log.countRam(-ENTRY_RAM_BYTES - key.getBytes(UTF_8).length);
  }

  private byte[] readAll(int id) {
    byte[] bytes = new byte[log.size(id)];
    log.read(id, 0, bytes, 0, bytes.length);
    return bytes;
  }

  private String ownerOf(int id) {
    String key = entries.keysView().detect(candidate -> entries.get(candidate) == id / 2);
    return key != null ? key : "object " + id;
  }
}
