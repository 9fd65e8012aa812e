package dev.norkit.chip.internal.cells;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.Part;
import dev.norkit.chip.Part.Time;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.Timing;
import java.util.Arrays;

/** What never changes in a chip's life, laid out for the hot path. Forks share it. */
public class Setup {
  private static final int MAX_TABLE_ENTRIES = 1 << 16;

  public final Geometry geometry;
  public final int sizeBytes;
  public final int[] blockEnds;
  public final FaultLevel faults;
  public final boolean leavesWeakBits;

  /** Whether weak bits are few and may heal by luck, which is "unstable" on parallel NOR. */
  public final boolean capsWeakBits;

  public final long seed;
  public final int endurance;
  public final boolean wearOut;
  public final boolean suspendStarvation;
  private final Timing timing;

  /** The block at the start of each equal slice of the chip. */
  private final char[] blockOfSlice;

  private final int sliceShift;
  private final boolean slicesAreWhole;

  public Setup(Options<?> chosen) {
    geometry = chosen.part.geometry();
    sizeBytes = geometry.sizeBytes();
    timing = chosen.timing;
    faults = chosen.faults;
    leavesWeakBits = faults == FaultLevel.UNSTABLE || faults == FaultLevel.HARSH;
    capsWeakBits = faults == FaultLevel.UNSTABLE && chosen.part instanceof Part;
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
    for (int slice = 0, block = 0; slice < blockOfSlice.length; slice++) {
      block += slice << sliceShift == blockEnds[block] ? 1 : 0;
      blockOfSlice[slice] = (char) block;
    }
  }

  /** How long something takes on this chip. */
  public final long nanos(Time time) {
    return timing == Timing.TYPICAL ? time.typicalNanos() : time.maxNanos();
  }

  public final int blockAt(int address) {
    return slicesAreWhole ? blockOfSlice[address >> sliceShift] : geometry.blockAt(address);
  }

  /** The cell that an address reaches: the chip ignores the bits above its size. */
  public final int wrap(int address) {
    return address >= 0 && address < sizeBytes
        ? address
        : Integer.remainderUnsigned(address, sizeBytes);
  }
}
