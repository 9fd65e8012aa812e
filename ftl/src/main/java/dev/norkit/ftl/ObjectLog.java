package dev.norkit.ftl;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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

  private final Medium medium;
  private final Flash flash;
  private Engine engine;
  private final List<Check.Damage> damageAtMount = new ArrayList<>();
  private Owners owners = (id, offset) -> "object " + id;
  private @Nullable String readOnlyReason;
  private long outsideRamBytes;
  private long peakRamBytes;

  private ObjectLog(Engine engine) {
    this.medium = engine.medium;
    this.flash = medium.flash;
    this.engine = engine;
  }

  /**
   * Erases all blocks and makes an empty volume. Erase counts and retired blocks are kept. A cut
   * leaves the old volume, the new one or none.
   *
   * @throws IllegalArgumentException if there are fewer than two blocks, or they are too small
   */
  public static ObjectLog format(Flash flash, VolumeKind kind) {
    Medium medium = new Medium(flash);
    while (medium.failedBlocks.size() < flash.geometry().blockCount() - 1) {
      try {
        ObjectLog log = new ObjectLog(Formatter.format(medium, kind));
        log.engine.housekeeper.boot();
        return log;
      } catch (BlockFailure | NoRoom e) {
        // The block is now on the list of failed ones, so start over without it.
      }
    }
    throw new StorageException.ReadOnly("fewer than two of its blocks can be erased");
  }

  /**
   * Reads a volume from flash alone. What it shows stays so after any later cut, which may take a
   * write if the last boot was cut in the middle of one. It never formats. Earlier mounts of the
   * same flash must not be used afterwards.
   *
   * @throws StorageException having written nothing, if the flash does not hold such a volume
   */
  public static ObjectLog mount(Flash flash, VolumeKind kind) {
    return open(flash, kind, true);
  }

  /** Reads a volume and never writes. A change that a cut interrupted may yet go either way. */
  public static ObjectLog mountReadOnly(Flash flash, VolumeKind kind) {
    return open(flash, kind, false);
  }

  private static ObjectLog open(Flash flash, VolumeKind kind, boolean writable) {
    Medium medium = new Medium(flash);
    flash.holdErase();
    try {
      Recovery recovery = Recovery.read(medium);
      VolumeKind stored = recovery.engine.label.kind();
      if (stored != kind) {
        throw new StorageException.Foreign(
            "the volume holds " + stored.description + ", not " + kind.description);
      }
      ObjectLog log = new ObjectLog(recovery.engine);
      log.damageAtMount.addAll(recovery.damage());
      if (writable) {
        log.settle(recovery);
      } else {
        log.readOnlyReason = "it was mounted so";
      }
      return log;
    } finally {
      flash.releaseErase();
    }
  }

  /** Each failure condemns one more block, so this ends. */
  private void settle(Recovery first) {
    Recovery recovery = first;
    while (true) {
      engine = recovery.engine;
      try {
        recovery.settle();
        return;
      } catch (BlockFailure failure) {
        recovery = Recovery.read(medium);
      } catch (NoRoom e) {
        Recovery last = Recovery.read(medium);
        last.seal();
        engine = last.engine;
        wearOut();
        return;
      }
    }
  }

  private void wearOut() {
    readOnlyReason =
        medium.failedBlocks.size()
            + " of its "
            + engine.blocks.all.length
            + " blocks failed, and none is left to spare";
  }

  static void checkId(int id) {
    if (id < 1 || id > MAX_ID) {
      throw new IllegalArgumentException("object " + id + " is not within 1 to " + MAX_ID);
    }
  }

  /** The objects that are not empty, in ascending order. */
  public int[] ids() {
    return Arrays.stream(engine.index.ids()).filter(id -> id > 0 && size(id) > 0).toArray();
  }

  /** The size of an object, holes included. It reads no flash. */
  public int size(int id) {
    checkId(id);
    return engine.index.size(id);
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
    Extents object = engine.index.get(id);
    if (object == null || offset >= object.size || length == 0) {
      return 0;
    }
    int count = Math.min(length, object.size - offset);
    flash.holdErase();
    try {
      int damaged = engine.contents.read(id, object, offset, offset + count, buffer, bufferOffset);
      if (damaged != Contents.SOUND) {
        throw new StorageException.Damaged(Checker.describe(id, object, damaged, owners));
      }
      return count;
    } finally {
      flash.releaseErase();
    }
  }

  /**
   * Makes the changes of a batch. They are permanent on return, and a cut leaves all or none.
   *
   * @throws StorageException.Full having changed nothing
   * @throws StorageException.ReadOnly having changed nothing
   */
  public void commit(Batch batch) {
    requireWritable();
    if (batch.count() == 0) {
      return;
    }
    long bytes = engine.editor.bytes(batch);
    flash.holdErase();
    try {
      while (!tryCommit(batch, bytes)) {
        requireWritable();
      }
      for (int i = 0; i < batch.count(); i++) {
        Batch.Change change = batch.get(i);
        medium.userBytes += change.action == Batch.Action.ZERO ? 0 : change.length;
      }
      peakRamBytes = Math.max(peakRamBytes, engine.ramBytes() + outsideRamBytes);
      if (readOnlyReason == null) {
        engine.head.carry();
        engine.housekeeper.afterWrite(bytes);
      }
    } catch (BlockFailure | NoRoom e) {
      settle(Recovery.read(medium));
    } catch (FlashException.Protected e) {
      throw protectedBlock(e);
    } finally {
      flash.releaseErase();
    }
  }

  private boolean tryCommit(Batch batch, long bytes) {
    boolean applying = false;
    int failedBefore = medium.failedBlocks.size();
    try {
      engine.admit(batch, bytes);
      engine.prepare(bytes);
      applying = true;
      engine.editor.apply(batch);
      return true;
    } catch (BlockFailure failure) {
      settle(Recovery.read(medium));
      return applying && failure.landed;
    } catch (NoRoom e) {
      settle(Recovery.read(medium));
      if (medium.failedBlocks.isEmpty()) {
        throw new StorageException.Full(bytes, engine.space.slack(), engine.space.capacity());
      }
      if (medium.failedBlocks.size() == failedBefore) {
        wearOut();
      }
      return false;
    }
  }

  /** Protection is no fault of the block, so nothing is retired. The work in hand is dropped. */
  private FlashException protectedBlock(FlashException cause) {
    engine = Recovery.read(medium).engine;
    readOnlyReason = cause.getMessage();
    return cause;
  }

  /** For faces: throws {@link StorageException.ReadOnly} if a commit would. */
  public void requireWritable() {
    if (readOnlyReason != null) {
      throw new StorageException.ReadOnly(readOnlyReason);
    }
  }

  /** For faces: throws {@link StorageException.Full} if a commit of the batch now would. */
  public void requireRoom(Batch batch) {
    try {
      engine.admit(batch, engine.editor.bytes(batch));
    } catch (NoRoom e) {
      wearOut();
    }
    requireWritable();
  }

  /**
   * For faces: the size of object that can be replaced by one of its own size even on a full
   * volume.
   */
  public int updateBytes() {
    return engine.space.updateBytes();
  }

  /** The most data in one record. Writing in multiples of it wastes no room. */
  int recordBytes() {
    return medium.layout.maxPayload;
  }

  /** How many pieces of some size fit, each in records of its own. */
  long capacityFor(int pieceBytes) {
    return engine.space.capacity() / medium.layout.recordBytes(1, pieceBytes);
  }

  /** For faces: adds damage that a face found while mounting to {@link #damageAtMount}. */
  public void reportAtMount(Check.Damage damage) {
    damageAtMount.add(damage);
  }

  /** For faces: says how to name objects in errors and checks. */
  public void nameOwners(Owners names) {
    owners = names;
  }

  /**
   * For faces: adds memory that a face holds to the estimate in {@link #stats}, or takes it off.
   */
  public void countRam(long bytes) {
    outsideRamBytes += bytes;
    peakRamBytes = Math.max(peakRamBytes, engine.ramBytes() + outsideRamBytes);
  }

  @Override
  public boolean maintain(long budgetNanos) {
    if (readOnlyReason != null) {
      return true;
    }
    flash.holdErase();
    try {
      return engine.housekeeper.idle(budgetNanos);
    } catch (BlockFailure | NoRoom e) {
      settle(Recovery.read(medium));
      return false;
    } catch (FlashException.Protected e) {
      throw protectedBlock(e);
    } finally {
      flash.releaseErase();
    }
  }

  @Override
  public long freeBytes() {
    return engine.space.promise(engine.space.available());
  }

  @Override
  public long capacityBytes() {
    return engine.space.promise(engine.space.capacity());
  }

  @Override
  public boolean isReadOnly() {
    return readOnlyReason != null;
  }

  @Override
  public VolumeStats stats() {
    return engine.stats(Math.max(peakRamBytes, engine.ramBytes() + outsideRamBytes));
  }

  @Override
  public List<Check.Damage> damageAtMount() {
    return List.copyOf(damageAtMount);
  }

  @Override
  public Check check() {
    flash.holdErase();
    try {
      return Checker.check(engine, owners);
    } finally {
      flash.releaseErase();
    }
  }
}
