package dev.norkit.wear.internal.scenario;

import java.util.List;

/**
 * One all-or-nothing step of a {@link Workload}. An operation is one change, except that a log's
 * rotation first deletes the oldest file.
 *
 * <p>A workload refills one instance, so that it makes no garbage. Keep a {@link #copy}.
 */
public final class Change {
  public enum Kind {
    REWRITE,
    APPEND,
    OVERWRITE,
    REPLACE,
    DELETE,
    REBOOT
  }

  public static final byte[] NO_DATA = {};

  private final List<FileSpec> files;
  public Kind kind = Kind.REBOOT;
  public int file;
  public int offset;
  public byte[] data = NO_DATA;
  public boolean endsOperation;
  public long gapNanos;

  public Change(List<FileSpec> files) {
    this.files = files;
  }

  public void set(Kind kind, int file, int offset, byte[] data) {
    this.kind = kind;
    this.file = file;
    this.offset = offset;
    this.data = data;
    this.endsOperation = kind != Kind.REBOOT;
  }

  /** Whether this is a reboot, which is the caller's job: cut power, then mount a new device. */
  public boolean isReboot() {
    return kind == Kind.REBOOT;
  }

  /** Whether an operation is complete after this change. */
  public boolean endsOperation() {
    return endsOperation;
  }

  /** The scheduled time since the change before. */
  public long gapNanos() {
    return gapNanos;
  }

  /** The same change for good, safe to share between threads. */
  public Change copy() {
    Change copy = new Change(files);
    copy.set(kind, file, offset, data.clone());
    copy.endsOperation = endsOperation;
    copy.gapNanos = gapNanos;
    return copy;
  }

  /** In words, such as {@code append 64 bytes to log0}. */
  @Override
  public String toString() {
    return switch (kind) {
      case REWRITE -> "rewrite " + path() + " with " + data.length + " bytes";
      case APPEND -> "append " + data.length + " bytes to " + path();
      case OVERWRITE -> "overwrite " + data.length + " bytes at " + offset + " in " + path();
      case REPLACE -> "replace " + path() + " with " + data.length + " bytes";
      case DELETE -> "delete " + path();
      case REBOOT -> "reboot";
    };
  }

  private String path() {
    return files.get(file).path();
  }
}
