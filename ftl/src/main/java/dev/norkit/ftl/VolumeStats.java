package dev.norkit.ftl;

import java.util.List;

/**
 * The state of a volume. Byte counts are of bytes programmed since it was mounted.
 *
 * @param eraseCounts the erases of each block over its life
 * @param retiredBlocks the blocks that failed and are no longer used
 * @param liveBytes for each block, the bytes of its records that are still needed. Format 2 gives
 *     all blocks of a segment the same figures.
 * @param peakRamBytes the most that tables, buffers and open files took, as packed C structures
 * @param userBytes data and names, as first written
 * @param headerBytes record and block headers and other bookkeeping
 * @param collectionBytes records copied to make room
 * @param levellingBytes records copied to level wear
 */
public record VolumeStats(
    List<Integer> eraseCounts,
    List<Integer> retiredBlocks,
    List<Integer> liveBytes,
    long peakRamBytes,
    long userBytes,
    long headerBytes,
    long collectionBytes,
    long levellingBytes) {
  public VolumeStats {
    eraseCounts = List.copyOf(eraseCounts);
    retiredBlocks = List.copyOf(retiredBlocks);
    liveBytes = List.copyOf(liveBytes);
  }
}
