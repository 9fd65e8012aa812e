package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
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

  Wear(Product scenario, Chip chip) {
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

  /** How many blocks would not last one more cycle. They are tried on a copy of the chip. */
  long wornOut(PartitionSpec partition) {
    Chip copy = chip.fork();
    copy.powerCycle();
    Flash flash = copy.flash();
    return blocks(partition)
        .filter(block -> chip.eraseCount(block) >= chip.endurance() && !lastsACycle(flash, block))
        .count();
  }

  private boolean lastsACycle(Flash flash, int block) {
    int start = geometry.blockStart(block);
    try {
      flash.erase(block);
      byte[] erased = flash.read(start, geometry.blockSize(block));
      flash.program(start, new byte[erased.length]);
      return IntStream.range(0, erased.length).allMatch(i -> erased[i] == (byte) 0xFF);
    } catch (FlashException e) {
      return false;
    }
  }

  private IntStream blocks(PartitionSpec partition) {
    return IntStream.rangeClosed(
        geometry.blockAt(partition.offset()), geometry.blockAt(partition.end() - 1));
  }
}
