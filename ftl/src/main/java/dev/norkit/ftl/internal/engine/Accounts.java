package dev.norkit.ftl.internal.engine;

import dev.norkit.ftl.VolumeStats;
import dev.norkit.ftl.internal.Edits;
import dev.norkit.ftl.internal.format.Layout;
import dev.norkit.ftl.internal.log.Segments;
import java.util.ArrayList;
import java.util.List;

/** What a volume has written and held since its mount. Nothing that it does depends on these. */
final class Accounts {
  private final Parts parts;
  private long userBytes;
  private long outsideRamBytes;
  private long peakOutsideRamBytes;

  Accounts(Parts parts) {
    this.parts = parts;
  }

  /** Counts the bytes that a batch has stored, and returns them. */
  long countWrite(Edits edits) {
    long bytes = 0;
    for (int i = 0; i < edits.count(); i++) {
      bytes += edits.get(i).data.length == 0 ? 0 : edits.get(i).length;
    }
    userBytes += bytes;
    return bytes;
  }

  void countRam(long bytes) {
    outsideRamBytes += bytes;
    peakOutsideRamBytes = Math.max(peakOutsideRamBytes, outsideRamBytes);
  }

  VolumeStats totals() {
    return stats(List.of(), List.of(), List.of());
  }

  /** The totals, with each block's share of the live bytes of its segment. */
  VolumeStats byBlock(int[] live) {
    Layout layout = parts.log().layout();
    Segments segments = parts.log().segments();
    List<Integer> eraseCounts = new ArrayList<>();
    List<Integer> retired = new ArrayList<>();
    List<Integer> liveBytes = new ArrayList<>();
    for (int block = 0; block < layout.geometry.blockCount(); block++) {
      int segment = layout.segmentOf(block);
      eraseCounts.add(segments.eraseCount[segment]);
      liveBytes.add(-Math.floorDiv(-live[segment], layout.blockCount(segment)));
      if (segments.isRetired(segment)) {
        retired.add(block);
      }
    }
    return stats(eraseCounts, retired, liveBytes);
  }

  private VolumeStats stats(
      List<Integer> eraseCounts, List<Integer> retired, List<Integer> liveBytes) {
    long collected = parts.collector().collectionBytes();
    long levelled = parts.collector().levellingBytes();
    long headers = parts.log().medium().programmedBytes() - userBytes - collected - levelled;
    long ramBytes = parts.ramBytes() + peakOutsideRamBytes;
    return new VolumeStats(
        eraseCounts, retired, liveBytes, ramBytes, userBytes, headers, collected, levelled);
  }
}
