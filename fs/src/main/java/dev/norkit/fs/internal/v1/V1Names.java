package dev.norkit.fs.internal.v1;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.fs.internal.Entry;
import dev.norkit.fs.internal.Names;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.ObjectLog;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.eclipse.collections.impl.map.mutable.primitive.IntObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The names of a filesystem in memory, and the numbers of the objects behind them. */
@SuppressWarnings("serial") // Eclipse Collections makes lambdas serializable; none is serialized.
public final class V1Names implements Names {
  /** Entries have even numbers and contents odd ones. */
  static final int ROOT = 2;

  /** What a C structure for an entry would take beside its name. Attributes would stay on flash. */
  private static final int ENTRY_RAM_BYTES = 12;

  final Node root = new Node(ROOT, Entry.of(ROOT, 0, "", 0));

  private final ObjectLog log;
  private final BitSet[] taken = {new BitSet(), new BitSet()};
  private final IntObjectHashMap<Node> nodes = new IntObjectHashMap<>();

  V1Names(ObjectLog log) {
    this.log = log;
    take(0);
    take(ROOT);
    nodes.put(ROOT, root);
  }

  public static Names load(ObjectLog log) {
    return Loader.load(log);
  }

  void take(int id) {
    taken[id & 1].set(id / 2);
  }

  @Override
  public void free(int id) {
    taken[id & 1].clear(id / 2);
  }

  /** The lowest free number, so that a new object replaces a tombstone. */
  int newId(boolean forContent) {
    int odd = forContent ? 1 : 0;
    int id = 2 * taken[odd].nextClearBit(0) + odd;
    take(id);
    return id;
  }

  void attach(Node node, Node directory) {
    node.parent = directory;
    nodes.put(node.id, node);
    directory.children.put(node.entry.name(), node);
    log.countRam(ENTRY_RAM_BYTES + node.entry.name().getBytes(UTF_8).length);
  }

  private void detach(Node node) {
    if (node.parent != null) {
      node.parent.children.remove(node.entry.name());
      node.parent = null;
      nodes.remove(node.id);
      log.countRam(-ENTRY_RAM_BYTES - node.entry.name().getBytes(UTF_8).length);
    }
  }

  private Map<String, Node> children(int parent) {
    Node directory = nodes.get(parent);
    return directory == null ? Map.of() : directory.children;
  }

  @Override
  public Entry root() {
    return root.entry;
  }

  @Override
  public @Nullable Entry find(int parent, String name) {
    Node node = children(parent).get(name);
    return node == null ? null : node.entry;
  }

  @Override
  public List<Entry> list(int parent) {
    return children(parent).values().stream().map(node -> node.entry).toList();
  }

  @Override
  public boolean isEmpty(int parent) {
    return children(parent).isEmpty();
  }

  @Override
  public Entry create(int parent, String name, boolean directory) {
    int content = directory ? 0 : newContent();
    return Entry.of(newId(false), parent, name, content);
  }

  @Override
  public int newContent() {
    return newId(true);
  }

  @Override
  public void change(Batch batch, @Nullable Entry from, @Nullable Entry to) {
    if (to != null) {
      byte[] bytes = EntryCodec.encode(to);
      batch.put(to.id(), bytes, 0, bytes.length);
    } else if (from != null) {
      batch.delete(from.id());
    }
  }

  @Override
  public void changed(@Nullable Entry from, @Nullable Entry to) {
    Node node = from == null ? null : nodes.get(from.id());
    if (node != null) {
      detach(node);
    }
    if (to != null) {
      node = node != null ? node : new Node(to.id(), to);
      node.entry = to;
      if (node != root) {
        attach(node, nodes.get(to.parent()));
      }
    }
  }

  /** Mounting deletes all content that no entry names. */
  @Override
  public void setTemporary(Batch batch, int content, boolean temporary) {}

  @Override
  public String ownerOf(int id) {
    Node owner = nodes.detect(node -> node.id == id || node.entry.content() == id);
    return owner == null ? "a file with no name" : owner.path();
  }
}
