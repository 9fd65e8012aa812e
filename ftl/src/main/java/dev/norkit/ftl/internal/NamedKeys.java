package dev.norkit.ftl.internal;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;

/** A format 2 store's keys: names of parent 0, whose value is an object's number in three bytes. */
public final class NamedKeys implements KeyTable {
  private static final int PARENT = 0;

  private final ObjectLog log;
  private final NameIndex names;

  public NamedKeys(ObjectLog log, NameIndex names) {
    this.log = log;
    this.names = names;
    names.afterLoss(this::nameTheLost);
  }

  @Override
  public int find(String key) {
    return idOf(names.find(PARENT, key));
  }

  private static int idOf(byte[] value) {
    return value.length < 3
        ? 0
        : (value[0] & 0xFF) | ((value[1] & 0xFF) << 8) | ((value[2] & 0xFF) << 16);
  }

  @Override
  public List<String> all() {
    List<String> keys = new ArrayList<>();
    names.list(PARENT, (parent, name, value) -> keys.add(name));
    return keys;
  }

  @Override
  public int create(Batch batch, String key, int after) {
    KeyTable.encode(key);
    int id = names.unclaimed(after + 1);
    link(batch, key, id);
    return id;
  }

  private void link(Batch batch, String key, int id) {
    names.link(batch, PARENT, key, new byte[] {(byte) id, (byte) (id >> 8), (byte) (id >> 16)});
    names.setClaimed(batch, id, true);
  }

  @Override
  public void remove(Batch batch, String key, int id) {
    names.unlink(batch, PARENT, key);
    names.setClaimed(batch, id, false);
    batch.delete(id);
  }

  @Override
  public String ownerOf(int id) {
    try {
      return keysById().getIfAbsent(id, () -> "object " + id);
    } catch (StorageException.Damaged e) {
      return "object " + id;
    }
  }

  private IntObjectHashMap<String> keysById() {
    IntObjectHashMap<String> keys = new IntObjectHashMap<>();
    names.listAll((parent, name, value) -> keys.put(idOf(value), name));
    return keys;
  }

  /** Leaves each object with one key, and each key with an object of its own. */
  private void nameTheLost() {
    IntObjectHashMap<String> owners = keysById();
    Batch batch = new Batch();
    for (String key : all()) {
      int id = find(key);
      if (id != 0 && owners.get(id).equals(key)) {
        names.setClaimed(batch.clear(), id, true);
      } else {
        // An old key has come back, and there is no telling which of the two is right.
        names.unlink(batch.clear(), PARENT, key);
        if (id != 0 && owners.get(id) != null) {
          names.unlink(batch, PARENT, owners.get(id));
        }
      }
      log.commit(batch);
    }
    owners = keysById();
    for (int id = 0; (id = names.claimed(id + 1)) != 0; ) {
      if (!owners.containsKey(id) && log.size(id) == 0) {
        names.setClaimed(batch.clear(), id, false);
        log.commit(batch);
      }
    }
    for (int id : log.ids()) {
      if (!owners.containsKey(id)) {
        String key = "#lost-" + id;
        while (find(key) != 0) {
          key += "+";
        }
        link(batch.clear(), key, id);
        log.commit(batch);
      }
    }
  }
}
