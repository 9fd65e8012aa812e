package dev.norkit.wear.internal.run;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import java.util.ArrayList;
import java.util.List;

/**
 * Wear at evenly spaced points of a run. When it is full it drops every second point, so any run
 * takes the same memory.
 */
public final class History {
  private static final int MAX_SAMPLES = 128;

  /**
   * The wear after some operations.
   *
   * @param highest each partition's highest erase count
   * @param mean the highest of the partitions' mean counts, which no levelling can get below
   */
  public record Sample(long operations, List<Long> highest, double mean) {
    public static Sample take(long operations, Product scenario, Wear wear) {
      List<PartitionSpec> partitions = scenario.partitions();
      return new Sample(
          operations,
          partitions.stream().map(wear::highest).toList(),
          partitions.stream().mapToDouble(wear::mean).max().orElseThrow());
    }

    public long peak() {
      return highest.stream().mapToLong(Long::longValue).max().orElseThrow();
    }
  }

  private final List<Sample> samples = new ArrayList<>();
  private long stride = 1;

  /** The operation after which the next sample is due. */
  public long due() {
    return (samples.size() + 1) * stride;
  }

  public void add(Sample sample) {
    samples.add(sample);
    if (samples.size() == MAX_SAMPLES) {
      stride *= 2;
      samples.removeIf(old -> old.operations() % stride != 0);
    }
  }

  /** The samples before {@code last}, and then that one. */
  public List<Sample> endingWith(Sample last) {
    List<Sample> all = new ArrayList<>(samples);
    all.removeIf(sample -> sample.operations() >= last.operations());
    all.add(last);
    return List.copyOf(all);
  }
}
