package dev.norkit.fs;

import dev.norkit.chip.Flash;
import dev.norkit.fs.FsException.Reason;
import dev.norkit.fs.internal.Entry;
import dev.norkit.fs.internal.IndexedNames;
import dev.norkit.fs.internal.Names;
import dev.norkit.fs.internal.v1.V1Names;
import dev.norkit.ftl.Batch;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.Volume;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeOptions;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Files and directories on any run of two or more blocks.
 *
 * <p>Each change made here is permanent when it returns. A cut leaves it wholly made or not at all,
 * and an {@link FsException} or {@link StorageException} leaves it not made. Changes through a
 * {@link FlashFile} wait for its sync.
 *
 * <p>Paths are names joined by {@code /}, from the root, with or without a leading one. Arrays stay
 * the caller's. This class is not safe for use from several threads; the java.nio provider is.
 */
public final class FlashFs {
  /** A few bytes on flash must not ask for gigabytes of memory. */
  private static final int MAX_SPARSE_BYTES = 16 << 20;

  final ObjectLog log;
  final Tree tree;

  private final Flash flash;
  private final Batch batch = new Batch();
  private Clock clock = Clock.systemUTC();

  private FlashFs(Flash flash, ObjectLog log) {
    this.flash = flash;
    this.log = log;
    NameIndex index = log.names().orElse(null);
    Names names = index != null ? new IndexedNames(log, index) : V1Names.load(log);
    this.tree = new Tree(names);
    log.nameOwners((id, offset) -> names.ownerOf(id));
  }

  /** Makes an empty filesystem; see {@link ObjectLog#format}. It stores times only where set. */
  public static FlashFs format(Flash flash) {
    return format(flash, VolumeOptions.DEFAULT);
  }

  public static FlashFs format(Flash flash, VolumeOptions options) {
    return new FlashFs(flash, ObjectLog.format(flash, VolumeKind.FILESYSTEM, options));
  }

  /** Makes an empty filesystem in which each sync stores the time, at the cost of a record. */
  public static FlashFs formatWithTimes(Flash flash) {
    return formatWithTimes(flash, VolumeOptions.DEFAULT);
  }

  public static FlashFs formatWithTimes(Flash flash, VolumeOptions options) {
    FlashFs fs = format(flash, options);
    fs.edit(edit -> edit.update("/", Entry::keepingTimes));
    return fs;
  }

  /** Opens a filesystem; see {@link ObjectLog#mount}. There is no unmount: drop the object. */
  public static FlashFs mount(Flash flash) {
    return mount(flash, VolumeOptions.DEFAULT);
  }

  public static FlashFs mount(Flash flash, VolumeOptions options) {
    return new FlashFs(flash, ObjectLog.mount(flash, VolumeKind.FILESYSTEM, options));
  }

  /** Opens a filesystem and never writes to it. */
  public static FlashFs mountReadOnly(Flash flash) {
    return mountReadOnly(flash, VolumeOptions.DEFAULT);
  }

  public static FlashFs mountReadOnly(Flash flash, VolumeOptions options) {
    return new FlashFs(flash, ObjectLog.mountReadOnly(flash, VolumeKind.FILESYSTEM, options));
  }

  /** Free space, wear, idle time and checks. */
  public Volume volume() {
    return log;
  }

  /** Sets where a volume that keeps times gets them. At first that is the system's clock. */
  public void useClock(Clock source) {
    clock = Objects.requireNonNull(source);
  }

  public boolean exists(String path) {
    return tree.find(path) != null;
  }

  public FileInfo stat(String path) {
    return info(tree.get(path));
  }

  /** What a directory holds, sorted by name. */
  public List<FileInfo> list(String path) {
    Node node = tree.get(path);
    if (!node.isDirectory()) {
      throw new FsException(Reason.NOT_A_DIRECTORY, path);
    }
    return tree.children(node).stream()
        .map(this::info)
        .sorted(Comparator.comparing(FileInfo::name))
        .toList();
  }

  private FileInfo info(Node node) {
    Entry entry = node.entry;
    int size =
        node.draft != null ? node.draft.size() : node.isDirectory() ? 0 : log.size(entry.content());
    return new FileInfo(
        entry.name(), node.isDirectory(), size, Optional.ofNullable(entry.modified()), entry.id());
  }

  /** Makes one directory, in one that exists. */
  public void mkdir(String path) {
    edit(edit -> edit.mkdir(path));
  }

  /** Makes a directory and any that lead to it, each in its own step, unless they exist. */
  public void mkdirs(String path) {
    for (int end = 1; end <= path.length(); end++) {
      if (end == path.length() || path.charAt(end) == '/') {
        Node node = tree.find(path.substring(0, end));
        if (node == null || (end == path.length() && !node.isDirectory())) {
          mkdir(path.substring(0, end));
        }
      }
    }
  }

  /** Deletes a file or an empty directory, even on a full volume. */
  public void delete(String path) {
    edit(edit -> edit.delete(path));
  }

  /**
   * Moves a file or directory. A file replaces a file, and a directory an empty one. A new file
   * that is still open is synced if it replaces another, and otherwise still waits for its first
   * sync.
   */
  public void rename(String from, String to) {
    edit(edit -> edit.rename(from, to));
  }

  /**
   * All of a file.
   *
   * @throws StorageException.Damaged if any of it fails its check
   * @throws IllegalStateException if holes make it larger than both 16 MiB and twice the volume
   */
  public byte[] readFile(String path) {
    try (FlashFile file = open(path)) {
      if (file.size() > Math.max(MAX_SPARSE_BYTES, 2 * log.capacityBytes())) {
        throw new IllegalStateException(
            path + " has " + file.size() + " bytes, mostly holes; read it in parts");
      }
      byte[] bytes = new byte[(int) file.size()];
      file.read(bytes, 0, bytes.length);
      return bytes;
    }
  }

  public void writeFile(String path, byte[] data) {
    writeFile(path, data, 0, data.length);
  }

  /** Makes or replaces a whole file. Rewriting a small one costs one record. */
  public void writeFile(String path, byte[] data, int offset, int length) {
    Node node = tree.find(path);
    if (node == null || node.isDirectory() || node.draft != null || keepsTimes()) {
      edit(edit -> edit.writeFile(path, data, offset, length));
    } else {
      log.commit(batch.clear().put(node.entry.content(), data, offset, length));
    }
  }

  /** Makes or replaces a whole file unless it holds these bytes, and says whether it wrote. */
  public boolean writeFileIfChanged(String path, byte[] data) {
    log.requireWritable();
    Node node = tree.find(path);
    boolean same =
        node != null
            && !node.isDirectory()
            && node.stored != null
            && (node.draft == null || !node.draft.isChanged())
            && log.holds(node.entry.content(), data);
    if (!same) {
      writeFile(path, data);
    }
    return !same;
  }

  /** Opens a file, at position 0. */
  public FlashFile open(String path, OpenMode... modes) {
    flash.holdErase();
    try {
      return open(path, List.of(modes));
    } finally {
      flash.releaseErase();
    }
  }

  private FlashFile open(String path, List<OpenMode> asked) {
    if (!asked.isEmpty()) {
      log.requireWritable();
    }
    Node node = asked.contains(OpenMode.CREATE_NEW) ? null : tree.find(path);
    if (node == null) {
      boolean creates = asked.contains(OpenMode.CREATE_NEW) || asked.contains(OpenMode.CREATE);
      node = creates ? create(path) : tree.get(path);
    }
    if (node.isDirectory()) {
      throw new FsException(Reason.IS_A_DIRECTORY, path);
    }
    FlashFile file =
        new FlashFile(this, node, path, !asked.isEmpty(), asked.contains(OpenMode.APPEND));
    if (asked.contains(OpenMode.TRUNCATE)) {
      file.truncate(0);
    }
    return file;
  }

  private Node create(String path) {
    Node[] created = new Node[1];
    edit(edit -> created[0] = edit.create(path, false));
    return created[0];
  }

  /** Starts collecting changes to several files. */
  public Transaction begin() {
    return new Transaction(this);
  }

  /** Copies of the user attributes of a file or directory, by name. */
  public SortedMap<String, byte[]> attributes(String path) {
    SortedMap<String, byte[]> copies = new TreeMap<>(tree.get(path).entry.attributes());
    copies.replaceAll((name, value) -> value.clone());
    return copies;
  }

  /** Sets a user attribute of up to 255 bytes. On a new file it waits for the first sync. */
  public void setAttribute(String path, String name, byte[] value) {
    edit(edit -> edit.setAttribute(path, name, value.clone()));
  }

  /** Removes a user attribute, if it is there. */
  public void removeAttribute(String path, String name) {
    edit(edit -> edit.setAttribute(path, name, null));
  }

  /** Stores a time of modification, to the millisecond. */
  public void setModified(String path, Instant time) {
    edit(edit -> edit.update(path, entry -> entry.withModified(time)));
  }

  boolean keepsTimes() {
    return tree.names.root().keepsTimes();
  }

  void edit(Consumer<Edit> changes) {
    Edit edit = new Edit(log, tree, keepsTimes() ? clock.instant() : null);
    flash.holdErase(); // Each look-up would otherwise wait to suspend the erase anew.
    try {
      changes.accept(edit);
      edit.commit();
    } finally {
      flash.releaseErase();
      edit.end();
    }
  }
}
