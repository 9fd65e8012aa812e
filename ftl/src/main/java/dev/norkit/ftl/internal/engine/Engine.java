package dev.norkit.ftl.internal.engine;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.NameIndex;
import dev.norkit.ftl.ObjectLog;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import dev.norkit.ftl.VolumeStats;
import dev.norkit.ftl.internal.Backend;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.Kinds;
import dev.norkit.ftl.internal.format.Keys;
import dev.norkit.ftl.internal.format.Label;
import dev.norkit.ftl.internal.format.State;
import dev.norkit.ftl.internal.log.Failures;
import dev.norkit.ftl.internal.log.Log;
import dev.norkit.ftl.internal.log.Segments;
import dev.norkit.ftl.internal.space.Sweeper;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A mounted format 2 volume. It turns the failures of the layers below into the API's errors. */
public final class Engine implements Backend {
  private static final ObjectLog.Owners BY_NUMBER = (id, offset) -> "object " + id;

  private final Parts parts;
  private final Log log;
  private final Flash flash;
  private final Accounts accounts;
  private final List<Check.Damage> damageAtMount = new ArrayList<>();

  private ObjectLog.Owners owners = BY_NUMBER;
  private @Nullable String readOnlyReason;

  /** A reading that found a loss, until that is accepted. */
  private @Nullable Mount doubted;

  /** Whether background work has met a damaged index, and waits for the loss to be accepted. */
  private boolean stalled;

  /** Whether a write was stopped half-way, as by a simulated cut. Memory cannot then be trusted. */
  private boolean interrupted;

  Engine(Parts parts) {
    this.parts = parts;
    this.log = parts.log();
    this.flash = log.medium().flash;
    this.accounts = new Accounts(parts);
  }

  /** Mounts the volume that a label belongs to. With no kind, any will do. */
  public static Engine mount(
      Flash flash, Label label, @Nullable VolumeKind kind, boolean writable, int ramBytes) {
    Mount mount = Mount.read(flash, label);
    Engine engine = new Engine(Parts.of(mount.log, ramBytes));
    Kinds.require(kind, engine.kind());
    engine.damageAtMount.addAll(mount.damage());
    engine.doubted = mount.loss() == null ? null : mount;
    engine.parts.pacer().booted(mount.workWasLost());
    if (!writable) {
      engine.readOnlyReason = "it was mounted so";
    } else if (engine.doubted == null) {
      engine.inBackground(() -> engine.settle(mount));
    }
    return engine;
  }

  private boolean settle(Mount mount) {
    mount.settleSegments();
    mount.settleLog(parts.collector().allocator);
    deleteTemporaries();
    return !log.state().has(State.WIPING) || wipe();
  }

  private void deleteTemporaries() {
    Edits edits = new Edits();
    Contents contents = parts.contents();
    for (int id = 0; (id = contents.flagged(Keys.TEMPORARY, id + 1)) != 0; ) {
      edits.clear().add(Edits.Action.PUT, id, 0, 0, Edits.NOTHING, 0);
      edits.add(Edits.Action.FLAG, id, (int) Keys.CLAIMED, 0, Edits.NOTHING, 0);
      edits.add(Edits.Action.FLAG, id, (int) Keys.TEMPORARY, 0, Edits.NOTHING, 0);
      write(() -> parts.editor().write(edits));
    }
  }

  @Override
  public int formatVersion() {
    return Label.VERSION;
  }

  @Override
  public VolumeKind kind() {
    return Objects.requireNonNull(Kinds.of(log.segments().label.kind()));
  }

  /** Reads under one suspension of the erase. */
  private <T> T look(Supplier<T> query) {
    requireNoDoubt();
    flash.holdErase();
    try {
      return query.get();
    } catch (Failures.Unsound e) {
      throw damaged(e);
    } finally {
      flash.releaseErase();
    }
  }

  private void requireNoDoubt() {
    if (interrupted) {
      flash.read(0, 1); // If the power is still off, this says so.
      throw new IllegalStateException("a write was interrupted; mount the volume again");
    }
    if (doubted != null) {
      throw new StorageException.Damaged(Objects.requireNonNull(doubted.loss()));
    }
  }

  private StorageException damaged(Failures.Unsound unsound) {
    return new StorageException.Damaged(Checker.describe(parts, unsound, owners));
  }

  @Override
  public int[] ids() {
    return look(parts.contents()::ids);
  }

  @Override
  public int size(int id) {
    return look(() -> parts.contents().measure(id));
  }

  @Override
  public int read(int id, int offset, byte[] buffer, int bufferOffset, int length) {
    return look(() -> parts.contents().read(id, offset, buffer, bufferOffset, length));
  }

  public int readOverlay(int id, int offset, byte[] buffer, int bufferOffset, int length) {
    return look(
        () -> {
          parts.index().read(Keys.of(id, offset), length, buffer, bufferOffset);
          return length;
        });
  }

  /** The value of the entry with a name, or an empty array. */
  public byte[] find(int parent, byte[] name) {
    return look(() -> parts.names().value(parent, name));
  }

  public boolean hasNames(long from, long to) {
    return look(() -> parts.names().next(from, to) >= 0);
  }

  public boolean forEachName(long from, long to, NameIndex.Visitor visitor) {
    return look(
        () -> {
          parts.names().forEach(from, to, visitor);
          return true;
        });
  }

  public int claimed(int from) {
    return look(() -> parts.contents().flagged(Keys.CLAIMED, from));
  }

  public int unclaimed(int from) {
    return look(() -> parts.contents().unclaimed(from));
  }

  @Override
  public void commit(Edits edits) {
    requireWritable();
    if (edits.count() == 0) {
      return;
    }
    flash.holdErase();
    try {
      write(
          () -> {
            parts.collector().prepare(parts.admission().admit(edits));
            parts.editor().write(edits);
          });
      long userBytes = accounts.countWrite(edits);
      if (!stalled) {
        inBackground(() -> parts.pacer().afterWrite(userBytes));
      }
    } finally {
      flash.releaseErase();
    }
  }

  /** Does work that the caller waits for. Each failure blames a segment, so the retries end. */
  private void write(Runnable work) {
    while (true) {
      try {
        work.run();
        return;
      } catch (Failures.ProgramFailed e) {
        // The head is torn, and the next try starts by opening another.
      } catch (Failures.Unsound e) {
        throw damaged(e);
      } catch (Failures.NoRoom e) {
        noteNoRoom();
        requireWritable();
        throw new StorageException.Full(1, 0, parts.admission().capacityBytes());
      } catch (FlashException.Protected e) {
        readOnlyReason = e.getMessage();
        throw e;
      } catch (Error e) {
        interrupted = true;
        throw e;
      }
    }
  }

  /** Does work that no change depends on, so that its failure is not the caller's. */
  private boolean inBackground(Supplier<Boolean> work) {
    try {
      return work.get();
    } catch (Failures.ProgramFailed e) {
      return log.head().isTorn() && inBackground(this::replaceHead);
    } catch (Failures.Unsound | StorageException.Damaged e) {
      stalled = true;
    } catch (Failures.NoRoom e) {
      noteNoRoom();
    } catch (StorageException.Full | StorageException.ReadOnly e) {
      // A later mount tries again.
    } catch (FlashException.Protected e) {
      readOnlyReason = e.getMessage();
      throw e;
    } catch (Error e) {
      interrupted = true;
      throw e;
    }
    return true;
  }

  private boolean replaceHead() {
    parts.collector().allocator.makeRoom(0);
    return false;
  }

  private void noteNoRoom() {
    Segments segments = log.segments();
    int failed = segments.count() - segments.soundCount();
    if (failed > 0 && (segments.spareCount() == 0 || parts.admission().availableBytes() < 0)) {
      readOnlyReason =
          stats().retiredBlocks().size()
              + " of its "
              + flash.geometry().blockCount()
              + " blocks failed, and none is left to spare";
    }
  }

  @Override
  public void requireWritable() {
    if (readOnlyReason != null) {
      throw new StorageException.ReadOnly(readOnlyReason);
    }
    requireNoDoubt();
  }

  @Override
  public void requireRoom(Edits edits) {
    requireWritable();
    write(() -> parts.admission().admit(edits));
  }

  @Override
  public boolean maintain(long budgetNanos) {
    if (readOnlyReason != null || doubted != null || stalled) {
      return true;
    }
    flash.holdErase();
    try {
      return inBackground(() -> parts.pacer().idle(budgetNanos));
    } finally {
      flash.releaseErase();
    }
  }

  /** Returns whether the wipe is complete. The flag in the state makes a mount finish it. */
  public boolean wipe() {
    requireWritable();
    boolean[] complete = {false};
    write(
        () -> {
          setWiping(true);
          complete[0] = new Sweeper(log, parts.collector()).removeAllGarbage();
          setWiping(false);
        });
    return complete[0];
  }

  private void setWiping(boolean wiping) {
    parts.collector().allocator.makeRoom(log.journal().stateBytes());
    log.state().flags = (log.state().flags & ~State.WIPING) | (wiping ? State.WIPING : 0);
    log.journal().writeState();
  }

  public void requireResizable(Flash resized) {
    look(() -> Resizer.requireRoom(parts, resized));
  }

  /** The engine must not be used afterwards. */
  public void resize(Flash resized) {
    requireWritable();
    write(() -> Resizer.resize(parts, resized));
  }

  /** Gives up what is lost, so that all the rest can be read. */
  public void acceptLoss() {
    Mount mount = doubted;
    boolean indexLost = mount != null && mount.isIndexLost();
    boolean rebuild =
        indexLost
            || Checker.findUnsound(parts, repair -> {}).stream()
                .anyMatch(unsound -> unsound.inIndex || Keys.isName(unsound.from));
    if (mount == null && !rebuild) {
      return;
    }
    parts.collector().settleDown();
    Rebuilder rebuilder = new Rebuilder(parts);
    rebuilder.gather(indexLost);
    parts.memo().clear();
    doubted = null;
    stalled = false;
    if (readOnlyReason == null) {
      if (mount != null) {
        mount.settleSegments();
      }
      readOnlyReason = "its new index did not fit; copy what is needed, and format it";
      write(rebuilder::store);
      readOnlyReason = null;
    }
  }

  @Override
  public Check check() {
    return Checker.check(parts, doubted == null ? owners : BY_NUMBER);
  }

  @Override
  public VolumeStats stats() {
    int[] live = new int[log.segments().count()];
    if (doubted == null && !stalled) {
      inBackground(() -> parts.collector().countLive(live));
    }
    return accounts.byBlock(live);
  }

  @Override
  public VolumeStats quickStats() {
    return accounts.totals();
  }

  @Override
  public int updateBytes() {
    return parts.capacity().updateBytes;
  }

  @Override
  public int recordBytes() {
    return log.layout().pageBytes;
  }

  @Override
  public long capacityFor(int pieceBytes) {
    return parts.admission().capacityBytes() / parts.capacity().chargeFor(pieceBytes);
  }

  @Override
  public long freeBytes() {
    return parts.capacity().promise(parts.admission().availableBytes());
  }

  @Override
  public long capacityBytes() {
    return parts.capacity().promise(parts.admission().capacityBytes());
  }

  @Override
  public boolean isReadOnly() {
    return readOnlyReason != null;
  }

  @Override
  public void reportAtMount(Check.Damage damage) {
    damageAtMount.add(damage);
  }

  @Override
  public List<Check.Damage> damageAtMount() {
    return List.copyOf(damageAtMount);
  }

  @Override
  public void nameOwners(ObjectLog.Owners names) {
    owners = names;
  }

  @Override
  public void countRam(long bytes) {
    accounts.countRam(bytes);
  }
}
