package dev.norkit.wear.internal.report;

import static dev.norkit.wear.internal.text.Figures.bytes;
import static dev.norkit.wear.internal.text.Figures.exact;
import static dev.norkit.wear.internal.text.Figures.nanos;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.firmware.Ram;
import dev.norkit.wear.Result;
import dev.norkit.wear.internal.life.Outlook;
import dev.norkit.wear.internal.life.Span;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.run.Tally;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import java.util.ArrayList;
import java.util.List;

/** What a result says of each partition and each activity, which the text and the page share. */
record Details(Measurement run) {
  /** A header, and a row for each partition. */
  List<List<String>> partitionTable() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Partition", "Layout", "Size", "Life", "Erases", "Mount", "RAM"));
    for (Measurement.Partition partition : run.partitions()) {
      boolean used = partition.spec().holdsData();
      Tally tally = partition.tally();
      rows.add(
          List.of(
              partition.spec().name(),
              partition.spec().layoutName(),
              Sizes.format(partition.spec().sizeBytes()),
              used ? life(partition.outlook()) : "",
              used ? erases(partition) : "",
              used ? nanos((double) tally.mountNanos()) : "",
              tally.ramBytes() > 0 ? bytes(tally.ramBytes()) : ""));
    }
    return rows;
  }

  private static String life(Outlook outlook) {
    return outlook.life().equals(Span.NEVER)
        ? "not written"
        : Summary.words(outlook.life()) + (outlook.endsFull() ? ", full" : "");
  }

  private static String erases(Measurement.Partition partition) {
    return partition.lowest() == partition.highest()
        ? exact(partition.highest())
        : exact(partition.lowest()) + " to " + exact(partition.highest());
  }

  /** A header, and a row for each activity; empty if there is only one. */
  List<List<String>> activityTable() {
    if (run.activities().size() < 2) {
      return List.of();
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Activity", "Worst", "99% within", "Mean"));
    for (Measurement.Timed activity : run.activities()) {
      Result.Latency latency = activity.latency();
      rows.add(
          List.of(
              activity.name(),
              nanos((double) latency.maxNanos()),
              nanos((double) latency.p99Nanos()),
              nanos(latency.meanNanos())));
    }
    return rows;
  }

  /** A sentence for each partition whose code's RAM was measured. */
  List<String> measuredRam() {
    List<String> lines = new ArrayList<>();
    for (Measurement.Partition partition : run.partitions()) {
      partition.tally().measuredRam().ifPresent(ram -> lines.add(describe(partition.spec(), ram)));
    }
    return lines;
  }

  private static String describe(PartitionSpec partition, Ram ram) {
    return "RAM of %s, measured in a 32-bit WebAssembly build: %s static, %s heap, %s stack."
        .formatted(
            Names.quote(partition.name()),
            bytes(ram.staticBytes()),
            bytes(ram.heapBytes()),
            bytes(ram.stackBytes()));
  }
}
