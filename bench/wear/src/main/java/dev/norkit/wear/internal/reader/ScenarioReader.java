package dev.norkit.wear.internal.reader;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Timing;
import dev.norkit.chip.text.Frequencies;
import dev.norkit.chip.text.TextReader;
import dev.norkit.wear.internal.part.PartFinder;
import dev.norkit.wear.internal.scenario.ChipSpec;
import dev.norkit.wear.internal.scenario.FilePlan;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Power;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Usage;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.layout.Layout;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a TOML file into a {@link Product}. */
public final class ScenarioReader {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_ENDURANCE = 1_000_000_000;
  private static final long DEFAULT_SEED = 1;
  private static final List<String> SETTINGS =
      List.of(
          "part",
          "bus",
          "clock",
          "timing",
          "endurance",
          "seed",
          "mtdparts",
          "mtd_id",
          "partition_table",
          "device");
  private static final List<String> SECTIONS =
      List.of("partition", "file", "activity", "power", "layout");

  private ScenarioReader() {}

  /** {@code origin} stands in messages, and host paths are taken from {@code directory}. */
  public static Product read(String name, String origin, InputStream in, Path directory)
      throws IOException {
    // Read once, as the stream may be a pipe. Section refuses the byte too many.
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    Section root = Section.read(origin, new ByteArrayInputStream(bytes));
    root.allow(Stream.concat(SETTINGS.stream(), SECTIONS.stream()).toList());
    for (String kind : SECTIONS) {
      root.sections(kind).forEach(section -> section.refuseTopLevel(SETTINGS));
    }
    ChipSpec chip = chip(root, directory);
    Geometry blocks = chip.part().geometry();
    List<Layout> ownLayouts = LayoutReader.read(root, directory);
    Optional<Table> table = Table.read(root, blocks, directory);
    List<PartitionSpec> partitions = new PartitionReader(chip.part(), table, ownLayouts).read(root);
    Usage usage = usage(root, new Places(partitions, blocks, directory));
    if (usage.activities().stream().allMatch(activity -> activity.rate().operations() == 0)) {
      throw new InputException(
          origin + ": nothing writes; add an [[activity]] with an action such as \"rewrite\"");
    }
    long seed =
        root.find("seed").map(v -> v.integer(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(DEFAULT_SEED);
    List<String> warnings = table.map(Table::warnings).orElse(List.of());
    Product.Source source =
        new Product.Source(name, text(origin, bytes), directory, ownLayouts, warnings, List.of());
    return new Product(source, chip, partitions, usage, seed);
  }

  private static Usage usage(Section root, Places places) throws IOException {
    FilePlan plan = new FilePlan();
    FileReader files = new FileReader(places, plan);
    for (Section file : root.sections("file")) {
      files.read(file);
    }
    WorkloadReader workload = new WorkloadReader(places, plan);
    for (Section activity : root.sections("activity")) {
      workload.read(activity);
    }
    return workload.usage(
        root.find("power").map(value -> power(value.section())).orElse(Power.ALWAYS_ON));
  }

  private static Power power(Section section) {
    section.allow("between", "before", "after");
    String between =
        section.find("between").map(v -> v.choice(List.of("on", "sleep", "off"))).orElse("on");
    Optional<Value> before = section.find("before");
    Optional<Value> after = section.find("after");
    Optional<Value> awake = before.or(() -> after).filter(value -> between.equals("on"));
    if (awake.isPresent() && awake.get().nanos() > 0) {
      throw awake
          .get()
          .error("has no effect unless between is \"sleep\" or \"off\"; set that, or remove this");
    }
    return new Power(
        Power.Between.valueOf(between.toUpperCase(Locale.ROOT)),
        before.map(Value::nanos).orElse(0L),
        after.map(Value::nanos).orElse(0L));
  }

  private static ChipSpec chip(Section root, Path directory) throws IOException {
    FlashPart part = PartFinder.resolve(root.get("part"), directory);
    Optional<Value> bus = root.find("bus");
    Optional<Value> clock = root.find("clock");
    if (bus.isPresent() && part.family() != FlashPart.Family.PARALLEL) {
      throw bus.get()
          .error(
              "only a parallel part has a bus width, and %s is none; remove this"
                  .formatted(part.name()));
    } else if (clock.isPresent() && part.family() != FlashPart.Family.SPI) {
      throw clock
          .get()
          .error(
              "only an SPI part has a clock, and %s is none; remove this".formatted(part.name()));
    }
    ChipSpec chip =
        new ChipSpec(
            part,
            isSecond(bus, "x16", "x8") ? Width.X8 : Width.X16,
            isSecond(root.find("timing"), "typical", "max") ? Timing.MAX : Timing.TYPICAL,
            root.find("endurance").map(v -> (int) v.integer(1, MAX_ENDURANCE)).orElse(0),
            clock.map(value -> value.as(Frequencies::parse)).orElse(0L));
    // The builder knows how fast the part can be clocked.
    clock.ifPresent(value -> value.as(unused -> chip.builder()));
    return chip;
  }

  private static boolean isSecond(Optional<Value> value, String first, String second) {
    return value.isPresent() && value.get().choice(List.of(first, second)).equals(second);
  }

  private static String text(String origin, byte[] bytes) throws IOException {
    StringBuilder text = new StringBuilder();
    try (TextReader lines = new TextReader(origin, new ByteArrayInputStream(bytes), MAX_BYTES)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        text.append(line).append('\n');
      }
    }
    return text.toString();
  }
}
