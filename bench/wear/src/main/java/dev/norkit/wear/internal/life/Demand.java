package dev.norkit.wear.internal.life;

import dev.norkit.chip.Geometry;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.wear.internal.scenario.FileSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Room;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a scenario asks of one partition, in the terms that a projection needs. */
public final class Demand {
  /** More than the header and the padding of a record take as a rule. */
  private static final int MOST_BYTES_FOR_A_RECORD = 48;

  private final List<Activity> activities;
  private final Room room;
  private final boolean levels;
  private final int endurance;
  private final int sizeBytes;
  private final int largestBlock;
  private final double pileUpSeconds;

  public Demand(Product product, int partition) {
    Geometry blocks = product.blocks(partition);
    this.activities =
        product.activities().stream().filter(a -> a.rate().partition() == partition).toList();
    this.room = new Room(product, partition);
    this.levels = product.partitions().get(partition).levelsWear();
    this.endurance = product.chipSpec().endurance();
    this.sizeBytes = blocks.sizeBytes();
    this.largestBlock =
        IntStream.range(0, blocks.blockCount()).map(blocks::blockSize).max().orElseThrow();
    this.pileUpSeconds =
        product.files().stream()
            .filter(file -> file.partition() == partition)
            .mapToDouble(FileSpec::pileUpSeconds)
            .max()
            .orElse(0);
  }

  /** Those that write to the partition. */
  public List<Activity> activities() {
    return activities;
  }

  public Room room() {
    return room;
  }

  public boolean levels() {
    return levels;
  }

  public int endurance() {
    return endurance;
  }

  public int sizeBytes() {
    return sizeBytes;
  }

  public int largestBlock() {
    return largestBlock;
  }

  public boolean growsWithoutEnd() {
    return room.secondsUntilFull() != Span.UNKNOWN;
  }

  /** How long a run must be for its second half to show the partition as it will stay. */
  public double settlingSeconds() {
    return settlingSeconds(activities.stream());
  }

  /** As {@link #settlingSeconds()}, for what cannot be hurried by doing operations out of turn. */
  public double unhurriedSettlingSeconds() {
    return settlingSeconds(activities.stream().filter(activity -> !activity.isUniform()));
  }

  private double settlingSeconds(Stream<Activity> some) {
    return 2 * Math.max(pileUpSeconds, some.mapToDouble(Activity::warmUpSeconds).max().orElse(0));
  }

  /** The longest pass of a trace, over which alone its rate is true; 0 if there is no trace. */
  public double passSeconds() {
    return activities.stream()
        .filter(activity -> !activity.isUniform())
        .mapToDouble(activity -> activity.rate().periodSeconds())
        .max()
        .orElse(0);
  }

  public double longestPeriodSeconds() {
    return activities.stream().mapToDouble(a -> a.rate().periodSeconds()).max().orElse(0);
  }

  /** The longest that a rotating log or a ring takes to go round; 0 if there is none. */
  double longestTurnSeconds() {
    return logs().mapToDouble(Activity::warmUpSeconds).max().orElse(0);
  }

  /** The rotating logs and the rings. */
  Stream<Activity> logs() {
    return activities.stream().filter(a -> a.isUniform() && a.swingBytes() > 0);
  }

  /**
   * By how many bytes a layout's capacity may vary with the order of its writes: half a write at
   * the end of each block, up to a part of a block.
   */
  double wobbleBytes() {
    if (!levels || activities.size() < 2) {
      return 0;
    }
    double writes =
        activities.stream()
            .mapToDouble(a -> (double) a.rate().bytes() / a.rate().operations())
            .sum();
    return Math.min(writes / 2 * sizeBytes / largestBlock, largestBlock / 4.0 + writes / 8);
  }

  /** The share of its room that a growing file's bytes may take, if each append stays a record. */
  public double leastPacking() {
    double appends =
        room.endlessFiles().stream().mapToDouble(file -> file.growth().appendsPerSecond()).sum();
    return room.growthPerSecond() / (room.growthPerSecond() + MOST_BYTES_FOR_A_RECORD * appends);
  }

  public long swingBytes() {
    return activities.stream().mapToLong(Activity::swingBytes).sum();
  }

  boolean isRandom() {
    return activities.stream().anyMatch(Activity::isRandom);
  }

  double userBytesPerSecond() {
    return activities.stream().mapToDouble(a -> a.rate().bytes() / a.rate().periodSeconds()).sum();
  }

  /**
   * The life of a layout that wastes nothing and levels perfectly. The first time round needs no
   * erase, and each activity starts with an operation.
   */
  double physicalLimitSeconds() {
    return levels
        ? (endurance + 1.0) * sizeBytes / userBytesPerSecond() + longestPeriodSeconds()
        : Span.UNKNOWN;
  }

  /** When the partition is full, for all that is known after it was not by this time. */
  public Span fullAfter(double seconds) {
    if (!growsWithoutEnd()) {
      return Span.NEVER;
    }
    double latest = room.secondsUntilFull();
    return new Span(seconds, latest, Math.max(latest + passSeconds(), seconds));
  }
}
