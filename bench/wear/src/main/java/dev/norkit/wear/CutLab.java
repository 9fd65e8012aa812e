package dev.norkit.wear;

import dev.norkit.wear.internal.scenario.Product;
import dev.norkit.wear.internal.run.Mounts;
import dev.norkit.wear.internal.cut.CutWindow;
import dev.norkit.wear.internal.cut.CutBudget;
import dev.norkit.wear.internal.cut.CutScript;
import dev.norkit.chip.InputException;
import dev.norkit.chip.model.Chip;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.text.Names;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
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

  /** Fault level, operations or "aged", "b" for back to back, the scenario's seed; the kit's. */
  private static final Pattern TOKEN =
      Pattern.compile("(clean|torn|unstable)-(aged|[1-9]\\d{0,5})(b?)-(s([0-9a-f]{1,16})(?:-.*)?)");

  private final Product scenario;
  private final FaultLevel faults;
  private final boolean backToBack;
  private final boolean aged;
  private final CutWindow window;
  private final CutScript<Device> script;

  private CutLab(Product scenario, FaultLevel faults, boolean backToBack, long operations) {
    this.scenario = scenario;
    this.faults = faults;
    this.backToBack = backToBack;
    this.aged = operations == 0;
    Chip chip = scenario.chip().faults(faults).build();
    this.window =
        aged
            ? CutWindow.aged(scenario, chip, backToBack)
            : CutWindow.first(scenario, chip, backToBack, operations);
    this.script = new CutScript<>(scenario, window, backToBack, Device::mounts);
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
    Scenario seeded = scenario.withSeed(Long.parseUnsignedLong(parts.group(5), 16));
    FaultLevel faults = FaultLevel.valueOf(parts.group(1).toUpperCase(Locale.ROOT));
    boolean backToBack = !parts.group(3).isEmpty();
    return parts.group(2).equals("aged")
        ? aged(seeded, faults, backToBack)
        : first(seeded, faults, backToBack, Long.parseLong(parts.group(2)));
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
    return kit().replay(script.operations(), parse(token).group(4));
  }

  /** A report's first failure, with a token that {@link #forToken} and {@link #replay} take. */
  public Optional<Report.Failure> firstFailure(Report report) {
    String stretch = (aged ? "aged" : window.operations()) + (backToBack ? "b" : "");
    return report
        .firstFailure()
        .map(f -> new Report.Failure(level() + "-" + stretch + "-" + f.replay(), f.story()));
  }

  /**
   * A number of cuts that takes well under a minute. It follows from sizes and not from the host's
   * clock, so that every machine tries the same cuts.
   */
  public long suggestedBudget() {
    return CutBudget.suggested(scenario, window);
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
    return PowerCuts.on(window.chip(), flash -> new Device(Mounts.mount(scenario, flash)), device -> script.read(device.mounts()))
        .afterRecovery(script::afterRecovery)
        .boots(1)
        .seed(scenario.seed());
  }

  private String level() {
    return faults.name().toLowerCase(Locale.ROOT);
  }
}
