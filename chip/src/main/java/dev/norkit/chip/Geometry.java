package dev.norkit.chip;

import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The erase blocks of a chip or partition, in address order. Immutable. */
public final class Geometry {
  /** The largest flash that norkit handles: 256 MiB. */
  public static final int MAX_SIZE_BYTES = 256 << 20;

  /** Where each block starts, and last where the flash ends. */
  private final int[] bounds;

  private Geometry(int[] bounds) {
    this.bounds = bounds;
  }

  /** Blocks of the given sizes, which must be positive and even. */
  public static Geometry of(int... blockSizes) {
    if (blockSizes.length == 0) {
      throw new IllegalArgumentException("a flash needs at least one block");
    }
    int[] bounds = new int[blockSizes.length + 1];
    for (int block = 0; block < blockSizes.length; block++) {
      int size = blockSizes[block];
      if (size <= 0 || size % 2 != 0) {
        throw new IllegalArgumentException(
            "block " + block + " has " + size + " bytes; a size must be positive and even");
      }
      if (size > MAX_SIZE_BYTES - bounds[block]) {
        throw new IllegalArgumentException("the blocks add up to more than the limit of 256 MiB");
      }
      bounds[block + 1] = bounds[block] + size;
    }
    return new Geometry(bounds);
  }

  /** Blocks that are all of one size. */
  public static Geometry uniform(int blockCount, int blockSize) {
    if (blockCount < 1 || (long) blockCount * Math.max(blockSize, 2) > MAX_SIZE_BYTES) {
      throw new IllegalArgumentException(
          blockCount + " blocks of " + blockSize + " bytes; a flash has one block to 256 MiB");
    }
    int[] sizes = new int[blockCount];
    Arrays.fill(sizes, blockSize);
    return of(sizes);
  }

  public int blockCount() {
    return bounds.length - 1;
  }

  public int sizeBytes() {
    return bounds[bounds.length - 1];
  }

  public int blockStart(int block) {
    return bounds[Objects.checkIndex(block, blockCount())];
  }

  /** The first address after the block. */
  public int blockEnd(int block) {
    return bounds[Objects.checkIndex(block, blockCount()) + 1];
  }

  public int blockSize(int block) {
    return blockEnd(block) - bounds[block];
  }

  /** The block that holds an address. */
  public int blockAt(int address) {
    int found = Arrays.binarySearch(bounds, Objects.checkIndex(address, sizeBytes()));
    return found >= 0 ? found : -found - 2;
  }

  /**
   * The blocks of a range, addressed from zero.
   *
   * @throws IllegalArgumentException naming the nearest boundaries, if the range cuts a block
   */
  public Geometry slice(int offset, int sizeBytes) {
    if (offset < 0 || sizeBytes <= 0 || sizeBytes > sizeBytes() - offset) {
      throw new IllegalArgumentException(
          String.format(
              "%d bytes at 0x%X are not a range within the flash, which ends at 0x%X",
              sizeBytes, offset, sizeBytes()));
    }
    int[] part =
        Arrays.copyOfRange(
            bounds, boundary("starts", offset), boundary("ends", offset + sizeBytes) + 1);
    Arrays.setAll(part, i -> part[i] - offset);
    return new Geometry(part);
  }

  private int boundary(String verb, int address) {
    int found = Arrays.binarySearch(bounds, address);
    if (found < 0) {
      throw new IllegalArgumentException(
          String.format(
              "the range %s at 0x%X, inside a block; the nearest boundaries are 0x%X and 0x%X",
              verb, address, bounds[-found - 2], bounds[-found - 1]));
    }
    return found;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Geometry that && Arrays.equals(bounds, that.bounds);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bounds);
  }

  /** The block map in short, such as {@code 16 KiB + 2 x 8 KiB + 32 KiB}. */
  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" + ");
    int run = 0;
    for (int block = 0; block < blockCount(); block++) {
      int size = blockSize(block);
      run++;
      if (block + 1 == blockCount() || blockSize(block + 1) != size) {
        text.add(
            (run > 1 ? run + " x " : "") + (size % 1024 == 0 ? size / 1024 + " KiB" : size + " B"));
        run = 0;
      }
    }
    return text.toString();
  }
}
