package dev.norkit.wear.internal.trace;

import dev.norkit.chip.InputException;
import dev.norkit.wear.internal.scenario.Change;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import java.util.LinkedHashMap;
import java.util.Map;

/** The rows of a trace that go to one partition, summed over a pass. */
final class Share {
  /** Where a processor maps flash, it does so at a multiple of this. */
  private static final long WINDOW_BYTES = 16 << 20;

  final Map<String, FileUse> uses = new LinkedHashMap<>();
  long operations;
  long bytes;
  private long lowestAddress = Long.MAX_VALUE;
  private long endAddress;

  void add(TraceRows.Row row) {
    operations++;
    bytes += !row.kind().isRaw() || row.kind() == Change.Kind.PROGRAM ? row.size() : 0;
    if (row.kind().isRaw()) {
      lowestAddress = Math.min(lowestAddress, row.offset());
      endAddress = Math.max(endAddress, row.offset() + Math.max(row.size(), 1));
    } else {
      uses.computeIfAbsent(row.path(), path -> new FileUse()).add(row);
    }
  }

  /**
   * The address that the rows give to the partition's first byte. They may count from there, from
   * the start of the chip, or from where a processor sees the chip, such as 0x08000000.
   */
  long origin(PartitionSpec partition) {
    if (endAddress <= partition.sizeBytes()) {
      return 0;
    }
    long onChip = lowestAddress - partition.offset();
    long origin = partition.offset() + onChip / WINDOW_BYTES * WINDOW_BYTES;
    if (onChip < 0 || endAddress > origin + partition.sizeBytes()) {
      throw new InputException(
          "the addresses from 0x%X to 0x%X do not lie in %s, counted from its start or the chip's"
              .formatted(lowestAddress, endAddress, partition.describe()));
    }
    return origin;
  }
}
