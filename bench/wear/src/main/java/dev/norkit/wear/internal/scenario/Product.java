package dev.norkit.wear.internal.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.wear.internal.text.Figures;
import dev.norkit.wear.RunException;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.layout.Layout;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** All that a scenario file says: the chip, its partitions, the files and the activities. */
public final class Product {
  public record Source(String name, String text) {}

  private final Source source;
  private final ChipSpec chip;
  private final List<PartitionSpec> partitions;
  private final List<FileSpec> files;
  private final List<Activity> activities;
  private final long seed;
  private final List<Map<String, Integer>> maxSizes;

  public Product(
      Source source,
      ChipSpec chip,
      List<PartitionSpec> partitions,
      List<FileSpec> files,
      List<Activity> activities,
      long seed) {
    this.source = source;
    this.chip = chip;
    this.partitions = partitions;
    this.files = files;
    this.activities = activities;
    this.seed = seed;
    this.maxSizes = IntStream.range(0, partitions.size()).mapToObj(i -> sizes(files, i)).toList();
  }

  public String name() {
    return source.name();
  }

  public Part part() {
    return chip.part();
  }

  /** Decides the payloads, the random choices and the chip's faults. */
  public long seed() {
    return seed;
  }

  public Product withSeed(long other) {
    return new Product(source, chip, partitions, files, activities, other);
  }

  /**
   * The same product with this layout in every partition that is not reserved.
   *
   * @throws InputException if one has too few blocks for it
   */
  public Product withLayout(Layout layout) {
    return withLayout(layout, PartitionSpec::holdsData);
  }

  /**
   * The same product with this layout in one partition.
   *
   * @throws InputException if no partition of that name holds data, or it has too few blocks
   */
  public Product withLayout(String partition, Layout layout) {
    List<String> names =
        partitions.stream().filter(PartitionSpec::holdsData).map(PartitionSpec::name).toList();
    String name =
        Names.match(partition, names)
            .orElseThrow(
                () -> new InputException(Names.unknown("data partition", partition, names)));
    return withLayout(layout, spec -> spec.name().equals(name));
  }

  private Product withLayout(Layout layout, Predicate<PartitionSpec> which) {
    List<PartitionSpec> changed =
        partitions.stream().map(spec -> which.test(spec) ? fit(layout, spec) : spec).toList();
    return new Product(source, chip, changed, files, activities, seed);
  }

  private PartitionSpec fit(Layout layout, PartitionSpec partition) {
    int blocks = part().geometry().slice(partition.offset(), partition.sizeBytes()).blockCount();
    if (blocks < layout.minBlocks()) {
      throw new InputException(
          "%s: layout %s needs at least %d blocks, and partition %s has %d; make it larger"
              .formatted(
                  name(),
                  Names.quote(layout.name()),
                  layout.minBlocks(),
                  Names.quote(partition.name()),
                  blocks));
    }
    return partition.withLayout(layout);
  }

  /** A builder of the scenario's blank chip, seeded, with suspend starvation on. */
  public ChipBuilder chip() {
    return chip.builder().seed(seed);
  }

  public String text() {
    return source.text();
  }

  public ChipSpec chipSpec() {
    return chip;
  }

  public List<PartitionSpec> partitions() {
    return partitions;
  }

  public List<FileSpec> files() {
    return files;
  }

  public List<Activity> activities() {
    return activities;
  }

  /** The average over a life, which follows from each activity's {@code every}. */
  public double operationsPerSecond() {
    return activities.stream().mapToDouble(a -> a.rate().operationsPerSecond()).sum();
  }

  /** How long this many operations take on the scenario's schedule. */
  public double years(long operations) {
    return operations / operationsPerSecond() / Figures.SECONDS_PER_YEAR;
  }

  /** A partition's paths, as its layout gets them. */
  public Map<String, Integer> maxSizes(int partition) {
    return maxSizes.get(partition);
  }

  private static Map<String, Integer> sizes(List<FileSpec> files, int partition) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    files.stream()
        .filter(file -> file.partition() == partition)
        .forEach(file -> sizes.put(file.path(), file.maxBytes()));
    return Collections.unmodifiableMap(sizes);
  }

  /** Refuses what no layout could hold, before any memory is set aside for it. */
  public void checkRoom() {
    long[] steady = new long[partitions.size()];
    long[] fleeting = new long[partitions.size()];
    for (FileSpec file : files) {
      if (file.span() == FileSpec.Span.FLEETING) {
        fleeting[file.partition()] = Math.max(fleeting[file.partition()], file.maxBytes());
      } else {
        steady[file.partition()] += file.maxBytes();
      }
    }
    for (int i = 0; i < steady.length; i++) {
      if (steady[i] + fleeting[i] > partitions.get(i).sizeBytes()) {
        throw new RunException(
            "%s is full: its files alone take %s"
                .formatted(
                    partitions.get(i).describe(), Sizes.approximate(steady[i] + fleeting[i])),
            null);
      }
    }
  }

  /** A file in the partition that is appended to and never emptied. */
  public Optional<FileSpec> endlessFile(int partition) {
    return files.stream()
        .filter(file -> file.partition() == partition && file.span() == FileSpec.Span.ENDLESS)
        .findFirst();
  }

  /** When the files' own bytes would fill a partition; infinite unless one grows without end. */
  public double yearsUntilFull(int partition) {
    double room = partitions.get(partition).sizeBytes();
    double growth = 0;
    for (FileSpec file : files) {
      if (file.partition() == partition && file.span() == FileSpec.Span.ENDLESS) {
        growth += file.appendedPerSecond();
        room -= Math.max(file.initialBytes(), 0);
      } else if (file.partition() == partition && file.span() == FileSpec.Span.STEADY) {
        room -= file.maxBytes();
      }
    }
    return growth == 0 ? Double.POSITIVE_INFINITY : room / growth / Figures.SECONDS_PER_YEAR;
  }

  /** A second line for a "full" message, where the scenario itself shows the cause. */
  public String whyFull(int partition) {
    return endlessFile(partition).map(file -> "\n" + file.endlessAdvice()).orElse("");
  }
}
