package dev.norkit.wear;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.model.Chip;

/** A simulation's running totals. Those of a run are the difference of two. */
record Traffic(
    long operations,
    long reboots,
    long userBytes,
    long programmedBytes,
    long collectionBytes,
    long levellingBytes,
    long erasedBytes,
    long readBytes,
    long eraseNanos,
    long busyNanos) {

  static Traffic of(Scenario scenario, Simulation simulation) {
    Chip chip = simulation.chip();
    ChipSpec spec = scenario.chipSpec();
    Geometry geometry = spec.part().geometry();
    long erasedBytes = 0;
    long eraseNanos = 0;
    for (int block = 0; block < geometry.blockCount(); block++) {
      erasedBytes += chip.eraseCount(block) * geometry.blockSize(block);
      eraseNanos += chip.eraseCount(block) * spec.nanos(spec.part().eraseTime(block));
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
        chip.programmedWords() * spec.width().bytes(),
        collectionBytes,
        levellingBytes,
        erasedBytes,
        simulation.meter().readBytes(),
        eraseNanos,
        simulation.busyNanos());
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
        readBytes - earlier.readBytes,
        eraseNanos - earlier.eraseNanos,
        busyNanos - earlier.busyNanos);
  }

  /** What was programmed besides user data, collection and levelling. */
  long overheadBytes() {
    return Math.max(programmedBytes - userBytes - collectionBytes - levellingBytes, 0);
  }
}
