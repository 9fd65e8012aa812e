package dev.norkit.ftl.internal.v1;

import dev.norkit.chip.Geometry;
import java.util.Arrays;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A volume's blocks, with running totals of the room in them. */
final class Blocks {
  final Block[] all;

  /** Set when a used block may have lost its last live record. */
  boolean mayHaveDead = true;

  private final Layout layout;
  private final Block[] byAddress;
  private final int shift;

  private final NavigableSet<Block> erased =
      new TreeSet<>(
          Comparator.<Block>comparingInt(b -> b.eraseCount).thenComparingInt(b -> b.number));

  private int emptyBytes;
  private int erasedBytes;
  private int dirtyCount;
  private int retiredCount;

  /** All dirty to begin with. */
  Blocks(Geometry geometry, Layout layout) {
    this.layout = layout;
    all = new Block[geometry.blockCount()];
    Arrays.setAll(all, n -> new Block(n, geometry.blockStart(n), geometry.blockEnd(n)));
    int smallest = Integer.MAX_VALUE;
    for (Block block : all) {
      smallest = Math.min(smallest, block.size());
      count(block, 1);
    }
    shift = Integer.numberOfTrailingZeros(Integer.highestOneBit(smallest));
    byAddress = new Block[((geometry.sizeBytes() - 1) >> shift) + 1];
    Arrays.setAll(byAddress, n -> all[geometry.blockAt(n << shift)]);
  }

  Block at(int address) {
    Block block = byAddress[address >> shift];
    return address < block.end ? block : all[block.number + 1];
  }

  void set(Block block, Block.State state) {
    if (state == Block.State.ERASED) {
      erased.add(block);
    } else if (block.state == Block.State.ERASED) {
      erased.remove(block);
    }
    count(block, -1);
    block.state = state;
    count(block, 1);
  }

  private void count(Block block, int sign) {
    emptyBytes += block.isEmpty() ? sign * usable(block) : 0;
    erasedBytes += block.state == Block.State.ERASED ? sign * usable(block) : 0;
    dirtyCount += block.state == Block.State.DIRTY ? sign : 0;
    retiredCount += block.state == Block.State.RETIRED ? sign : 0;
  }

  /** The bytes of records that a block is sure to take: the last one may not fit. */
  int usable(Block block) {
    return block.size() - layout.headerBytes - layout.maxRecord;
  }

  /** The usable bytes of the blocks that are erased or can be. */
  int emptyBytes() {
    return emptyBytes;
  }

  int erasedBytes() {
    return erasedBytes;
  }

  int dirtyCount() {
    return dirtyCount;
  }

  int retiredCount() {
    return retiredCount;
  }

  @Nullable Block leastWornErased() {
    return erased.isEmpty() ? null : erased.first();
  }

  @Nullable Block leastWorn(Predicate<Block> among) {
    return byWear(among, 1);
  }

  @Nullable Block mostWorn(Predicate<Block> among) {
    return byWear(among, -1);
  }

  private @Nullable Block byWear(Predicate<Block> among, int sign) {
    Block best = null;
    for (Block block : all) {
      if ((best == null || sign * block.eraseCount < sign * best.eraseCount) && among.test(block)) {
        best = block;
      }
    }
    return best;
  }
}
