package dev.norkit.wear;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/**
 * A product: its chip, its partitions, the files that it ships with and what it does all day.
 * Immutable. Reading one throws {@link InputException}, naming the line, for any mistake.
 */
public final class Scenario {
  private static final List<String> BUNDLED =
      List.of("datalogger", "counter", "settings", "logger", "firmware", "database", "boots");

  record Source(String name, String text) {}

  private final Source source;
  private final ChipSpec chip;
  private final List<PartitionSpec> partitions;
  private final List<FileSpec> files;
  private final List<Activity> activities;
  private final long seed;
  private final List<Map<String, Integer>> maxSizes;

  Scenario(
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

  /** The names of the scenarios that come with norkit. */
  public static List<String> bundled() {
    return BUNDLED;
  }

  /** The scenario in that file or, if there is none, the bundled one of that name. */
  public static Scenario load(String fileOrName) throws IOException {
    Path file = Path.of(fileOrName);
    if (Files.exists(file) && !Files.isDirectory(file)) {
      return read(file);
    }
    Optional<String> name = Names.match(fileOrName, BUNDLED);
    if (name.isEmpty()) {
      String problem = Files.isDirectory(file) ? "is a directory" : "no such file";
      throw new InputException(
          "%s: %s, and not a bundled scenario; %s"
              .formatted(
                  fileOrName,
                  problem,
                  Names.nearest(fileOrName, BUNDLED)
                      .map(nearest -> "did you mean " + Names.quote(nearest) + "?")
                      .orElse("those are " + String.join(", ", BUNDLED))));
    }
    try (InputStream in = Scenario.class.getResourceAsStream("scenarios/" + name.get() + ".toml")) {
      return ScenarioReader.read(name.get(), name.get(), Objects.requireNonNull(in), Path.of(""));
    }
  }

  /** Reads a file. Its name, without {@code .toml}, is the scenario's. */
  public static Scenario read(Path file) throws IOException {
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.toml$", "");
    try (InputStream in = Files.newInputStream(file)) {
      return ScenarioReader.read(name, file.toString(), in, file.resolveSibling(""));
    }
  }

  /** Reads TOML text. Host paths in it are taken from the working directory. */
  public static Scenario parse(String name, String toml) throws IOException {
    InputStream in = new ByteArrayInputStream(toml.getBytes(UTF_8));
    return ScenarioReader.read(name, name, in, Path.of(""));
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

  public Scenario withSeed(long other) {
    return new Scenario(source, chip, partitions, files, activities, other);
  }

  /**
   * The same product with this layout in every partition that is not reserved.
   *
   * @throws InputException if one has too few blocks for it
   */
  public Scenario withLayout(Layout layout) {
    return withLayout(layout, PartitionSpec::holdsData);
  }

  /**
   * The same product with this layout in one partition.
   *
   * @throws InputException if no partition of that name holds data, or it has too few blocks
   */
  public Scenario withLayout(String partition, Layout layout) {
    List<String> names =
        partitions.stream().filter(PartitionSpec::holdsData).map(PartitionSpec::name).toList();
    String name =
        Names.match(partition, names)
            .orElseThrow(
                () -> new InputException(Names.unknown("data partition", partition, names)));
    return withLayout(layout, spec -> spec.name().equals(name));
  }

  private Scenario withLayout(Layout layout, Predicate<PartitionSpec> which) {
    List<PartitionSpec> changed =
        partitions.stream().map(spec -> which.test(spec) ? fit(layout, spec) : spec).toList();
    return new Scenario(source, chip, changed, files, activities, seed);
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

  String text() {
    return source.text();
  }

  ChipSpec chipSpec() {
    return chip;
  }

  List<PartitionSpec> partitions() {
    return partitions;
  }

  List<FileSpec> files() {
    return files;
  }

  List<Activity> activities() {
    return activities;
  }

  /** The average over a life, which follows from each activity's {@code every}. */
  double operationsPerSecond() {
    return activities.stream().mapToDouble(a -> a.rate().operationsPerSecond()).sum();
  }

  /** How long this many operations take on the scenario's schedule. */
  double years(long operations) {
    return operations / operationsPerSecond() / Figures.SECONDS_PER_YEAR;
  }

  /** A partition's paths, as its layout gets them. */
  Map<String, Integer> maxSizes(int partition) {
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
  void checkRoom() {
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
  Optional<FileSpec> endlessFile(int partition) {
    return files.stream()
        .filter(file -> file.partition() == partition && file.span() == FileSpec.Span.ENDLESS)
        .findFirst();
  }

  /** When the files' own bytes would fill a partition; infinite unless one grows without end. */
  double yearsUntilFull(int partition) {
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
  String whyFull(int partition) {
    return endlessFile(partition).map(file -> "\n" + file.endlessAdvice()).orElse("");
  }
}
