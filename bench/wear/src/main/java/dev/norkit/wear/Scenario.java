package dev.norkit.wear;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.model.ChipBuilder;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.reader.ScenarioReader;
import dev.norkit.wear.internal.reader.Settings;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.layout.Layout;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A product: its chip, its partitions, the files that it ships with and what it does all day.
 * Immutable. Reading one throws {@link InputException}, naming the line, for any mistake.
 */
public final class Scenario {
  private static final List<String> BUNDLED =
      List.of(
          "datalogger",
          "counter",
          "settings",
          "logger",
          "firmware",
          "database",
          "boots",
          "esp32",
          "stm32l476",
          "battery");

  private final Product product;

  Scenario(Product product) {
    this.product = product;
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
      return new Scenario(
          ScenarioReader.read(name.get(), name.get(), Objects.requireNonNull(in), Path.of("")));
    }
  }

  /** Reads a file. Its name, without {@code .toml}, is the scenario's. */
  public static Scenario read(Path file) throws IOException {
    String name = String.valueOf(file.getFileName()).replaceFirst("(?i)(?<=.)\\.toml$", "");
    try (InputStream in = Files.newInputStream(file)) {
      return new Scenario(ScenarioReader.read(name, file.toString(), in, file.resolveSibling("")));
    }
  }

  /** Reads TOML text. Host paths in it are taken from the working directory. */
  public static Scenario parse(String name, String toml) throws IOException {
    InputStream in = new ByteArrayInputStream(toml.getBytes(UTF_8));
    return new Scenario(ScenarioReader.read(name, name, in, Path.of("")));
  }

  public String name() {
    return product.name();
  }

  /**
   * The part, if it is a parallel one.
   *
   * @throws IllegalStateException for another family, which {@link #flashPart} gives
   */
  public Part part() {
    if (product.part() instanceof Part parallel) {
      return parallel;
    }
    throw new IllegalStateException(
        product.part().name() + " is not parallel NOR; use flashPart()");
  }

  /** The part, of whichever family. */
  public FlashPart flashPart() {
    return product.part();
  }

  /** Decides the payloads, the random choices and the chip's faults. */
  public long seed() {
    return product.seed();
  }

  public Scenario withSeed(long other) {
    return new Scenario(product.withSeed(other));
  }

  /**
   * The same product with this layout in every partition that is not reserved.
   *
   * @throws InputException if one has too few blocks for it
   */
  public Scenario withLayout(Layout layout) {
    return new Scenario(product.withLayout(layout));
  }

  /**
   * The same product with this layout in one partition.
   *
   * @throws InputException if no partition of that name holds data, or it has too few blocks
   */
  public Scenario withLayout(String partition, Layout layout) {
    return new Scenario(product.withLayout(partition, layout));
  }

  /**
   * The same product with one setting changed. The keys are {@code part}; a partition's {@code
   * NAME.size}, {@code NAME.ram} and {@code NAME.format}; and {@code LAYOUT.PARAMETER} for a layout
   * that the scenario defines. A partition that grows moves those after it up, if it must.
   *
   * @throws InputException if there is no such setting, or the value does not suit it or does not
   *     fit the chip
   */
  public Scenario with(String key, String value) throws IOException {
    return new Scenario(Settings.change(product, key, value));
  }

  /**
   * One partition with the chip to itself: its own files and activities, and every reboot.
   *
   * @throws InputException if no partition of that name holds data, or nothing writes to it
   */
  public Scenario only(String partition) {
    Product alone = product.only(product.dataPartition(partition));
    if (alone.operationsPerSecond() == 0) {
      throw new InputException(
          name() + ": no activity writes to partition " + Names.quote(partition));
    }
    return new Scenario(alone);
  }

  /** The layout of that name which the scenario's file defines, if it does. */
  public Optional<Layout> ownLayout(String name) {
    return product.source().ownLayouts().stream()
        .filter(layout -> Names.match(name, List.of(layout.name())).isPresent())
        .findFirst();
  }

  /**
   * A builder of the scenario's blank chip, seeded, with suspend starvation on.
   *
   * @throws IllegalStateException unless the part is a parallel one
   */
  public ChipBuilder chip() {
    if (product.chip() instanceof ChipBuilder parallel) {
      return parallel;
    }
    throw new IllegalStateException(product.part().name() + " is not parallel NOR");
  }

  Product product() {
    return product;
  }
}
