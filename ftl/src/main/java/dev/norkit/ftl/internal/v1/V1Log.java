package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.ftl.internal.Backend;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.Kinds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A mounted format 1 volume. */
public final class V1Log implements Backend {
  private final Medium medium;
  private final Flash flash;
  private Engine engine;
  private final List<Check.Damage> damageAtMount = new ArrayList<>();
  private ObjectLog.Owners owners = (id, offset) -> "object " + id;
  private @Nullable String readOnlyReason;
  private long outsideRamBytes;
  private long peakRamBytes;

  private V1Log(Engine engine) {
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
  public static V1Log format(Flash flash, VolumeKind kind, List<Integer> eraseCounts) {
    Medium medium = new Medium(flash);
    while (medium.failedBlocks.size() < flash.geometry().blockCount() - 1) {
      try {
        V1Log log = new V1Log(Formatter.format(medium, kind, eraseCounts));
        log.engine.housekeeper.boot();
        return log;
      } catch (BlockFailure | NoRoom e) {
        // The block is now on the list of failed ones, so start over without it.
      }
    }
    throw new StorageException.ReadOnly("fewer than two of its blocks can be erased");
  }

  /** Reads a volume from flash alone. With no kind, any will do. */
  public static V1Log open(Flash flash, @Nullable VolumeKind kind, boolean writable) {
    Medium medium = new Medium(flash);
    flash.holdErase();
    try {
      Recovery recovery = Recovery.read(medium);
      Kinds.require(kind, recovery.engine.label.kind());
      V1Log log = new V1Log(recovery.engine);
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

  @Override
  public int formatVersion() {
    return Label.VERSION;
  }

  @Override
  public VolumeKind kind() {
    return engine.label.kind();
  }

  @Override
  public int[] ids() {
    return Arrays.stream(engine.index.ids()).filter(id -> id > 0 && size(id) > 0).toArray();
  }

  @Override
  public int size(int id) {
    return engine.index.size(id);
  }

  @Override
  public int read(int id, int offset, byte[] buffer, int bufferOffset, int length) {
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

  @Override
  public void commit(Edits batch) {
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
        Edits.Change change = batch.get(i);
        medium.userBytes += change.action == Edits.Action.ZERO ? 0 : change.length;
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

  private boolean tryCommit(Edits batch, long bytes) {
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

  @Override
  public void requireWritable() {
    if (readOnlyReason != null) {
      throw new StorageException.ReadOnly(readOnlyReason);
    }
  }

  @Override
  public void requireRoom(Edits batch) {
    try {
      engine.admit(batch, engine.editor.bytes(batch));
    } catch (NoRoom e) {
      wearOut();
    }
    requireWritable();
  }

  @Override
  public int updateBytes() {
    return engine.space.updateBytes();
  }

  @Override
  public int recordBytes() {
    return medium.layout.maxPayload;
  }

  @Override
  public long capacityFor(int pieceBytes) {
    return engine.space.capacity() / medium.layout.recordBytes(1, pieceBytes);
  }

  @Override
  public void reportAtMount(Check.Damage damage) {
    damageAtMount.add(damage);
  }

  @Override
  public void nameOwners(ObjectLog.Owners names) {
    owners = names;
  }

  @Override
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
