package dev.norkit.fs.internal;

import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.eclipse.collections.impl.bag.mutable.primitive.IntHashBag;
import org.eclipse.collections.impl.set.mutable.primitive.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Makes a filesystem whole after a loss. Whatever is cut off from the root appears there as {@code
 * #lost-} and a number, so that it can still be read, renamed or deleted.
 */
final class LostAndFound {
  private final ObjectLog log;
  private final NameIndex index;
  private final IndexedNames names;
  private final Batch batch = new Batch();
  private final IntHashSet reached = new IntHashSet();
  private final IntHashSet contents = new IntHashSet();

  LostAndFound(ObjectLog log, NameIndex index, IndexedNames names) {
    this.log = log;
    this.index = index;
    this.names = names;
  }

  void repair() {
    unlinkTheGarbled();
    unlinkTheAmbiguous();
    List<Entry> entries = names.all();
    IntHashSet ids = new IntHashSet();
    for (Entry entry : entries) {
      ids.add(entry.id());
      names.change(batch.clear(), null, entry); // Its claims may have been lost.
      log.commit(batch);
    }
    reach(IndexedNames.ROOT);
    for (Entry entry : entries) {
      if (!reached.contains(entry.parent())
          && !ids.contains(entry.parent())
          && entry.parent() > 0) {
        show(null, Entry.of(entry.parent(), 0, "", 0));
      }
    }
    // What is left hangs in a loop, or under a file.
    for (Entry entry : entries) {
      if (!reached.contains(entry.id())) {
        show(entry, entry);
      }
    }
    for (int content : log.ids()) {
      if (!contents.contains(content) && !names.isSetAside(content)) {
        int id = reached.contains(content) ? names.newContent() : content;
        show(null, Entry.of(id, 0, "", content));
        names.free(id);
      }
    }
    for (int id = 0; (id = index.claimed(id + 1)) != 0; ) {
      if (!reached.contains(id) && !contents.contains(id)) {
        index.setClaimed(batch.clear(), id, false);
        log.commit(batch);
      }
    }
  }

  /** A long entry may have been pieced together from two of its versions. */
  private void unlinkTheGarbled() {
    batch.clear();
    index.listAll(
        (parent, name, value) -> {
          if (Entry.isValidName(name) && EntryCodec.decode(parent, name, value) == null) {
            index.unlink(batch, parent, name);
          }
        });
    log.commit(batch);
  }

  /** An old name may have come back beside the new one, and there is no telling which is right. */
  private void unlinkTheAmbiguous() {
    List<Entry> entries = names.all();
    IntHashBag uses = new IntHashBag();
    for (Entry entry : entries) {
      uses.add(entry.id());
      uses.addOccurrences(
          entry.content(), entry.isDirectory() || entry.content() == entry.id() ? 0 : 1);
    }
    for (Entry entry : entries) {
      if (uses.occurrencesOf(entry.id()) > 1 || uses.occurrencesOf(entry.content()) > 1) {
        index.unlink(batch.clear(), entry.parent(), entry.name());
        log.commit(batch);
      }
    }
  }

  private void show(@Nullable Entry old, Entry entry) {
    String name = "#lost-" + entry.id();
    while (names.find(IndexedNames.ROOT, name) != null) {
      name += "+";
    }
    names.change(batch.clear(), old, entry.movedTo(IndexedNames.ROOT, name));
    if (!entry.isDirectory()) {
      index.setTemporary(batch, entry.content(), false);
      contents.add(entry.content());
      reached.add(entry.id());
    }
    log.commit(batch);
    if (entry.isDirectory()) {
      reach(entry.id());
    }
  }

  private void reach(int top) {
    reached.add(top);
    Deque<Integer> left = new ArrayDeque<>(List.of(top));
    while (!left.isEmpty()) {
      for (Entry entry : names.list(left.pop())) {
        contents.add(entry.content());
        if (reached.add(entry.id()) && entry.isDirectory()) {
          left.push(entry.id());
        }
      }
    }
  }
}
