package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.Counters;

/** A simulation's running totals. Those of a run are the difference of two. */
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
    long eraseNanos,
    long busyNanos) {

  public static Traffic of(Product scenario, Player simulation) {
    Chip chip = simulation.chip();
    Counters counters = chip.counters();
    Geometry geometry = chip.part().geometry();
    long erasedBytes = 0;
    for (int block = 0; block < geometry.blockCount(); block++) {
      erasedBytes += chip.eraseCount(block) * geometry.blockSize(block);
    }
    long collectionBytes = 0;
    long levellingBytes = 0;
    for (int partition = 0; partition < scenario.partitions().size(); partition++) {
      collectionBytes += simulation.tally(partition).collectionBytes();
      levellingBytes += simulation.tally(partition).levellingBytes();
    }
    return new Traffic(
        simulation.operations(),
        simulation.reboots(),
        simulation.userBytes(),
        counters.programmedWords() * chip.width().bytes(),
        collectionBytes,
        levellingBytes,
        erasedBytes,
        counters.reads(),
        counters.programNanos(),
        counters.eraseNanos(),
        simulation.busyNanos());
  }

  public Traffic minus(Traffic earlier) {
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
        eraseNanos - earlier.eraseNanos,
        busyNanos - earlier.busyNanos);
  }

  /** What was programmed besides user data, collection and levelling. */
  public long overheadBytes() {
    return Math.max(programmedBytes - userBytes - collectionBytes - levellingBytes, 0);
  }
}
