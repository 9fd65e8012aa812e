package dev.norkit.wear.internal.run;

import dev.norkit.chip.Flash;
import dev.norkit.chip.FlashException;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.life.Curve;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import java.util.List;
import java.util.stream.IntStream;

/** What a chip's blocks have been through since the start of a run. */
final class Wear {
  private final Product product;
  private final FlashChip chip;
  private final Geometry geometry;
  private final long[] erasesAtStart;
  private final long[] bytesAtStart;

  Wear(Product product, FlashChip chip) {
    this.product = product;
    this.chip = chip;
    this.geometry = product.part().geometry();
    this.erasesAtStart =
        IntStream.range(0, geometry.blockCount()).mapToLong(chip::eraseCount).toArray();
    this.bytesAtStart =
        IntStream.range(0, geometry.blockCount()).mapToLong(chip::programmedBytes).toArray();
  }

  private long count(int block) {
    return chip.eraseCount(block) - erasesAtStart[block];
  }

  List<Long> counts(int partition) {
    return blocks(partition).mapToObj(this::count).toList();
  }

  long highest(int partition) {
    return blocks(partition).mapToLong(this::count).max().orElseThrow();
  }

  /**
   * Each block's erases. Whatever was programmed has to be erased in the end, so up to one erase
   * that is still owed counts too. That shows the wear of a volume that still has blank blocks.
   */
  double[] byBlock(int partition) {
    return blocks(partition).mapToDouble(this::withOwedErase).toArray();
  }

  private double withOwedErase(int block) {
    double fills =
        (double) (chip.programmedBytes(block) - bytesAtStart[block]) / geometry.blockSize(block);
    return Math.max((double) count(block), Math.min(fills, count(block) + 1.0));
  }

  Curve.Point point(int partition, double seconds) {
    double bytes =
        blocks(partition).mapToDouble(b -> withOwedErase(b) * geometry.blockSize(b)).sum();
    double mean = bytes / product.partitions().get(partition).sizeBytes();
    return new Curve.Point(seconds, (double) highest(partition), mean);
  }

  /** Whether a block has had its rated cycles, those of the set-up included. */
  boolean anyPastRating() {
    return IntStream.range(0, geometry.blockCount()).anyMatch(this::isPastRating);
  }

  private boolean isPastRating(int block) {
    return chip.eraseCount(block) >= chip.endurance();
  }

  /** How many blocks would not last one more cycle. They are tried on a copy of the chip. */
  long wornOut(int partition) {
    FlashChip copy = chip.fork();
    copy.powerCycle();
    Flash flash = copy.flash();
    return blocks(partition).filter(b -> isPastRating(b) && !lastsACycle(flash, b)).count();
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

  private IntStream blocks(int partition) {
    PartitionSpec spec = product.partitions().get(partition);
    return IntStream.rangeClosed(geometry.blockAt(spec.offset()), geometry.blockAt(spec.end() - 1));
  }
}
