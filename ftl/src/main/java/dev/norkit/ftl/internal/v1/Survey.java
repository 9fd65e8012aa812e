package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Flash;
import dev.norkit.ftl.Check;
import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The first step of mounting: reads each block's header and gives the block a state. */
final class Survey {
  /**
   * A block of the log.
   *
   * @param lastSlot the last slot that recovery has marked, or 0
   */
  record Used(
      Block block,
      Stamp stamp,
      Mark confirmed,
      Mark spoiled,
      Mark carried,
      int lastSlot,
      Seal seal) {}

  /** The blocks of the log, oldest first. */
  final List<Used> log = new ArrayList<>();

  /** Dirty blocks that might read as something else at the next boot. */
  final List<Block> toSpoil = new ArrayList<>();

  final List<Check.Damage> damage = new ArrayList<>();

  /** Whether some block of the log has its excuse word set. */
  boolean excused;

  /** The label of the volume. */
  final Label label;

  private final Layout layout;
  private final Blocks blocks;
  private final byte[][] headers;
  private final @Nullable Label[] labels;

  /**
   * @throws StorageException if the flash holds no volume of its own geometry
   */
  Survey(Medium medium, Blocks blocks) {
    this.layout = medium.layout;
    this.blocks = blocks;
    Flash flash = medium.flash;
    Label expected = Label.of(flash.geometry(), VolumeKind.OBJECTS, 0);
    headers = new byte[blocks.all.length][];
    labels = new Label[blocks.all.length];
    Label newest = null;
    for (Block block : blocks.all) {
      byte[] header = flash.read(block.start, layout.headerBytes);
      boolean inUse = isInUse(header);
      if (inUse) {
        repair(block, header);
      }
      Label own = Label.parse(header, 0);
      headers[block.number] = header;
      labels[block.number] = own;
      if (own != null) {
        own.kind();
        if (!own.hasGeometryOf(expected) || own.offset() != block.start) {
          throw Diagnosis.wrongGeometry(own, block.start, flash.geometry(), "");
        }
        if (inUse && (newest == null || own.generation() - newest.generation() > 0)) {
          newest = own;
        }
      }
    }
    if (newest == null) {
      throw Diagnosis.of(medium, blocks);
    }
    label = newest;
    for (Block block : blocks.all) {
      classify(block, headers[block.number], labels[block.number]);
    }
    log.sort(Comparator.comparingLong(used -> used.stamp.sequence()));
    for (int i = log.size() - 1; i >= 0; i--) {
      if (adoptPredecessor(i)) {
        i++;
      }
    }
  }

  /** Adds to the log an unconfirmed block that the block at some place in it vouches for. */
  private boolean adoptPredecessor(int place) {
    Stamp voucher = log.get(place).stamp;
    boolean missing = place == 0 || log.get(place - 1).stamp.sequence() < voucher.sequence() - 1;
    for (int i = 0; voucher.vouches() && missing && i < toSpoil.size(); i++) {
      Block block = toSpoil.get(i);
      byte[] header = headers[block.number];
      Stamp stamp = Stamp.parse(header, layout.stampAt);
      if (stamp != null
          && stamp.sequence() == voucher.sequence() - 1
          && Mark.read(header, layout.confirmedAt) == Mark.CLEAR
          && Mark.read(header, layout.spoiledAt) == Mark.CLEAR) {
        log.add(place, use(toSpoil.remove(i), stamp));
        return true;
      }
    }
    return false;
  }

  private Used use(Block block, Stamp stamp) {
    byte[] header = headers[block.number];
    excused |= Bytes.get16(header, layout.excuseAt) != 0xFFFF;
    block.sequence = stamp.sequence();
    blocks.set(block, Block.State.USED);
    return new Used(
        block,
        stamp,
        Mark.read(header, layout.confirmedAt),
        Mark.read(header, layout.spoiledAt),
        Mark.read(header, layout.carriedAt),
        lastSlot(header),
        Seal.read(header, layout));
  }

  private boolean isInUse(byte[] header) {
    return Mark.read(header, layout.confirmedAt) != Mark.CLEAR
        && !Mark.read(header, layout.spoiledAt).isSet();
  }

  /** One flipped bit in a header must not cost a whole block. */
  private void repair(Block block, byte[] header) {
    int stampAt = layout.stampAt;
    boolean repaired =
        (Label.parse(header, 0) == null
                && Bytes.repair(header, 0, layout.readyAt, () -> Label.parse(header, 0) != null))
            || (Stamp.parse(header, stampAt) == null
                && Bytes.repair(
                    header,
                    stampAt,
                    layout.confirmedAt,
                    () -> Stamp.parse(header, stampAt) != null));
    // With no stamp it only looks in use: cuts have left weak bits in its label and in its mark.
    if (repaired && Stamp.parse(header, stampAt) != null) {
      report(block, "a block header has a flipped bit, which loses nothing,");
    }
  }

  private void classify(Block block, byte[] header, @Nullable Label own) {
    Stamp stamp = Stamp.parse(header, layout.stampAt);
    Mark confirmed = Mark.read(header, layout.confirmedAt);
    Mark spoiled = Mark.read(header, layout.spoiledAt);
    boolean current = own == null || own.generation() == label.generation();
    block.labelled = own != null;
    block.eraseCount = own == null ? 0 : own.eraseCount();
    if (current && isInUse(header) && stamp != null) {
      if (own == null) {
        report(block, "a block's label fails its check, which loses only its erase count,");
      }
      log.add(use(block, stamp));
    } else if (current && own != null && confirmed == Mark.FIRM && spoiled == Mark.CLEAR) {
      report(block, "a block's header fails its check, so its records are lost,");
      block.needsSpoiling = true;
    } else if (current && own != null && isReady(header)) {
      blocks.set(block, Block.State.ERASED);
    } else {
      block.needsSpoiling =
          stamp != null || (own != null && !spoiled.isSet()) || hasTornLabel(header);
      if (stamp != null && spoiled != Mark.FIRM) {
        toSpoil.add(block);
      }
    }
  }

  /** Its last word may be weak, so that it reads as sound on top of a half-erased block. */
  private boolean hasTornLabel(byte[] header) {
    return Bytes.get32(header, 0) == Label.MAGIC
        && Bytes.isBlank(header, layout.readyAt, layout.headerBytes);
  }

  private boolean isReady(byte[] header) {
    return Mark.read(header, layout.readyAt) != Mark.CLEAR
        && Bytes.isBlank(header, layout.spoiledAt, layout.headerBytes);
  }

  private int lastSlot(byte[] header) {
    int slot = Layout.LAST_SLOT;
    while (slot > 0 && Bytes.get16(header, layout.slotWordAt(slot)) == 0xFFFF) {
      slot--;
    }
    return slot;
  }

  private void report(Block block, String problem) {
    damage.add(new Check.Damage(block.start, null, problem));
  }
}
