package dev.norkit.ftl.internal.v1;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Empties whole blocks at once, using the reserve, when background work has not kept up. */
final class Collector {
  /** Enough for the boot blocks of a chip, and a bound on how long one write can be held up. */
  private static final int MAX_PARKINGS = 4;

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

  /** With the reserve gone, the rest of the open block is the last hope. */
  boolean canEmpty(Block victim) {
    return space.canEmpty(victim)
        || ((blocks.retiredCount() > 0 || blocks.emptyBytes() == 0)
            && victim != head.block()
            && victim.liveBytes <= head.room());
  }

  /** The used block whose emptying wins the most room, if any wins some. */
  @Nullable Block richest(Predicate<Block> among) {
    Block best = null;
    int bestGain = 0;
    for (Block block : blocks.all) {
      if (block.state == Block.State.USED && space.gain(block) > bestGain && among.test(block)) {
        best = block;
        bestGain = space.gain(block);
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

  /** Parks static data in each empty block that it lags by so many thresholds. */
  void level(int thresholds) {
    for (int left = MAX_PARKINGS; left > 0; left--) {
      Block worn = leveller.destination(this::canPark, thresholds);
      if (worn == null || !eraser.eraseNow(worn, true) || !canPark(worn)) {
        return;
      }
      Block cold = leveller.victimFor(worn);
      if (cold != null && blocks.emptyBytes() - blocks.usable(worn) < space.reserve()) {
        head.beginProvisional();
        head.open(worn);
        empty(cold, true);
      } else {
        head.open(worn);
      }
      fill(worn);
    }
  }

  /**
   * Empties a block that lags by so many thresholds, wherever its data then goes. On a tight volume
   * of uneven blocks the worn ones may never be free for parking, and this is all that levels it.
   */
  void rotate(int thresholds) {
    // With less room than this, the copying would cost more life than level wear gains.
    Block cold = space.available() < space.reserve() / 2 ? null : leveller.straggler(thresholds);
    if (cold != null
        && space.canEmpty(cold)
        && (blocks.emptyBytes() >= space.reserve() || isLargest(cold))) {
      empty(cold, true);
    }
  }

  /** The reserve itself can be used only if it takes any block whole. */
  private boolean canPark(Block block) {
    return block.isEmpty()
        && (isLargest(block) || blocks.emptyBytes() - blocks.usable(block) >= space.reserve());
  }

  /** Copies static data into the open block, so that no room is left in it for hot data. */
  private void fill(Block worn) {
    for (Block cold = leveller.victimFor(worn); cold != null; cold = leveller.victimFor(worn)) {
      mover.begin(cold, true);
      boolean fits = true;
      while (fits && cold.liveBytes > 0) {
        fits =
            head.block() == worn
                && space.canWrite(head.room())
                && mover.step(cold, head.room()) > 0;
      }
      mover.stop();
      if (!fits) {
        return;
      }
      eraser.release(cold);
    }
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
    emptied.forEach(eraser::discard);
    eraser.noteNext();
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
