package dev.norkit.wear.internal.scenario;

import java.util.List;
import java.util.Locale;

/**
 * One all-or-nothing step of a {@link Workload}. An operation is one change, except that a log's
 * rotation first deletes the oldest file, and a full ring first drops its oldest records.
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
    REBOOT,
    /** Removes {@code length} bytes from the start of the file. */
    DROP,
    ERASE,
    PROGRAM,
    READ;

    /** Whether it concerns {@code length} bytes of a raw partition, and no file. */
    public boolean isRaw() {
      return this == ERASE || this == PROGRAM || this == READ;
    }
  }

  public static final byte[] NO_DATA = {};

  private final List<FileSpec> files;
  public Kind kind = Kind.REBOOT;
  public int file;
  public int offset;
  public int length;
  public int rawPartition;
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
    this.length = data.length;
    this.endsOperation = kind != Kind.REBOOT;
  }

  public void setRaw(Kind kind, int partition, int address, int length) {
    set(kind, 0, address, NO_DATA);
    this.rawPartition = partition;
    this.length = length;
  }

  /** The bytes that the product wants stored. */
  public int userBytes() {
    return kind == Kind.PROGRAM ? length : data.length;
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
    copy.length = length;
    copy.rawPartition = rawPartition;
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
      case DROP -> "drop the first " + length + " bytes of " + path();
      case ERASE, PROGRAM, READ ->
          "%s %d bytes at 0x%X".formatted(kind.name().toLowerCase(Locale.ROOT), length, offset);
    };
  }

  private String path() {
    return files.get(file).path();
  }
}
