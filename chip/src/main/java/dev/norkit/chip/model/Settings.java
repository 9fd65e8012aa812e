package dev.norkit.chip.model;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import java.util.Arrays;

/** What never changes in a chip's life, laid out for the hot path. Forks share it. */
final class Settings {
  private static final int MAX_TABLE_ENTRIES = 1 << 16;

  final Part part;
  final Quirks quirks;
  final CfiTable cfi;
  final Geometry geometry;
  final int sizeBytes;
  final int[] blockEnds;
  final int commandAddressMask;
  final Timing timing;
  final int cycleNanos;
  final long suspendNanos;
  final FaultLevel faults;
  final long seed;
  final int endurance;
  final boolean wearOut;
  final boolean suspendStarvation;

  /** The block at the start of each equal slice of the chip. */
  private final char[] blockOfSlice;

  private final int sliceShift;
  private final boolean slicesAreWhole;

  Settings(ChipBuilder chosen) {
    part = chosen.part;
    quirks = Quirks.of(part.dialect());
    cfi = new CfiTable(part);
    geometry = part.geometry();
    commandAddressMask = (2 << part.decodedAddressBits()) - 1;
    sizeBytes = geometry.sizeBytes();
    timing = chosen.timing;
    cycleNanos = chosen.cycleNanos;
    suspendNanos = timing.of(part.suspendLatency());
    faults = chosen.faults;
    seed = chosen.seed;
    endurance = chosen.endurance;
    wearOut = chosen.wearOut;
    suspendStarvation = chosen.suspendStarvation;

    blockEnds = new int[geometry.blockCount()];
    Arrays.setAll(blockEnds, geometry::blockEnd);
    int allSizes = 0;
    for (int block = 0; block < geometry.blockCount(); block++) {
      allSizes |= geometry.blockSize(block);
    }
    sliceShift = Integer.numberOfTrailingZeros(allSizes);
    slicesAreWhole = sizeBytes >> sliceShift <= MAX_TABLE_ENTRIES;
    blockOfSlice = new char[slicesAreWhole ? sizeBytes >> sliceShift : 0];
    for (int slice = 0; slice < blockOfSlice.length; slice++) {
      blockOfSlice[slice] = (char) geometry.blockAt(slice << sliceShift);
    }
  }

  int blockAt(int address) {
    return slicesAreWhole ? blockOfSlice[address >> sliceShift] : geometry.blockAt(address);
  }

  /** The cell that a bus address reaches: the chip has no pins for the lines above its size. */
  int wrap(int address) {
    return address >= 0 && address < sizeBytes
        ? address
        : Integer.remainderUnsigned(address, sizeBytes);
  }
}
