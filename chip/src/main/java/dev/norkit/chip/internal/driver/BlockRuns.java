package dev.norkit.chip.internal.driver;

import java.util.Arrays;

/** A list of runs of blocks, each given by its first block and the block after its last. */
final class BlockRuns {
  private int[] firsts = new int[4];
  private int[] ends = new int[4];
  private int size;

  int size() {
    return size;
  }

  int first(int index) {
    return firsts[index];
  }

  int end(int index) {
    return ends[index];
  }

  boolean contains(int block) {
    return firstIn(block, block + 1) == block;
  }

  /** The first block of a range that is in any run, or else the end of the range. */
  int firstIn(int first, int end) {
    int found = end;
    for (int i = 0; i < size; i++) {
      found = ends[i] > first ? Math.min(found, Math.max(first, firsts[i])) : found;
    }
    return found;
  }

  void insert(int index, int first, int end) {
    if (size == firsts.length) {
      firsts = Arrays.copyOf(firsts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    System.arraycopy(firsts, index, firsts, index + 1, size - index);
    System.arraycopy(ends, index, ends, index + 1, size++ - index);
    firsts[index] = first;
    ends[index] = end;
  }

  void removeFirst() {
    System.arraycopy(firsts, 1, firsts, 0, --size);
    System.arraycopy(ends, 1, ends, 0, size);
  }
}
