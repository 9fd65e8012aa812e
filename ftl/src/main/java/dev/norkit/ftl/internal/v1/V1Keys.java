package dev.norkit.ftl.internal.v1;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.internal.KeyTable;
import java.util.BitSet;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;

/**
 * A format 1 store's keys, all in memory. Entry n has its key in object 2n and its value in object
 * 2n + 1. There is no entry 0.
 */
@SuppressWarnings("serial") // Eclipse Collections makes lambdas serializable; none is serialized.
public final class V1Keys implements KeyTable {
  /** What an entry of a C hash table would take beside its key. */
  private static final int ENTRY_RAM_BYTES = 4;

  private final ObjectLog log;
  private final ObjectIntHashMap<String> values = new ObjectIntHashMap<>();
  private final BitSet taken = new BitSet();

  public V1Keys(ObjectLog log) {
    this.log = log;
    taken.set(0);
    for (int id : log.ids()) {
      taken.set(id / 2);
    }
    for (int entry = taken.nextSetBit(1); entry > 0; entry = taken.nextSetBit(entry + 1)) {
      created(readKey(entry), 2 * entry + 1);
    }
  }

  /** A value whose key is damaged gets a made-up one, so that it can be read and deleted. */
  private String readKey(int entry) {
    int address = -1;
    try {
      byte[] bytes = new byte[log.size(2 * entry) > MAX_KEY_BYTES ? 0 : log.size(2 * entry)];
      log.read(2 * entry, 0, bytes, 0, bytes.length);
      String key = new String(bytes, UTF_8);
      if (!key.isEmpty() && !values.containsKey(key)) {
        return key;
      }
    } catch (StorageException.Damaged e) {
      address = e.address();
    }
    String lost = "#lost-" + entry;
    while (values.containsKey(lost)) {
      lost += "+";
    }
    log.reportAtMount(new Check.Damage(address, null, "the key of " + lost + " cannot be read"));
    return lost;
  }

  @Override
  public int find(String key) {
    return values.get(key);
  }

  @Override
  public List<String> all() {
    return values.keysView().toList();
  }

  /** Low numbers are reused, which replaces their tombstones. */
  @Override
  public int create(Batch batch, String key, int after) {
    byte[] bytes = KeyTable.encode(key);
    int entry = taken.nextClearBit(after / 2 + 1);
    batch.put(2 * entry, bytes, 0, bytes.length);
    return 2 * entry + 1;
  }

  @Override
  public void remove(Batch batch, String key, int id) {
    batch.delete(id - 1).delete(id);
  }

  @Override
  public void created(String key, int id) {
    values.put(key, id);
    taken.set(id / 2);
    log.countRam(ENTRY_RAM_BYTES + key.getBytes(UTF_8).length);
  }

  @Override
  public void removed(String key, int id) {
    values.remove(key);
    taken.clear(id / 2);
    log.countRam(-ENTRY_RAM_BYTES - key.getBytes(UTF_8).length);
  }

  @Override
  public String ownerOf(int id) {
    String key = values.keysView().detect(candidate -> values.get(candidate) / 2 == id / 2);
    return key != null ? key : "object " + id;
  }
}
