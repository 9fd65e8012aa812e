package dev.norkit.ftl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Empties whole blocks at once, using the reserve, when background work has not kept up. */
final class Collector {
  private final Blocks blocks;
  private final Space space;
  private final Head head;
  private final Mover mover;
  private final Eraser eraser;
  private final Leveller leveller;

  Collector(Blocks blocks, Space space, Head head, Mover mover, Eraser eraser, Leveller leveller) {
    this.blocks = blocks;
    this.space = space;
    this.head = head;
    this.mover = mover;
    this.eraser = eraser;
    this.leveller = leveller;
  }

  /** Collects until some bytes can be written, and says whether it got there. */
  boolean makeRoom(long bytes) {
    // One round drops the tombstones, one wins all garbage, and the rest is for uneven blocks.
    for (int left = 4 * blocks.all.length; left > 0 && !space.canWrite(bytes); left--) {
      // While small blocks are all the reserve, moving one of them could strand the large ones.
      Block victim = blocks.emptyBytes() < space.reserve() ? choose(this::isLargest) : null;
      if (victim == null) {
        victim = choose(block -> true);
      }
      if (victim == null) {
        return false;
      }
      empty(victim, false);
    }
    return space.canWrite(bytes);
  }

  private boolean isLargest(Block block) {
    return blocks.usable(block) == space.reserve();
  }

  private @Nullable Block choose(Predicate<Block> among) {
    Block richest = richest(among.and(this::canEmpty));
    return richest != null ? richest : oldest(among.and(this::canEmpty));
  }

  /** Once the reserve itself has failed, the rest of the open block is the last hope. */
  boolean canEmpty(Block victim) {
    return space.canEmpty(victim)
        || (blocks.retiredCount() > 0 && victim != head.block() && victim.liveBytes <= head.room());
  }

  /** The used block with the largest share of garbage, if any would win room. */
  @Nullable Block richest(Predicate<Block> among) {
    Block best = null;
    double bestShare = 0;
    for (Block block : blocks.all) {
      if (block.state == Block.State.USED) {
        double share = (double) space.gain(block) / block.size();
        if (share > bestShare && among.test(block)) {
          best = block;
          bestShare = share;
        }
      }
    }
    return best;
  }

  private @Nullable Block oldest(Predicate<Block> among) {
    Block oldest = null;
    for (Block block : blocks.all) {
      if (block.state == Block.State.USED
          && among.test(block)
          && (oldest == null || block.sequence < oldest.sequence)) {
        oldest = block;
      }
    }
    return oldest;
  }

  /** Moves static data into the most worn empty block, if it lags by so many thresholds. */
  void level(int thresholds) {
    Block worn = leveller.destination(Block::isEmpty, thresholds);
    Block victim = worn == null ? null : leveller.victimFor(worn);
    if (worn == null
        || victim == null
        || !eraser.eraseNow(worn, true)
        || blocks.emptyBytes() < space.reserve()) {
      return;
    }
    head.beginProvisional();
    head.open(worn);
    do {
      empty(victim, true);
      victim = leveller.victimFor(worn);
    } while (victim != null && victim.liveBytes <= head.room() && space.canWrite(victim.liveBytes));
  }

  /**
   * Copies what is live in a block and releases it. If that took a larger block than it frees,
   * other small blocks go along, so that the reserve is whole again.
   */
  void empty(Block victim, boolean forLevelling) {
    if (victim == head.block()) {
      head.close();
    }
    if (!space.canWrite(space.copyBytes(victim))) {
      head.beginProvisional();
    }
    List<Block> emptied = new ArrayList<>();
    int freed = 0;
    for (Block next = victim; next != null; next = companion(emptied, freed)) {
      copy(next, forLevelling);
      emptied.add(next);
      freed += blocks.usable(next);
    }
    head.confirm();
    head.carry();
    eraser.release(emptied);
  }

  private @Nullable Block companion(List<Block> emptied, int freed) {
    Block open = head.block();
    if (open == null || !head.isUnconfirmed() || blocks.emptyBytes() + freed >= space.reserve()) {
      return null;
    }
    return oldest(
        b ->
            b != open
                && !emptied.contains(b)
                && b.liveBytes <= head.room()
                && space.fits(open.liveBytes + b.liveBytes, freed + blocks.usable(b)));
  }

  private void copy(Block victim, boolean forLevelling) {
    mover.begin(victim, forLevelling);
    while (victim.liveBytes > 0) {
      if (!head.isUnconfirmed() && !space.canRiskHead() && space.canEmpty(victim)) {
        head.close();
      }
      mover.step(victim, Integer.MAX_VALUE);
    }
    mover.stop();
  }
}
