package dev.norkit.wear;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.model.FlashChip;
import dev.norkit.chip.text.Names;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import dev.norkit.wear.internal.cut.CutScript;
import dev.norkit.wear.internal.cut.CutWindow;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.scenario.Product;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Puts a scenario under the power-cut kit, with all its partitions on their one chip. Making one
 * runs the scenario uncut, and throws {@link RunException} if that fails.
 */
public final class CutLab {
  /** The most operations that {@link #first} takes. */
  public static final int MAX_OPERATIONS = CutWindow.MAX_OPERATIONS;

  /**
   * The fault level; operations or "aged"; "b" for back to back; "q" if static files were seldom
   * read; and the kit's token, which starts with the scenario's seed.
   */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(clean|torn|unstable|harsh)-(aged|[1-9]\\d{0,5})(b?)(q?)-(s([0-9a-f]{1,16})(?:-.*)?)");

  private final Product scenario;
  private final FaultLevel faults;
  private final boolean backToBack;
  private final boolean aged;
  private final boolean quick;
  private final CutWindow window;
  private final CutScript<Device> script;

  private CutLab(Product scenario, FaultLevel faults, boolean backToBack, long operations) {
    this.scenario = scenario;
    this.faults = faults;
    this.backToBack = backToBack;
    this.aged = operations == 0;
    if (scenario.partitions().stream().anyMatch(PartitionSpec::isRaw)) {
      throw new InputException(
          scenario.name() + ": a raw partition has no code to recover it, so it cannot be cut");
    }
    FlashChip chip = scenario.chip().faults(faults).build();
    this.window =
        aged
            ? CutWindow.aged(scenario, chip, backToBack)
            : CutWindow.first(scenario, chip, backToBack, operations);
    this.script = new CutScript<>(scenario, window, backToBack, Device::mounts);
    this.quick = script.hasStaticData();
  }

  private CutLab(CutLab other) {
    this.scenario = other.scenario;
    this.faults = other.faults;
    this.backToBack = other.backToBack;
    this.aged = other.aged;
    this.window = other.window;
    this.script = other.script;
    this.quick = false;
  }

  /** For the first operations after set-up. */
  public static CutLab first(
      Scenario scenario, FaultLevel faults, boolean backToBack, long operations) {
    if (operations < 1 || operations > MAX_OPERATIONS) {
      throw new InputException(
          "a sweep takes 1 to " + MAX_OPERATIONS + " operations, not " + operations);
    }
    return new CutLab(scenario.product(), faults, backToBack, operations);
  }

  /** For a stretch that holds erases, once every written partition has been used all over. */
  public static CutLab aged(Scenario scenario, FaultLevel faults, boolean backToBack) {
    return new CutLab(scenario.product(), faults, backToBack, 0);
  }

  /**
   * For the stretch, the fault level and the seed that a {@linkplain #firstFailure failure}'s token
   * names.
   *
   * @throws InputException if it is no such token
   */
  public static CutLab forToken(Scenario scenario, String token) {
    Matcher parts = parse(token);
    Scenario seeded = scenario.withSeed(Long.parseUnsignedLong(parts.group(6), 16));
    FaultLevel faults = FaultLevel.valueOf(parts.group(1).toUpperCase(Locale.ROOT));
    boolean backToBack = !parts.group(3).isEmpty();
    CutLab lab =
        parts.group(2).equals("aged")
            ? aged(seeded, faults, backToBack)
            : first(seeded, faults, backToBack, Long.parseLong(parts.group(2)));
    return parts.group(4).isEmpty() ? lab.readingAll() : lab;
  }

  /**
   * The same lab, with every file read at every check. Otherwise static files, if they are large,
   * are read after each cut in an erase and after one in 16 of the others.
   */
  public CutLab readingAll() {
    return new CutLab(this);
  }

  private static Matcher parse(String token) {
    Matcher parts = TOKEN.matcher(Names.trim(token).toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new InputException(
          Names.quote(token) + " is not a replay token; one looks like torn-5-s1-208-c3f0");
    }
    return parts;
  }

  /** Sweeps, with whatever depth, budget, shard, threads or progress {@code options} sets. */
  public Report sweep(UnaryOperator<PowerCuts<Device, Map<String, byte[]>>> options) {
    return options.apply(kit()).sweep(script.operations());
  }

  /** Runs the one case of a token, on the lab that {@link #forToken} made for it. */
  public Report replay(String token) {
    return kit().replay(script.operations(), parse(token).group(5));
  }

  /** A report's first failure, with a token that {@link #forToken} and {@link #replay} take. */
  public Optional<Report.Failure> firstFailure(Report report) {
    return report.firstFailure().map(this::withOwnToken);
  }

  /** A report's kinds of failure, with such tokens too. */
  public List<Report.Kind> kinds(Report report) {
    return report.kinds().stream()
        .map(kind -> new Report.Kind(kind.name(), kind.count(), withOwnToken(kind.example())))
        .toList();
  }

  /**
   * A number of cuts that takes about half a minute on two cores. It follows from what the layouts
   * do in a few trial cuts and not from the host's clock, so that every machine tries the same.
   */
  public long suggestedBudget() {
    return kit().cutsIn(PowerCuts.USUAL_EFFORT, script.operations());
  }

  /** What is swept, in a few lines. */
  @Override
  public String toString() {
    String count = String.format(Locale.ROOT, "%,d", window.operations());
    String plural = window.operations() == 1 ? " operation" : " operations";
    String stretch =
        aged
            ? String.format(Locale.ROOT, "%s%s, after ageing by %,d", count, plural, window.aged())
            : "the first" + (window.operations() == 1 ? "" : " " + count) + plural;
    StringBuilder text = new StringBuilder(Names.printable(scenario.name()));
    text.append(" on ").append(Names.printable(scenario.part().name()));
    text.append(", faults ").append(level()).append(": ").append(stretch);
    text.append(backToBack ? ", back to back." : ".");
    if (quick) {
      text.append("\nStatic files are read after each cut in an erase, and after 1 in ");
      text.append(PowerCuts.RECOVERIES_PER_FULL_READING).append(" of the others.");
    }
    if (window.rebootsLeftOut() > 0) {
      text.append(
          String.format(
              Locale.ROOT, "\nIts last %,d reboots were left out.", window.rebootsLeftOut()));
    }
    for (String name : window.unreached()) {
      text.append("\nPartition ").append(Names.quote(name));
      text.append(" erases nothing in that stretch, so its collection is not covered.");
    }
    return text.toString();
  }

  private PowerCuts<Device, Map<String, byte[]>> kit() {
    return script.kit(Device::new, quick);
  }

  private Report.Failure withOwnToken(Report.Failure failure) {
    String stretch =
        (aged ? "aged" : window.operations()) + (backToBack ? "b" : "") + (quick ? "q" : "");
    return new Report.Failure(level() + "-" + stretch + "-" + failure.replay(), failure.story());
  }

  private String level() {
    return faults.name().toLowerCase(Locale.ROOT);
  }
}
