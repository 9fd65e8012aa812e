package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.text.Names;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.powercut.PowerCuts;
import dev.norkit.powercut.Report;
import dev.norkit.powercut.Report.Failure;
import dev.norkit.powercut.Report.Place;
import dev.norkit.wear.CutLab;
import dev.norkit.wear.RunException;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.layout.Layout;
import java.io.IOException;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code norkit powercut}. */
@Command(
    name = "powercut",
    sortOptions = false,
    description = "Cut power at every point of a scenario's operations, and check each recovery.")
public final class PowercutCommand implements Callable<Integer> {
  private static final Pattern SHARD = Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(\\d{1,9})\\s*");
  private static final int MAX_THREADS = 1024;

  @ParentCommand Root norkit;

  @Parameters(paramLabel = "SCENARIO", description = "A TOML file, or a bundled scenario's name.")
  String name;

  @Option(
      names = "--ops",
      paramLabel = "N",
      description =
          "Sweep the first N operations in full. By default the volume is aged until it collects,"
              + " and a sample of cuts is tried.")
  @Nullable Long operations;

  @Option(
      names = "--depth",
      paramLabel = "N",
      description = "Also cut each recovery, up to N times in a row (default 0, at most 8).")
  int depth;

  @Option(
      names = "--nested",
      paramLabel = "N",
      description = "Try up to N cuts in each recovery (default 16 at depth 1, 4 at 2, then 2).")
  @Nullable Long nested;

  @Option(names = "--cuts", paramLabel = "N", description = "Sample if there are more than N cuts.")
  @Nullable Long cuts;

  @Option(
      names = "--faults",
      paramLabel = "LEVEL",
      description = "What a cut leaves: clean, torn or unstable (the default).")
  FaultLevel faults = FaultLevel.UNSTABLE;

  @Option(names = "--back-to-back", description = "Give no idle time between operations.")
  boolean backToBack;

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description = "Use a layout in every data partition, or in one with PARTITION=NAME.")
  @Nullable String layout;

  @Option(names = "--seed", paramLabel = "N", description = "Replace the scenario's seed.")
  @Nullable Long seed;

  @Option(names = "--shard", paramLabel = "I/N", description = "Try share I of N, from 1/N to N/N.")
  String shard = "1/1";

  @Option(names = "--threads", paramLabel = "N", description = "The default is one a core.")
  int threads = Math.min(Runtime.getRuntime().availableProcessors(), MAX_THREADS);

  @Option(
      names = "--replay",
      paramLabel = "TOKEN",
      description = "Run one failure again. The token brings its operations, faults and seed.")
  @Nullable String replay;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin Plugins plugins;

  private record Share(int index, int count) {}

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    Share share = share();
    require("--ops", operations, 1, CutLab.MAX_OPERATIONS);
    require("--depth", depth, 0, PowerCuts.MAX_DEPTH);
    require("--nested", nested, 1, Long.MAX_VALUE);
    require("--cuts", cuts, 1, Long.MAX_VALUE);
    require("--threads", threads, 1, MAX_THREADS);
    if (nested != null && depth == 0) {
      throw new InputException("--nested needs --depth 1 or more");
    }
    CutLab lab;
    try {
      lab = lab();
    } catch (RunException e) {
      throw uncutFailure("before any sweep, " + e.getMessage(), start);
    }
    Report report = replay == null ? sweep(lab, share) : lab.replay(replay);
    double seconds = secondsSince(start);
    if (json) {
      printJson(report, lab.firstFailure(report), seconds);
    } else {
      printText(lab, report, share, seconds);
    }
    return report.failures() == 0 ? Exit.OK : Exit.FINDING;
  }

  /** A script that asked for JSON gets it even though there is nothing to replay. */
  private Finding uncutFailure(String message, long start) throws IOException {
    if (json) {
      Object failure = Json.object("replay", null, "description", message);
      Json.print(summary(0, 1, secondsSince(start), failure), norkit.out());
    }
    return new Finding(message);
  }

  private static double secondsSince(long start) {
    return Math.round((System.nanoTime() - start) / 1e6) / 1e3;
  }

  private CutLab lab() throws IOException {
    Scenario scenario = plugins.load(name);
    if (layout != null) {
      int equals = layout.lastIndexOf('=');
      Layout named = plugins.layout(layout.substring(equals + 1));
      scenario =
          equals < 0
              ? scenario.withLayout(named)
              : scenario.withLayout(layout.substring(0, equals), named);
    }
    scenario = seed == null ? scenario : scenario.withSeed(seed);
    if (replay != null) {
      return CutLab.forToken(scenario, replay);
    }
    return operations == null
        ? CutLab.aged(scenario, faults, backToBack)
        : CutLab.first(scenario, faults, backToBack, operations);
  }

  private Report sweep(CutLab lab, Share share) {
    long usual = operations == null ? lab.suggestedBudget() : Long.MAX_VALUE;
    try (Progress progress = norkit.progress("powercut", 1)) {
      return lab.sweep(
          kit ->
              kit.depth(depth, cutsPerRecovery())
                  .budget(cuts == null ? usual : cuts)
                  .shard(share.index(), share.count())
                  .threads(threads)
                  .progress(progress::update));
    }
  }

  /** Every level multiplies the work, so deeper sweeps take fewer at each. */
  private long cutsPerRecovery() {
    return nested != null ? nested : depth <= 1 ? 16 : depth == 2 ? 4 : 2;
  }

  private Share share() {
    Matcher parts = SHARD.matcher(shard);
    if (parts.matches()) {
      Share share = new Share(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (share.index() >= 1 && share.index() <= share.count()) {
        return share;
      }
    }
    throw new InputException(
        "--shard is I/N with I from 1 to N, such as 2/4, not " + Names.quote(shard));
  }

  private static void require(String option, @Nullable Number value, long least, long most) {
    if (value != null && (value.longValue() < least || value.longValue() > most)) {
      String range = most == Long.MAX_VALUE ? least + " or more" : least + " to " + most;
      throw new InputException(option + " must be " + range + ", not " + value);
    }
  }

  private void printText(CutLab lab, Report report, Share share, double seconds) {
    PrintStream out = norkit.out();
    out.println(lab);
    if (replay != null) {
      out.println(
          report.failures() == 0 ? "The replayed case passes." : "The replayed case fails.");
    } else {
      out.println(report);
      out.printf(Locale.ROOT, "%s%nIt took %.1f s.%n", extent(report, share), seconds);
    }
    lab.firstFailure(report)
        .ifPresent(
            failure -> out.printf("%n%s%n%nReplay: %s%n", failure.story(), replayCommand(failure)));
  }

  private String extent(Report report, Share share) {
    if (report.endedByEndlessLoop()) {
      return "An endless loop ended the sweep early.";
    }
    String first = "Every first cut was tried";
    if (report.firstCuts() < report.possibleFirstCuts()) {
      first =
          share.count() > 1
              ? "This was shard " + share.index() + " of " + share.count()
              : "First cuts were sampled, favouring erases and the ends of each program";
    }
    return depth == 0
        ? first + ".\nRecoveries were not cut; --depth does that."
        : first
            + ".\nEach recovery got up to "
            + cutsPerRecovery()
            + " cuts, to depth "
            + depth
            + ".";
  }

  private String replayCommand(Failure failure) {
    List<String> words = new ArrayList<>(List.of("norkit", "powercut", name));
    plugins.jars.forEach(jar -> words.addAll(List.of("--plugin", jar.toString())));
    if (layout != null) {
      words.addAll(List.of("--layout", layout));
    }
    words.addAll(List.of("--replay", failure.replay()));
    return Names.printable(Shell.command(words));
  }

  private void printJson(Report report, Optional<Failure> failure, double seconds)
      throws IOException {
    Object coverage =
        Json.object(
            "firstCuts", report.firstCuts(),
            "possibleFirstCuts", report.possibleFirstCuts(),
            "nested", report.cuts(Place.RECOVERY),
            "program", report.cuts(Place.PROGRAM),
            "eraseZeroing", report.cuts(Place.ERASE_ZEROING),
            "eraseErasing", report.cuts(Place.ERASE_ERASING),
            "eraseVerifying", report.cuts(Place.ERASE_VERIFYING),
            "betweenOperations", report.cuts(Place.BETWEEN_OPERATIONS),
            "suspendedErase", report.cuts(Place.SUSPENDED_ERASE));
    Object first =
        failure.map(f -> Json.object("replay", f.replay(), "description", f.story())).orElse(null);
    Map<String, @Nullable Object> result =
        summary(report.cuts(), report.failures(), seconds, first);
    result.put("coverage", coverage);
    Json.print(result, norkit.out());
  }

  private static Map<String, @Nullable Object> summary(
      long cuts, long failures, double seconds, @Nullable Object first) {
    return Json.object(
        "cuts", cuts, "failures", failures, "hostSeconds", seconds, "firstFailure", first);
  }
}
