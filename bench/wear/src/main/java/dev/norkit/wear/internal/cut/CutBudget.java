package dev.norkit.wear.internal.cut;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Change;
import java.util.IntSummaryStatistics;

/**
 * Estimates how many cuts fit in a short wait. Work is in rough nanoseconds of one core, as fitted
 * to the built-in layouts.
 */
public final class CutBudget {
  private static final long SUGGESTED_WORK = 28_000_000_000L;
  private static final long WORK_PER_CUT = 50_000;
  private static final long WORK_PER_FILE = 3_000;
  private static final long WORK_PER_WRITTEN_BYTE = 8;

  /** Each mount visits every record. */
  private static final long WORK_PER_RECORD = 200;

  /** The records of appends and overwrites stay live, so each reading visits them too. */
  private static final long WORK_PER_PIECE = 700;

  private static final int RECORD_OVERHEAD_BYTES = 16;

  private CutBudget() {}

  public static long suggested(Product scenario, CutWindow window) {
    long mountedBytes =
        scenario.partitions().stream()
            .filter(PartitionSpec::holdsData)
            .mapToLong(PartitionSpec::sizeBytes)
            .sum();
    IntSummaryStatistics writes =
        window.changes().stream()
            .filter(Change::endsOperation)
            .mapToInt(change -> change.data.length)
            .summaryStatistics();
    long records =
        Math.min(
            window.aged() + window.operations(),
            mountedBytes / ((long) writes.getAverage() + RECORD_OVERHEAD_BYTES));
    boolean piecemeal =
        window.changes().stream()
            .anyMatch(
                change ->
                    change.kind == Change.Kind.APPEND || change.kind == Change.Kind.OVERWRITE);
    long perCut =
        WORK_PER_CUT
            + mountedBytes
            + WORK_PER_FILE * scenario.files().size()
            + WORK_PER_WRITTEN_BYTE * writes.getMax()
            + (piecemeal ? WORK_PER_PIECE : WORK_PER_RECORD) * records;
    return Math.max(1, SUGGESTED_WORK / perCut);
  }
}
