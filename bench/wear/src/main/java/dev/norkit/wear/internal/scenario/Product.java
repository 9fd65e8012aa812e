package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FlashChipBuilder;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.layout.Layout;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All that a scenario file says: the chip, its partitions, the files and the activities. */
public final class Product {
  /**
   * Where a product came from.
   *
   * @param directory where the paths in the text start
   * @param ownLayouts those that the file defines
   * @param warnings what was odd about the files that it names
   * @param changes the settings that were changed after reading, such as {@code data.size=64K}
   */
  public record Source(
      String name,
      String text,
      Path directory,
      List<Layout> ownLayouts,
      List<String> warnings,
      List<String> changes) {}

  private final Source source;
  private final ChipSpec chip;
  private final List<PartitionSpec> partitions;
  private final Usage usage;
  private final long seed;
  private final List<Map<String, Integer>> maxSizes;

  public Product(
      Source source, ChipSpec chip, List<PartitionSpec> partitions, Usage usage, long seed) {
    this.source = source;
    this.chip = chip;
    this.partitions = partitions;
    this.usage = usage;
    this.seed = seed;
    this.maxSizes = IntStream.range(0, partitions.size()).mapToObj(this::sizes).toList();
  }

  public Source source() {
    return source;
  }

  public String name() {
    return source.name();
  }

  public String text() {
    return source.text();
  }

  public FlashPart part() {
    return chip.part();
  }

  public ChipSpec chipSpec() {
    return chip;
  }

  /** A builder of the blank chip, seeded, with suspend starvation on. */
  public FlashChipBuilder<?> chip() {
    return chip.builder().seed(seed);
  }

  public long seed() {
    return seed;
  }

  public List<PartitionSpec> partitions() {
    return partitions;
  }

  /** The blocks of a partition. */
  public Geometry blocks(int partition) {
    PartitionSpec spec = partitions.get(partition);
    return part().geometry().slice(spec.offset(), spec.sizeBytes());
  }

  /** The places of the partitions that are not reserved. */
  public int[] dataPartitions() {
    return IntStream.range(0, partitions.size())
        .filter(i -> partitions.get(i).holdsData())
        .toArray();
  }

  /**
   * The place of a partition that is not reserved.
   *
   * @throws InputException if there is none of that name
   */
  public int dataPartition(String name) {
    List<String> all = partitions.stream().map(PartitionSpec::name).toList();
    List<String> names = IntStream.of(dataPartitions()).mapToObj(all::get).toList();
    return all.indexOf(
        Names.match(name, names)
            .orElseThrow(() -> new InputException(Names.unknown("data partition", name, names))));
  }

  public List<FileSpec> files() {
    return usage.files();
  }

  public List<Activity> activities() {
    return usage.activities();
  }

  public List<Usage.Label> labels() {
    return usage.labels();
  }

  public Power power() {
    return usage.power();
  }

  /** The average over a life, which follows from each activity's {@code every}. */
  public double operationsPerSecond() {
    return activities().stream().mapToDouble(a -> a.rate().operationsPerSecond()).sum();
  }

  /** A partition's paths, as its layout gets them. */
  public Map<String, Integer> maxSizes(int partition) {
    return maxSizes.get(partition);
  }

  private Map<String, Integer> sizes(int partition) {
    Map<String, Integer> sizes = new LinkedHashMap<>();
    files().stream()
        .filter(file -> file.partition() == partition)
        .forEach(file -> sizes.put(file.path(), file.maxBytes()));
    return Collections.unmodifiableMap(sizes);
  }

  public Product withSeed(long other) {
    return new Product(source, chip, partitions, usage, other);
  }

  /** The same product with each activity replaced by the one in its place in the list. */
  public Product withActivities(List<Activity> others) {
    return new Product(
        source, chip, partitions, new Usage(files(), others, labels(), power()), seed);
  }

  /** The same product, never asleep and never switched off. */
  public Product alwaysOn() {
    Usage awake = new Usage(files(), activities(), labels(), Power.ALWAYS_ON);
    return new Product(source, chip, partitions, awake, seed);
  }

  /**
   * The same product with this layout in every partition that holds files.
   *
   * @throws InputException if one has too few blocks for it
   */
  public Product withLayout(Layout layout) {
    return withPartitions(spec -> spec.holdsFiles() ? spec.withLayout(layout) : spec);
  }

  /**
   * The same product with this layout in one partition.
   *
   * @throws InputException if no partition of that name holds files, or it has too few blocks
   */
  public Product withLayout(String partition, Layout layout) {
    PartitionSpec chosen = partitions.get(dataPartition(partition));
    if (chosen.isRaw()) {
      throw new InputException(chosen.describe() + " has no files to give another layout");
    }
    return withPartitions(spec -> spec.equals(chosen) ? spec.withLayout(layout) : spec);
  }

  /** The same product with one partition resized. Those after it move up if they must. */
  public Product withSize(int partition, int sizeBytes) {
    PartitionSpec chosen = partitions.get(partition);
    return withPartitions(spec -> spec.equals(chosen) ? spec.withSize(sizeBytes) : spec);
  }

  public Product withPartitions(UnaryOperator<PartitionSpec> change) {
    return placed(chip, partitions.stream().map(change).toList());
  }

  public Product withPart(FlashPart part) {
    return placed(chip.withPart(part), partitions);
  }

  private Product placed(ChipSpec onChip, List<PartitionSpec> wanted) {
    return new Product(source, onChip, Placer.place(name(), onChip.part(), wanted), usage, seed);
  }

  /** The same product, known to differ from its file by this setting. */
  public Product noting(String change) {
    List<String> changes = Stream.concat(source.changes().stream(), Stream.of(change)).toList();
    Source noted =
        new Source(
            name(), text(), source.directory(), source.ownLayouts(), source.warnings(), changes);
    return new Product(noted, chip, partitions, usage, seed);
  }

  /** One partition as it would live alone on the chip. The others become reserved. */
  public Product only(int partition) {
    PartitionSpec kept = partitions.get(partition);
    List<PartitionSpec> alone =
        partitions.stream().map(spec -> spec.equals(kept) ? spec : spec.withLayout(null)).toList();
    return new Product(source, chip, alone, usage.seenBy(partition), seed);
  }
}
