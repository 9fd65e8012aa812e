package dev.norkit.ftl.internal.v1;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides when static data should move. Such data is parked in a worn block, which then rests while
 * the block that it came from catches up.
 */
final class Leveller {
  /** Data counts as static once the log has gone round this often without touching it. */
  private static final int ROUNDS = 2;

  private final Blocks blocks;
  private final Head head;
  private final Predicate<Block> isStatic;
  private final Predicate<Block> isRecent;

  Leveller(Blocks blocks, Head head) {
    this.blocks = blocks;
    this.head = head;
    this.isStatic = b -> b.state == Block.State.USED && b.sequence <= newestStatic();
    this.isRecent =
        b ->
            b.state != Block.State.RETIRED
                && b.sequence > Math.max(0, head.sequence() - blocks.all.length);
  }

  /**
   * The lag in erases at which a move is due. Each move costs an erase and each erase of lag costs
   * life at the end, so it grows with age: the spread stays near 2%, and so at first does the cost.
   */
  static int threshold(Block worn) {
    return Math.min(256, 12 + worn.eraseCount / 64);
  }

  /** The most worn block of some kind, if static data lags it by so many thresholds. */
  @Nullable Block destination(Predicate<Block> among, int thresholds) {
    Block worn = newestStatic() > 0 ? blocks.mostWorn(among) : null;
    return worn != null && coldest(worn, thresholds * threshold(worn)) != null ? worn : null;
  }

  /** The next block to move into a destination. Half the lag will do, so that it gets filled. */
  @Nullable Block victimFor(Block destination) {
    return coldest(destination, threshold(destination) / 2);
  }

  /**
   * The least worn block in use, static or not, if it lags one of the last round by so many
   * thresholds.
   */
  @Nullable Block straggler(int thresholds) {
    Block worn = blocks.mostWorn(isRecent);
    Block cold = blocks.leastWorn(b -> b.state == Block.State.USED);
    return worn != null
            && cold != null
            && worn.eraseCount - cold.eraseCount >= thresholds * threshold(worn)
        ? cold
        : null;
  }

  long staticBytes() {
    long newest = newestStatic();
    long bytes = 0;
    for (int i = 0; i < blocks.all.length && newest > 0; i++) {
      bytes += blocks.all[i].sequence <= newest ? blocks.all[i].liveBytes : 0;
    }
    return bytes;
  }

  private long newestStatic() {
    return head.sequence() - (long) ROUNDS * blocks.all.length;
  }

  private @Nullable Block coldest(Block worn, int lag) {
    Block cold = blocks.leastWorn(isStatic);
    return cold != null && worn.eraseCount - cold.eraseCount >= lag ? cold : null;
  }
}
