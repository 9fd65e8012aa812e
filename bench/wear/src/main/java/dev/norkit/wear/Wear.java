package dev.norkit.wear;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import java.util.List;
import java.util.stream.IntStream;

/** The erase counts of a chip's blocks since the start of a run. */
final class Wear {
  private final Chip chip;
  private final Geometry geometry;
  private final long[] atStart;
  private final long[] wordsAtStart;
  private final int[] dataBlocks;

  Wear(Scenario scenario, Chip chip) {
    this.chip = chip;
    this.geometry = scenario.part().geometry();
    this.atStart = IntStream.range(0, geometry.blockCount()).mapToLong(chip::eraseCount).toArray();
    this.wordsAtStart =
        IntStream.range(0, geometry.blockCount()).mapToLong(chip::programmedWords).toArray();
    this.dataBlocks =
        scenario.partitions().stream()
            .filter(PartitionSpec::holdsData)
            .flatMapToInt(this::blocks)
            .toArray();
  }

  long count(int block) {
    return chip.eraseCount(block) - atStart[block];
  }

  List<Long> counts(PartitionSpec partition) {
    return blocks(partition).mapToObj(this::count).toList();
  }

  long highest() {
    long highest = 0;
    for (int block : dataBlocks) {
      highest = Math.max(highest, count(block));
    }
    return highest;
  }

  long highest(PartitionSpec partition) {
    return blocks(partition).mapToLong(this::count).max().orElseThrow();
  }

  /**
   * What every block's count would be under perfect levelling. Whatever was programmed has to be
   * erased in the end, which counts while a young volume still lives on blank blocks.
   */
  double mean(PartitionSpec partition) {
    long erased = blocks(partition).mapToLong(b -> count(b) * geometry.blockSize(b)).sum();
    long words = blocks(partition).mapToLong(b -> chip.programmedWords(b) - wordsAtStart[b]).sum();
    return (double) Math.max(erased, words * chip.width().bytes()) / partition.sizeBytes();
  }

  /** Whether a block has had its rated cycles, those of the set-up included. */
  boolean anyPastRating() {
    return IntStream.of(dataBlocks).anyMatch(block -> chip.eraseCount(block) >= chip.endurance());
  }

  private IntStream blocks(PartitionSpec partition) {
    return IntStream.rangeClosed(
        geometry.blockAt(partition.offset()), geometry.blockAt(partition.end() - 1));
  }
}
