package dev.norkit.ftl;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.internal.Backend;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.engine.Engine;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Numbered sparse byte arrays, changed in atomic batches. This is what {@link Store}, {@link
 * SectorDevice} and the filesystem are built on; use it to build another such face.
 *
 * <p>Objects are numbered from 1 to 16,777,215. One that was never written is empty, and an empty
 * one takes no room.
 *
 * <p>The members marked "for faces" are public because the filesystem is in another module. Code
 * that only keeps objects needs none of them.
 */
public final class ObjectLog implements Volume {
  private static final int MAX_ID = (1 << 24) - 1;

  /** For faces: names objects in reports of damage. */
  @FunctionalInterface
  public interface Owners {
    /** What a user would call the part of an object that starts at an offset. */
    String of(int id, int offset);
  }

  private final Backend backend;
  private final @Nullable NameIndex names;

  private ObjectLog(Backend backend) {
    this.backend = backend;
    this.names = backend instanceof Engine engine ? new NameIndex(engine) : null;
  }

  /**
   * Erases all blocks and makes an empty volume. Erase counts and retired blocks are kept. A cut
   * leaves the old volume, the new one or none.
   *
   * @throws IllegalArgumentException if there are fewer than two blocks, or they are too small
   */
  public static ObjectLog format(Flash flash, VolumeKind kind) {
    return format(flash, kind, VolumeOptions.DEFAULT);
  }

  /**
   * Formats with options.
   *
   * @throws IllegalArgumentException also if format 1 is asked for on flash where it is unsafe
   */
  public static ObjectLog format(Flash flash, VolumeKind kind, VolumeOptions options) {
    return new ObjectLog(Formats.format(flash, kind, options));
  }

  /**
   * Reads a volume from flash alone. What it shows stays so after any later cut, which takes a few
   * bytes of writing if the last boot wrote. It never formats. Earlier mounts of the same flash
   * must not be used afterwards.
   *
   * @throws StorageException having written nothing, if the flash does not hold such a volume
   */
  public static ObjectLog mount(Flash flash, VolumeKind kind) {
    return mount(flash, kind, VolumeOptions.DEFAULT);
  }

  public static ObjectLog mount(Flash flash, VolumeKind kind, VolumeOptions options) {
    return new ObjectLog(Formats.mount(flash, Objects.requireNonNull(kind), true, options));
  }

  /** Reads a volume and never writes. A change that a cut interrupted may yet go either way. */
  public static ObjectLog mountReadOnly(Flash flash, VolumeKind kind) {
    return mountReadOnly(flash, kind, VolumeOptions.DEFAULT);
  }

  public static ObjectLog mountReadOnly(Flash flash, VolumeKind kind, VolumeOptions options) {
    return new ObjectLog(Formats.mount(flash, Objects.requireNonNull(kind), false, options));
  }

  /**
   * Grows or shrinks the format 2 volume at the start of a flash, whatever it holds. The flash must
   * reach at least to its old end and its new one. Blocks that it gains or gives up are erased.
   * Afterwards, mount it on {@code flash.partition(0, sizeBytes)}.
   *
   * <p>A cut leaves all data, at the old size or the new. Calling this again then finishes the job.
   *
   * @throws StorageException.Full having changed nothing, if the data would not fit
   * @throws IllegalArgumentException if the volume would have fewer than 2 segments or more than 64
   * @throws UnsupportedOperationException on format 1
   */
  public static void resize(Flash flash, int sizeBytes) {
    Formats.resize(flash, sizeBytes);
  }

  static void checkId(int id) {
    if (id < 1 || id > MAX_ID) {
      throw new IllegalArgumentException("object " + id + " is not within 1 to " + MAX_ID);
    }
  }

  /** The objects that are not empty, in ascending order. */
  public int[] ids() {
    return backend.ids();
  }

  /** The size of an object, holes included. */
  public int size(int id) {
    checkId(id);
    return backend.size(id);
  }

  /**
   * Reads from an offset, as far as the object goes.
   *
   * @return the number of bytes read
   * @throws StorageException.Damaged if any of them fail their check
   */
  public int read(int id, int offset, byte[] buffer, int bufferOffset, int length) {
    checkId(id);
    Objects.checkFromIndexSize(bufferOffset, length, buffer.length);
    Objects.checkIndex(offset, 1L << 31);
    return backend.read(id, offset, buffer, bufferOffset, length);
  }

  /** Whether an object holds exactly these bytes. A damaged one does not. */
  public boolean holds(int id, byte[] data) {
    byte[] piece = new byte[Math.min(data.length, backend.recordBytes())];
    boolean same = size(id) == data.length;
    try {
      for (int at = 0; same && at < data.length; at += piece.length) {
        int count = read(id, at, piece, 0, piece.length);
        same = Arrays.equals(piece, 0, count, data, at, at + count);
      }
    } catch (StorageException.Damaged e) {
      return false;
    }
    return same;
  }

  /**
   * Makes the changes of a batch. They are permanent on return, and a cut leaves all or none.
   *
   * @throws StorageException.Full having changed nothing
   * @throws StorageException.ReadOnly having changed nothing
   * @throws UnsupportedOperationException if it drops a front on format 1
   */
  public void commit(Batch batch) {
    for (int i = 0; names == null && i < batch.edits.count(); i++) {
      if (batch.edits.get(i).action.compareTo(Edits.Action.ZERO) > 0) {
        throw new UnsupportedOperationException("the change needs format 2; upgrade the volume");
      }
    }
    backend.commit(batch.edits);
  }

  /** For faces: the names that the index keeps. Format 1 has none. */
  public Optional<NameIndex> names() {
    return Optional.ofNullable(names);
  }

  /** For faces: throws {@link StorageException.ReadOnly} if a commit would. */
  public void requireWritable() {
    backend.requireWritable();
  }

  /** For faces: throws {@link StorageException.Full} if a commit of the batch now would. */
  public void requireRoom(Batch batch) {
    backend.requireRoom(batch.edits);
  }

  /**
   * For faces: the size of object that can be replaced by one of its own size even on a full
   * volume.
   */
  public int updateBytes() {
    return backend.updateBytes();
  }

  int recordBytes() {
    return backend.recordBytes();
  }

  long capacityFor(int pieceBytes) {
    return backend.capacityFor(pieceBytes);
  }

  /** For faces: adds damage that a face found while mounting to {@link #damageAtMount}. */
  public void reportAtMount(Check.Damage damage) {
    backend.reportAtMount(damage);
  }

  /** For faces: says how to name objects in errors and checks. */
  public void nameOwners(Owners owners) {
    backend.nameOwners(owners);
  }

  /** For faces: adds memory that a face holds to the figure in {@link #stats}, or takes it off. */
  public void countRam(long bytes) {
    backend.countRam(bytes);
  }

  @Override
  public boolean maintain(long budgetNanos) {
    return backend.maintain(budgetNanos);
  }

  @Override
  public long freeBytes() {
    return backend.freeBytes();
  }

  @Override
  public long capacityBytes() {
    return backend.capacityBytes();
  }

  @Override
  public boolean isReadOnly() {
    return backend.isReadOnly();
  }

  @Override
  public VolumeStats stats() {
    return backend.stats();
  }

  @Override
  public VolumeStats quickStats() {
    return backend.quickStats();
  }

  @Override
  public List<Check.Damage> damageAtMount() {
    return backend.damageAtMount();
  }

  @Override
  public Check check() {
    return backend.check();
  }

  @Override
  public int formatVersion() {
    return backend.formatVersion();
  }

  @Override
  public void acceptLoss() {
    if (backend instanceof Engine engine && names != null) {
      engine.acceptLoss();
      if (!isReadOnly()) {
        names.afterLoss.run();
      }
    }
  }

  @Override
  public boolean wipe() {
    return backend instanceof Engine engine ? engine.wipe() : Volume.super.wipe();
  }
}
