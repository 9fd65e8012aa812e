package dev.norkit.wear.internal.reader;

import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import dev.norkit.wear.internal.part.PartFinder;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.ChipSpec;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Activity;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Part;
import dev.norkit.chip.Width;
import dev.norkit.chip.model.Timing;
import dev.norkit.chip.text.TextReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a TOML file into a {@link Product}. */
public final class ScenarioReader {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_ACTIVITIES = 1000;
  private static final int MAX_ENDURANCE = 1_000_000_000;
  private static final long DEFAULT_SEED = 1;
  private static final List<String> SETTINGS =
      List.of("part", "bus", "timing", "endurance", "seed", "mtdparts", "mtd_id");
  private static final List<String> SECTIONS = List.of("partition", "file", "activity");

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
    List<PartitionSpec> partitions = PartitionReader.read(root, chip.part().geometry());
    WorkloadReader workload = new WorkloadReader(partitions, directory);
    for (Section file : root.sections("file")) {
      workload.readFile(file);
    }
    List<Activity> activities = new ArrayList<>();
    for (Section activity : root.sections("activity")) {
      if (activities.size() == MAX_ACTIVITIES) {
        throw activity.error("the scenario has more than the limit of 1,000 activities");
      }
      activities.add(workload.readActivity(activity));
    }
    if (activities.stream().allMatch(activity -> activity.rate().operations() == 0)) {
      throw new InputException(
          origin + ": nothing writes; add an [[activity]] with an action such as \"rewrite\"");
    }
    long seed =
        root.find("seed").map(v -> v.integer(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(DEFAULT_SEED);
    return new Product(
        new Product.Source(name, text(origin, bytes)),
        chip,
        partitions,
        workload.files(),
        List.copyOf(activities),
        seed);
  }

  private static ChipSpec chip(Section root, Path directory) throws IOException {
    Part part = PartFinder.resolve(root.get("part"), directory);
    long endurance =
        root.find("endurance")
            .map(v -> v.integer(1, MAX_ENDURANCE))
            .orElse((long) part.endurance());
    return new ChipSpec(
        part,
        isSecond(root.find("bus"), "x16", "x8") ? Width.X8 : Width.X16,
        isSecond(root.find("timing"), "typical", "max") ? Timing.MAX : Timing.TYPICAL,
        (int) endurance);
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
