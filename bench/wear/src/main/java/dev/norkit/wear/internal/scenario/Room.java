package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.RunException;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/** What a scenario alone says of the room in a partition, whatever the layout. */
public final class Room {
  private final PartitionSpec partition;
  private final List<FileSpec> files;

  public Room(Product product, int partition) {
    this.partition = product.partitions().get(partition);
    this.files = product.files().stream().filter(file -> file.partition() == partition).toList();
  }

  /**
   * Refuses what no layout could hold, before any memory is set aside for it.
   *
   * @throws RunException if the files are larger than their partition
   */
  static void check(Product product) {
    for (int partition : product.dataPartitions()) {
      new Room(product, partition).check();
    }
  }

  private void check() {
    long needed =
        steadyBytes() + maxSizes(FileSpec.Span.FLEETING).max().orElse(0) + startOfEndlessFiles();
    if (needed > partition.sizeBytes()) {
      throw new RunException(
          "%s is full: its files alone take %s"
              .formatted(partition.describe(), Sizes.approximate(needed)),
          null);
    }
  }

  /** The most that the files which stay take together. */
  public long steadyBytes() {
    return maxSizes(FileSpec.Span.STEADY).sum();
  }

  private LongStream maxSizes(FileSpec.Span span) {
    return files.stream().filter(file -> file.span() == span).mapToLong(FileSpec::maxBytes);
  }

  private long startOfEndlessFiles() {
    return endlessFiles().stream().mapToLong(file -> Math.max(file.initialBytes(), 0)).sum();
  }

  /** The files that are appended to and never emptied. */
  public List<FileSpec> endlessFiles() {
    return files.stream().filter(file -> file.span() == FileSpec.Span.ENDLESS).toList();
  }

  /** The bytes by which those grow in a second. */
  public double growthPerSecond() {
    return endlessFiles().stream().mapToDouble(file -> file.growth().bytesPerSecond()).sum();
  }

  /**
   * By when the files' own bytes have filled the partition; infinite unless one grows without end.
   */
  public double secondsUntilFull() {
    // A rotating log may be short or empty at that time, so only what is always there counts.
    long always =
        files.stream()
            .filter(file -> file.span() == FileSpec.Span.STEADY)
            .mapToLong(file -> Math.max(file.initialBytes(), 0))
            .sum();
    double growth = growthPerSecond();
    return growth == 0
        ? Double.POSITIVE_INFINITY
        : (partition.sizeBytes() - always - startOfEndlessFiles()) / growth;
  }

  /** Why the partition fills, where the scenario itself shows the cause. */
  public Optional<String> whyFull() {
    return endlessFiles().stream()
        .findFirst()
        .map(
            file ->
                Names.quote(file.path())
                    + " grows without end; give it \"rotate\" or \"ring\", or delete it in the trace.");
  }
}
