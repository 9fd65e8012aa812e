package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.StorageException;
import dev.norkit.ftl.VolumeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes an empty volume, keeping the erase counts and retired blocks of the one before.
 *
 * <p>The new volume has the next generation. As soon as its first block is open, mounting ignores
 * all older blocks, so a cut never shows half of the old volume.
 */
final class Formatter {
  private Formatter() {}

  /**
   * @throws BlockFailure if a block fails on the way, after which formatting can start over
   * @throws NoRoom if no block can be erased
   */
  static Engine format(Medium medium, VolumeKind kind, List<Integer> eraseCounts) {
    medium.awaitErases();
    Engine old = readOld(medium);
    Blocks blocks = new Blocks(medium.flash.geometry(), medium.layout);
    int generation = old == null ? 0 : old.label.generation();
    for (Block block : blocks.all) {
      int length = Math.min(Label.MAX_BYTES, block.size());
      Label label = Label.parse(medium.flash.read(block.start, length), 0);
      if (label != null) {
        generation = label.generation() - generation > 0 ? label.generation() : generation;
        block.eraseCount = label.eraseCount();
        block.labelled = true;
        block.needsSpoiling = true;
      }
      if (old != null) {
        block.eraseCount = old.blocks.all[block.number].eraseCount;
      }
      block.eraseCount = Math.max(block.eraseCount, eraseCounts.get(block.number));
      block.maybeCut = true;
      block.failed = medium.failedBlocks.contains(block.number);
    }
    Engine engine =
        new Engine(medium, blocks, Label.of(medium.flash.geometry(), kind, generation + 1));
    for (Block block : blocks.all) {
      if (block.failed) {
        engine.eraser.spoil(block);
      }
    }
    Block first = eraseFirst(engine, old);
    engine.head.beginProvisional();
    engine.head.open(first);
    engine.notes.write(null);
    engine.head.confirm();
    for (Block block : blocks.all) {
      if (block.state == Block.State.DIRTY) {
        engine.eraser.eraseNow(block, block.eraseCount > 0);
      }
    }
    engine.notes.write(null);
    return engine;
  }

  private static @Nullable Engine readOld(Medium medium) {
    try {
      return Recovery.read(medium).engine;
    } catch (StorageException e) {
      return null;
    }
  }

  /** Prefers a block that the old volume does not need. */
  private static Block eraseFirst(Engine engine, @Nullable Engine old) {
    for (Block block : engine.blocks.all) {
      if (old != null && !old.blocks.all[block.number].isEmpty()) {
        continue;
      }
      if (old != null) {
        old.blocks.all[block.number].maybeCut = true;
        old.notes.excuse();
      }
      if (engine.eraser.eraseNow(block, false)) {
        return block;
      }
    }
    return engine.eraser.take();
  }
}
