package dev.norkit.chip.internal.cells;

import java.util.Arrays;

/** A sorted set of block numbers, which is at its fastest with none or one. */
public final class BlockSet {
  private int[] blocks;
  private int size;

  /** The first and last members, kept apart so that most questions need no array. */
  private int lowest = Integer.MAX_VALUE;

  private int highest = -1;

  public BlockSet() {
    blocks = new int[1];
  }

  public BlockSet(BlockSet other) {
    blocks = Arrays.copyOf(other.blocks, other.size + 1);
    size = other.size;
    lowest = other.lowest;
    highest = other.highest;
  }

  public int size() {
    return size;
  }

  public int get(int index) {
    return blocks[index];
  }

  public boolean containsAny(int first, int last) {
    if (last < lowest || first > highest) {
      return false;
    }
    return size == 1 || blocks[indexFrom(first)] <= last;
  }

  public void add(int block) {
    if (containsAny(block, block)) {
      return;
    }
    int index = indexFrom(block);
    if (size == blocks.length) {
      blocks = Arrays.copyOf(blocks, 2 * size);
    }
    System.arraycopy(blocks, index, blocks, index + 1, size++ - index);
    blocks[index] = block;
    lowest = blocks[0];
    highest = blocks[size - 1];
  }

  public void clear() {
    size = 0;
    lowest = Integer.MAX_VALUE;
    highest = -1;
  }

  private int indexFrom(int block) {
    int found = Arrays.binarySearch(blocks, 0, size, block);
    return found >= 0 ? found : -found - 1;
  }
}
