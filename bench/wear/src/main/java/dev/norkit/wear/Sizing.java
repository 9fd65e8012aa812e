package dev.norkit.wear;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.wear.internal.run.Measurement;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.scenario.Usage;
import dev.norkit.wear.internal.size.Attempt;
import dev.norkit.wear.internal.size.SizeReport;
import dev.norkit.wear.internal.size.SizeSearch;
import dev.norkit.wear.internal.text.Figures;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The smallest size at which one partition of a scenario lasts long enough. Immutable. */
public final class Sizing {
  private static final double QUICK_EFFORT = 0.03;

  private final SizeReport report;

  private Sizing(SizeReport report) {
    this.report = report;
  }

  /**
   * Runs the partition alone at several sizes, from its own offset. This takes as long as a few
   * default runs, and the lab's {@linkplain Lab#monitor monitor} can stop it.
   *
   * @throws InputException if no partition of that name holds files, or nothing writes to it
   */
  public static Sizing find(Lab lab, Scenario scenario, String partition, double years) {
    int index = scenario.product().dataPartition(partition);
    PartitionSpec spec = scenario.product().partitions().get(index);
    if (spec.isRaw()) {
      throw new InputException(
          spec.describe() + " replays fixed addresses, so its size changes nothing");
    }
    Product alone = scenario.only(partition).product();
    Lab thorough = lab.requireYears(years);
    Lab quick = lab.effort(QUICK_EFFORT);
    SizeSearch search =
        new SizeSearch(
            sizes(alone.part().geometry(), spec),
            years * Figures.SECONDS_PER_YEAR,
            (size, inFull) -> run(inFull ? thorough : quick, resized(alone, index, size), size));
    search.run();
    Optional<String> obstacle =
        search.smallest().flatMap(found -> obstacle(scenario.product(), index, found.sizeBytes()));
    return new Sizing(new SizeReport(spec, years, search, obstacle));
  }

  /** Empty if no size up to the chip's end is certain to last. */
  public OptionalInt sizeBytes() {
    return report.search().smallest().stream().mapToInt(Attempt::sizeBytes).findFirst();
  }

  /** Whether there is such a size, and the chip has room for it beside the other partitions. */
  public boolean fits() {
    return report.fits();
  }

  /** The answer, and the sizes that were tried. */
  public String text() {
    return report.text();
  }

  /** The same as maps and lists, with the keys of {@code norkit size --json}. */
  public Map<String, @Nullable Object> figures() {
    return report.figures();
  }

  private static NavigableSet<Integer> sizes(Geometry chip, PartitionSpec spec) {
    NavigableSet<Integer> sizes = new TreeSet<>();
    int minBlocks = Math.max(Objects.requireNonNull(spec.layout()).minBlocks(), 1);
    for (int last = chip.blockAt(spec.offset()) + minBlocks - 1; last < chip.blockCount(); last++) {
      sizes.add(chip.blockEnd(last) - spec.offset());
    }
    return sizes;
  }

  /** It may grow over the others, which are only reserved here, so that the need can be told. */
  private static Scenario resized(Product alone, int index, int size) {
    List<PartitionSpec> partitions = new ArrayList<>(alone.partitions());
    PartitionSpec spec = partitions.get(index);
    partitions.set(index, new PartitionSpec(spec.name(), spec.offset(), size, spec.layout()));
    Usage usage = new Usage(alone.files(), alone.activities(), alone.labels(), alone.power());
    return new Scenario(
        new Product(alone.source(), alone.chipSpec(), partitions, usage, alone.seed()));
  }

  private static Optional<Attempt> run(Lab lab, Scenario scenario, int size) {
    Result result;
    try {
      result = lab.run(scenario);
    } catch (RunException e) {
      if (e.result().isEmpty()) {
        return Optional.of(Attempt.failed(size, Figures.oneLine(e)));
      }
      result = e.result().get();
    }
    Measurement run = result.measurement();
    return result.interrupted()
        ? Optional.empty()
        : Optional.of(new Attempt(size, run.life(), run.limiting().outlook().endsFull(), ""));
  }

  private static Optional<String> obstacle(Product product, int index, int size) {
    try {
      if (size > product.partitions().get(index).sizeBytes()) {
        product.withSize(index, size);
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(String.valueOf(e.getMessage()).replace(product.name() + ": ", ""));
    }
  }
}
