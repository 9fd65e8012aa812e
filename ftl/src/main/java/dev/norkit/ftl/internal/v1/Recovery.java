package dev.norkit.ftl.internal.v1;

import dev.norkit.ftl.Check;
import dev.norkit.ftl.StorageException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.collections.api.IntIterable;
import org.eclipse.collections.impl.list.mutable.primitive.IntArrayList;

/** Mounting: reads a volume from flash alone, and then makes what it read final. */
@SuppressWarnings("serial") // Eclipse Collections makes lambdas serializable; none is serialized.
final class Recovery {
  final Engine engine;

  private final Survey survey;
  private final Replay replay;
  private final IntArrayList retired;

  /**
   * Reads a volume, and writes nothing.
   *
   * @throws StorageException if the flash holds no volume of its own geometry
   */
  static Recovery read(Medium medium) {
    medium.awaitErases();
    Recovery recovery = new Recovery(medium, new IntArrayList());
    // A failed block may not have taken its spoiled mark. Only the log says that it is retired.
    Block[] blocks = recovery.engine.blocks.all;
    if (recovery.retired.anySatisfy(number -> blocks[number].state == Block.State.USED)) {
      recovery = new Recovery(medium, recovery.retired);
    }
    return recovery;
  }

  private Recovery(Medium medium, IntIterable ignored) {
    Blocks blocks = new Blocks(medium.flash.geometry(), medium.layout);
    survey = new Survey(medium, blocks);
    survey.log.removeIf(used -> ignored.contains(used.block().number));
    if (survey.log.isEmpty()) {
      throw new StorageException.Damaged(
          new Check.Damage(-1, "the volume", "no block in use has a sound header"));
    }
    ignored.each(number -> blocks.set(blocks.all[number], Block.State.DIRTY));
    engine = new Engine(medium, blocks, survey.label);
    replay = new Replay(medium, blocks, engine.index, engine.reader, survey.log);
    retired = engine.restoreNotes();
    engine.head.resumeAfter(replay.tail, replay.toCarry);
    retired.each(number -> medium.fail(blocks.all[number]));
    retired.each(
        number -> {
          if (blocks.all[number].state != Block.State.USED) {
            blocks.set(blocks.all[number], Block.State.RETIRED);
          }
        });
    engine.notes.account(survey.excused, survey.damage);
    medium.failedBlocks.each(number -> blocks.all[number].failed = true);
  }

  List<Check.Damage> damage() {
    List<Check.Damage> damage = new ArrayList<>(survey.damage);
    damage.addAll(replay.damage);
    return damage;
  }

  List<Integer> tornTails() {
    return replay.tornTails;
  }

  /**
   * Makes every later mount read the same. After a boot that ended between writes, this writes
   * nothing.
   *
   * @throws NoRoom if a block must be emptied and cannot be
   */
  void settle() {
    for (Block block : engine.blocks.all) {
      if (block.isEmpty() && (block.failed || survey.toSpoil.contains(block))) {
        block.needsSpoiling |= block.labelled;
        engine.eraser.spoil(block);
      }
    }
    Set<Block> condemned = new LinkedHashSet<>(replay.condemned);
    for (int i = survey.log.size() - 1; i >= 0; i--) {
      Survey.Used used = survey.log.get(i);
      if (used.block().failed || engine.medium.toEmpty.contains(used.block().number)) {
        condemned.add(used.block());
      }
      if (!used.block().failed && used.confirmed() != Mark.FIRM) {
        engine.medium.mark(used.block(), engine.medium.layout.confirmedAt);
      }
    }
    settleTail(condemned);
    engine.head.carry();
    for (Block block : condemned) {
      empty(block);
    }
    engine.medium.toEmpty.clear();
    engine.housekeeper.boot();
  }

  /**
   * A last record that might read otherwise next time gets a verdict. If its block has no room for
   * one, the verdict goes in the next block's stamp, and the block is emptied so that it cannot
   * outlive that stamp.
   */
  private void settleTail(Set<Block> condemned) {
    Head head = engine.head;
    Block last = replay.tail.used().block();
    if (condemned.contains(last)) {
      head.close();
    }
    if (replay.tail.inDoubt() && head.block() != null) {
      head.resume();
    } else if (replay.tail.inDoubt()) {
      condemned.remove(last);
      // The record in doubt may be the notes, which then cannot account for the next erase.
      engine.notes.excuseAll();
      head.beginProvisional();
      head.open(engine.eraser.take());
      engine.collector.empty(last, false);
    }
  }

  /** Settles a last record in doubt when {@link #settle} found no block to take a verdict. */
  void seal() {
    Tail tail = replay.tail;
    Block last = tail.used().block();
    Layout layout = engine.medium.layout;
    if (!tail.inDoubt()) {
      return;
    }
    try {
      engine.medium.zeroWord(
          last, last.start + (tail.accepted() ? layout.acceptAt : layout.rejectAt));
    } catch (BlockFailure failure) {
      // This block takes no more zeros either, so nothing can be written down anywhere.
    }
  }

  private void empty(Block block) {
    if (!engine.collector.canEmpty(block) && !engine.space.canWrite(block.liveBytes)) {
      engine.collector.makeRoom(block.liveBytes);
    }
    if (block.state == Block.State.USED) {
      engine.collector.empty(block, false);
    }
  }
}
