package dev.norkit.fs.internal;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;
import org.jspecify.annotations.Nullable;

/** The names of a format 2 filesystem. They stay on flash, and each look-up goes to the index. */
public final class IndexedNames implements Names {
  static final int ROOT = 1;

  /** The root has no name, and its entry is kept under this one, with parent 0. */
  private static final String ROOT_NAME = "/";

  private final NameIndex index;

  /** Numbers that are not claimed on flash, but that open files or the present edit have. */
  private final IntHashSet setAside = new IntHashSet(0);

  private @Nullable Entry root;

  public IndexedNames(ObjectLog log, NameIndex index) {
    this.index = index;
    index.afterLoss(
        () -> {
          root = null;
          new LostAndFound(log, index, this).repair();
        });
  }

  @Override
  public Entry root() {
    if (root == null) {
      Entry stored = EntryCodec.decode(0, "", index.find(0, ROOT_NAME));
      root =
          stored != null && stored.id() == ROOT ? stored.withContent(0) : Entry.of(ROOT, 0, "", 0);
    }
    return root;
  }

  @Override
  public @Nullable Entry find(int parent, String name) {
    return EntryCodec.decode(parent, name, index.find(parent, name));
  }

  @Override
  public List<Entry> list(int parent) {
    List<Entry> entries = new ArrayList<>();
    index.list(parent, (directory, name, value) -> add(entries, directory, name, value));
    return entries;
  }

  /** Every entry but the root's. */
  List<Entry> all() {
    List<Entry> entries = new ArrayList<>();
    index.listAll((directory, name, value) -> add(entries, directory, name, value));
    return entries;
  }

  private static void add(List<Entry> entries, int parent, String name, byte[] value) {
    Entry entry = EntryCodec.decode(parent, name, value);
    if (entry != null && entry.id() != ROOT && Entry.isValidName(name)) {
      entries.add(entry);
    }
  }

  @Override
  public boolean isEmpty(int parent) {
    return index.isEmpty(parent);
  }

  @Override
  public Entry create(int parent, String name, boolean directory) {
    int id = newContent();
    return Entry.of(id, parent, name, directory ? 0 : id);
  }

  @Override
  public int newContent() {
    int id = index.unclaimed(ROOT + 1);
    while (!setAside.add(id)) {
      id = index.unclaimed(id + 1);
    }
    return id;
  }

  @Override
  public void free(int id) {
    setAside.remove(id);
  }

  boolean isSetAside(int id) {
    return setAside.contains(id);
  }

  @Override
  public void change(Batch batch, @Nullable Entry from, @Nullable Entry to) {
    if (from != null
        && (to == null || from.parent() != to.parent() || !from.name().equals(to.name()))) {
      index.unlink(batch, from.parent(), from.name());
    }
    claim(batch, from, to, false);
    claim(batch, to, from, true);
    if (to != null) {
      index.link(
          batch, to.parent(), to.id() == ROOT ? ROOT_NAME : to.name(), EntryCodec.encode(to));
    }
  }

  /** Changes the claim on the numbers that one entry has and the other has not. */
  private void claim(Batch batch, @Nullable Entry entry, @Nullable Entry other, boolean claimed) {
    if (entry != null && other == null) {
      index.setClaimed(batch, entry.id(), claimed);
    }
    if (entry != null
        && !entry.isDirectory()
        && entry.content() != entry.id()
        && (other == null || other.content() != entry.content())) {
      index.setClaimed(batch, entry.content(), claimed);
    }
  }

  @Override
  public void changed(@Nullable Entry from, @Nullable Entry to) {
    if (from != null && to == null) {
      setAside.add(from.id());
    }
    if (from != null && !from.isDirectory()) {
      setAside.add(from.content());
    }
    if (to != null) {
      setAside.remove(to.id());
      setAside.remove(to.content());
      root = to.id() == ROOT ? to : root;
    }
  }

  @Override
  public void setTemporary(Batch batch, int content, boolean temporary) {
    index.setTemporary(batch, content, temporary);
  }

  @Override
  public String ownerOf(int id) {
    IntObjectHashMap<Entry> directories = new IntObjectHashMap<>();
    Entry entry = null;
    try {
      for (Entry each : all()) {
        directories.put(each.id(), each);
        entry = each.content() == id ? each : entry;
      }
    } catch (StorageException.Damaged e) {
      return "a file whose name cannot be read";
    }
    Deque<String> path = new ArrayDeque<>();
    for (;
        entry != null && path.size() <= Entry.MAX_DEPTH;
        entry = directories.get(entry.parent())) {
      path.push(entry.name());
    }
    return path.isEmpty() ? "a file with no name" : "/" + String.join("/", path);
  }
}
