package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the files that a scenario's sections mention, and merges what they say of each. */
public final class FilePlan {
  public static final int MAX_FILES = 100_000;
  private static final int MAX_NAME_BYTES = 255;
  private static final int MAX_PATH_CHARS = 1024;

  /** The size that fixed layouts are told to allow for a file that grows without end. */
  private static final int ENDLESS_BYTES = 4096;

  private record Key(int partition, String path) {}

  /** One file's uses, merged. */
  public static final class Entry {
    private final Key key;
    private int initialBytes = FileSpec.ABSENT;
    private long writtenBytes;
    private long appendedBytes;
    private FileSpec.Growth growth = FileSpec.Growth.NONE;
    private double emptiedEverySeconds;
    private boolean emptied;
    private boolean fleeting;
    private @Nullable Path source;

    private Entry(Key key) {
      this.key = key;
    }

    public boolean existsAtStart() {
      return initialBytes != FileSpec.ABSENT;
    }

    /** It is there before the run, with at least this size. */
    public Entry startsWith(int bytes) {
      initialBytes = Math.max(initialBytes, bytes);
      return reaches(bytes);
    }

    public Entry copiedFrom(Path file) {
      source = file;
      return this;
    }

    /** A write ends at this offset. */
    public Entry reaches(long bytes) {
      writtenBytes = Math.max(writtenBytes, bytes);
      return this;
    }

    /** Appends add this much before the file is next emptied. */
    public Entry growsBy(long bytes) {
      appendedBytes += bytes;
      return this;
    }

    /** So many appends, of so many bytes in all, come in each period. */
    public Entry appended(long appends, long bytes, long periodNanos) {
      growth =
          new FileSpec.Growth(
              growth.appendsPerSecond() + appends * 1e9 / periodNanos,
              growth.bytesPerSecond() + bytes * 1e9 / periodNanos);
      return this;
    }

    /** As {@link #emptied()}, with up to so much time between. */
    public Entry emptiedEvery(double seconds) {
      emptiedEverySeconds = Math.max(emptiedEverySeconds, seconds);
      return emptied();
    }

    /** Something rewrites or deletes it, so appends do not pile up. */
    public Entry emptied() {
      emptied = true;
      return this;
    }

    /** It comes and goes, so it need not fit beside all the others. */
    public Entry fleeting() {
      fleeting = true;
      return emptied();
    }

    private FileSpec toSpec(int id) {
      boolean endless = appendedBytes > 0 && !emptied;
      long most = writtenBytes + Math.max(appendedBytes, endless ? ENDLESS_BYTES : 0);
      FileSpec.Span span =
          endless
              ? FileSpec.Span.ENDLESS
              : fleeting ? FileSpec.Span.FLEETING : FileSpec.Span.STEADY;
      double pileUpSeconds = growth.bytesPerSecond() > 0 ? emptiedEverySeconds : 0;
      int maxBytes = (int) Math.min(most, Integer.MAX_VALUE);
      return new FileSpec(
          id,
          key.partition(),
          key.path(),
          initialBytes,
          maxBytes,
          span,
          growth,
          pileUpSeconds,
          source);
    }
  }

  private final List<Entry> files = new ArrayList<>();
  private final Map<Key, Integer> ids = new HashMap<>();
  private final Set<Key> directories = new HashSet<>();

  /** The path as layouts get it: relative, with single forward slashes. */
  public static String normalize(String typed) {
    if (typed.length() > MAX_PATH_CHARS) {
      throw new InputException("a path has more than " + MAX_PATH_CHARS + " characters");
    }
    if (typed.chars().anyMatch(Character::isISOControl)) {
      throw new InputException(
          "a path holds a control character; write / between names, as \\ starts an escape");
    }
    StringJoiner path = new StringJoiner("/");
    for (String name :
        Normalizer.normalize(Names.trim(typed), Normalizer.Form.NFC).split("[/\\\\]", -1)) {
      if (name.equals("..") || name.getBytes(StandardCharsets.UTF_8).length > MAX_NAME_BYTES) {
        throw new InputException(
            "the path %s has a name that is \"..\" or longer than %d bytes"
                .formatted(Names.quote(typed), MAX_NAME_BYTES));
      }
      if (!name.isEmpty() && !name.equals(".")) {
        path.add(name);
      }
    }
    if (path.length() == 0) {
      throw new InputException("the path is empty; give a name such as \"log/events\"");
    }
    return path.toString();
  }

  /** The id of a normalized path, which is new and absent before the run if nothing used it yet. */
  public int id(int partition, String path) {
    Integer known = ids.get(new Key(partition, path));
    if (known != null) {
      return known;
    }
    claim(partition, path);
    files.add(new Entry(new Key(partition, path)));
    return files.size() - 1;
  }

  /** What is known of a file so far, to add to. */
  public Entry entry(int id) {
    return files.get(id);
  }

  public List<FileSpec> files() {
    return IntStream.range(0, files.size()).mapToObj(id -> files.get(id).toSpec(id)).toList();
  }

  private void claim(int partition, String path) {
    if (files.size() == MAX_FILES) {
      throw new InputException("the scenario uses more than the limit of 100,000 files");
    }
    if (directories.contains(new Key(partition, path))) {
      throw bothFileAndDirectory(path);
    }
    for (int end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
      Key parent = new Key(partition, path.substring(0, end));
      if (ids.containsKey(parent)) {
        throw bothFileAndDirectory(parent.path());
      }
      directories.add(parent);
    }
    ids.put(new Key(partition, path), files.size());
  }

  private static InputException bothFileAndDirectory(String path) {
    return new InputException(Names.quote(path) + " is both a file and a directory; rename one");
  }
}
