package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.model.FaultLevel;
import dev.norkit.chip.text.Names;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Finding;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.powercut.Report;
import dev.norkit.wear.CutLab;
import dev.norkit.wear.RunException;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.layout.Layout;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code norkit powercut}. */
@Command(
    name = "powercut",
    sortOptions = false,
    customSynopsis = {
      "norkit powercut SCENARIO [OPTIONS]",
      "       norkit powercut FILE.c... --part PART --size N --ops N [OPTIONS]"
    },
    description = "Cut the power all through a scenario or a test in C, and check each recovery.")
public final class PowercutCommand implements Callable<Integer> {
  private static final List<String> SCENARIO_ONLY =
      List.of("--back-to-back", "--read-all", "--layout", "--plugin");

  @ParentCommand Root norkit;
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "SCENARIO|FILE",
      description = "A TOML file or a bundled scenario's name; or C files, or one .wasm file.")
  List<String> names;

  @Option(
      names = "--ops",
      paramLabel = "N",
      description =
          "Sweep the first N operations in full. By default the volume is aged until it collects,"
              + " and a sample of cuts is tried. For C: the number of steps.")
  @Nullable Long operations;

  @Option(
      names = "--faults",
      paramLabel = "LEVEL",
      description = "What a cut leaves: clean, torn, unstable (the default) or harsh.")
  FaultLevel faults = FaultLevel.UNSTABLE;

  @Mixin SweepOptions sweep;

  @Option(names = "--seed", paramLabel = "N", description = "Draw other data, samples and damage.")
  @Nullable Long seed;

  @Option(
      names = "--replay",
      paramLabel = "TOKEN",
      description = "Run one failure again. The token brings its operations, faults and seed.")
  @Nullable String replay;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a page that shows the cuts and each kind of failure.")
  @Nullable Path html;

  @Option(names = "--back-to-back", description = "Give no idle time between operations.")
  boolean backToBack;

  @Option(names = "--read-all", description = "Read the static files too after every cut.")
  boolean readAll;

  @Option(
      names = "--layout",
      paramLabel = "NAME",
      description = "Use a layout in every data partition, or in one with PARTITION=NAME.")
  @Nullable String layout;

  @Mixin Plugins plugins;
  @Mixin TestOptions test;

  @Override
  public Integer call() throws IOException {
    long start = System.nanoTime();
    SweepOptions.require("--ops", operations, 1, CutLab.MAX_OPERATIONS);
    sweep.check();
    PageFile page = html == null ? null : new PageFile(html);
    CutTarget target;
    try {
      target = names.stream().anyMatch(TestOptions::isCode) ? testCuts() : scenarioCuts();
    } catch (RunException e) {
      String message = "before any sweep, " + e.getMessage();
      if (json) {
        Json.print(CutResult.uncutJson(message, secondsSince(start)), norkit.out());
      }
      throw new Finding(message);
    }
    Report report;
    try (Progress progress = replay == null ? norkit.progress("powercut", 1) : Progress.hidden()) {
      report = replay == null ? sweep.sweep(target, progress) : target.replay(replay);
    }
    CutResult result =
        new CutResult(
            target, report, replay == null ? sweep.extent(report) : null, secondsSince(start));
    if (json) {
      Json.print(result.json(), norkit.out());
    } else {
      result.print(norkit.out());
    }
    if (page != null) {
      page.write(
          CutPage.of(
              result,
              "norkit "
                  + Shell.command(spec.root().commandLine().getParseResult().originalArgs())));
    }
    return report.failures() == 0 ? Exit.OK : Exit.FINDING;
  }

  private CutTarget testCuts() throws IOException {
    refuse(SCENARIO_ONLY, "is for a scenario, and not for a test in C");
    if (replay != null) {
      return new TestCuts(names, test, TestCuts.Stretch.of(replay));
    } else if (operations == null) {
      throw new InputException("a test in C needs --ops N: how many times to call nk_step");
    }
    return new TestCuts(
        names, test, new TestCuts.Stretch(faults, operations.intValue(), seed == null ? 1 : seed));
  }

  private CutTarget scenarioCuts() throws IOException {
    if (names.size() > 1) {
      throw new InputException(
          "unexpected argument " + Names.quote(names.get(1)) + "; give one scenario, or C files");
    }
    refuse(TestOptions.NAMES, "is for a test in C; a scenario says that in its file");
    List<String> words = new ArrayList<>(names);
    plugins.jars.forEach(jar -> words.addAll(List.of("--plugin", jar.toString())));
    Scenario scenario = plugins.load(names.get(0));
    if (layout != null) {
      words.addAll(List.of("--layout", layout));
      int equals = layout.lastIndexOf('=');
      Layout named = plugins.layout(scenario, layout.substring(equals + 1));
      scenario =
          equals < 0
              ? scenario.withLayout(named)
              : scenario.withLayout(layout.substring(0, equals), named);
    }
    scenario = seed == null ? scenario : scenario.withSeed(seed);
    if (replay != null) {
      return new ScenarioCuts(CutLab.forToken(scenario, replay), false, words);
    }
    CutLab lab =
        operations == null
            ? CutLab.aged(scenario, faults, backToBack)
            : CutLab.first(scenario, faults, backToBack, operations);
    return new ScenarioCuts(readAll ? lab.readingAll() : lab, operations == null, words);
  }

  private void refuse(List<String> options, String why) {
    for (String option : options) {
      if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new InputException(option + " " + why);
      }
    }
  }

  private static double secondsSince(long start) {
    return Math.round((System.nanoTime() - start) / 1e6) / 1e3;
  }
}
