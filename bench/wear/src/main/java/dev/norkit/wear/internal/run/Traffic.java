package dev.norkit.wear.internal.run;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Counters;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.wear.internal.scenario.Product;
import java.util.stream.IntStream;

/** A run's totals, since its set-up. */
public record Traffic(
    long operations,
    long reboots,
    long userBytes,
    long programmedBytes,
    long collectionBytes,
    long levellingBytes,
    long erasedBytes,
    long busReads,
    long programNanos,
    long eraseNanos) {
  /** The totals with the set-up. */
  static Traffic of(Product product, Player player) {
    FlashChip chip = player.chip();
    Counters counters = chip.counters();
    Geometry geometry = chip.part().geometry();
    long erasedBytes = 0;
    for (int block = 0; block < geometry.blockCount(); block++) {
      erasedBytes += chip.eraseCount(block) * geometry.blockSize(block);
    }
    Tally tally =
        IntStream.of(product.dataPartitions())
            .mapToObj(player::tally)
            .reduce(Tally.NONE, Tally::plus);
    return new Traffic(
        player.operations(),
        player.board().reboots(),
        player.userBytes(),
        chip.programmedBytes(),
        tally.collectionBytes(),
        tally.levellingBytes(),
        erasedBytes,
        counters.reads(),
        counters.programNanos(),
        counters.eraseNanos());
  }

  Traffic minus(Traffic earlier) {
    return new Traffic(
        operations - earlier.operations,
        reboots - earlier.reboots,
        userBytes - earlier.userBytes,
        programmedBytes - earlier.programmedBytes,
        collectionBytes - earlier.collectionBytes,
        levellingBytes - earlier.levellingBytes,
        erasedBytes - earlier.erasedBytes,
        busReads - earlier.busReads,
        programNanos - earlier.programNanos,
        eraseNanos - earlier.eraseNanos);
  }

  /** What was programmed besides user data, collection and levelling. */
  public long overheadBytes() {
    return Math.max(programmedBytes - userBytes - collectionBytes - levellingBytes, 0);
  }
}
