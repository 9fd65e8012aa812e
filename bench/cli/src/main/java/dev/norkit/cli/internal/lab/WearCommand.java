package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Interruption;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.Lab;
import dev.norkit.wear.Report;
import dev.norkit.wear.Result;
import dev.norkit.wear.RunException;
import dev.norkit.wear.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

/** {@code norkit wear}. */
@Command(
    name = "wear",
    sortOptions = false,
    description = "Run scenarios and say how long the flash lives. Several are compared.")
public final class WearCommand implements Callable<Integer> {
  private static final int PROGRESS_STEPS = 100_000;

  @ParentCommand Root norkit;
  @Spec CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "SCENARIO",
      description =
          "A TOML file, or one of datalogger, counter, settings, logger, firmware, database, boots, esp32, stm32l476, battery.")
  List<String> names;

  @Option(
      names = "--ops",
      paramLabel = "N",
      description = "Run N operations. By default a run goes on until its projection settles.")
  @Nullable Long operations;

  @Option(names = "--to-wear-out", description = "Run until a block reaches its rated cycles.")
  boolean toWearOut;

  @Option(
      names = "--past-rating",
      description = "Run on while blocks fail, until the volume can take no more writes.")
  boolean pastRating;

  @Option(names = "--back-to-back", description = "Give no idle time between operations.")
  boolean backToBack;

  @Mixin Variants variants;

  @Option(names = "--seed", paramLabel = "N", description = "Replace the scenario's seed.")
  @Nullable Long seed;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a page with plots.")
  @Nullable Path html;

  @Mixin Requirements requirements;
  @Mixin Plugins plugins;

  private final Report report = new Report();
  private final List<Object> runsJson = new ArrayList<>();
  private final List<Object> failuresJson = new ArrayList<>();

  /** For each run in turn, what is wrong with it. */
  private final List<List<String>> findings = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    Lab lab = requirements.applyTo(lab());
    List<Scenario> scenarios = scenarios();
    Optional<PageFile> page = Optional.ofNullable(html).map(PageFile::new);
    try (Interruption interruption = new Interruption()) {
      for (Scenario scenario : scenarios) {
        String count = " %d/%d".formatted(findings.size() + 1, scenarios.size());
        run(lab, scenario, "wear" + (scenarios.size() > 1 ? count : ""), interruption);
        if (interruption.requested()) {
          break;
        }
      }
      present(page);
    }
    return findings.stream().allMatch(List::isEmpty) ? Exit.OK : Exit.FINDING;
  }

  private Lab lab() {
    Lab lab = backToBack ? new Lab().backToBack() : new Lab();
    if (Collections.frequency(List.of(operations != null, toWearOut, pastRating), true) > 1) {
      throw new InputException(
          "give --ops or --to-wear-out or --past-rating; each sets a run's end");
    } else if (operations == null) {
      return pastRating ? lab.pastRating() : toWearOut ? lab.toWearOut() : lab;
    } else if (operations < 1) {
      throw new InputException("--ops must be 1 or more");
    }
    return lab.operations(operations);
  }

  /** Reads them all first, so that a mistake in the last does not wait for the others to run. */
  private List<Scenario> scenarios() throws IOException {
    List<Scenario> scenarios = new ArrayList<>();
    for (String name : names) {
      Scenario loaded = plugins.load(name);
      Scenario scenario = seed == null ? loaded : loaded.withSeed(seed);
      scenarios.addAll(variants.of(scenario, plugins));
    }
    return scenarios;
  }

  private void run(Lab lab, Scenario scenario, String task, Interruption interruption) {
    try (Progress progress = norkit.progress(task, PROGRESS_STEPS)) {
      Result result =
          lab.monitor(
                  done -> {
                    progress.update((long) (done * PROGRESS_STEPS), PROGRESS_STEPS);
                    return !interruption.requested();
                  })
              .run(scenario);
      add(result);
    } catch (RunException e) {

      failuresJson.add(Json.object("scenario", scenario.name(), "message", e.getMessage()));
      if (e.result().isPresent()) {
        add(e.result().get());
      } else {
        report.add(scenario, e);
        findings.add(List.of(String.valueOf(e.getMessage())));
      }
    }
  }

  private void add(Result result) {
    report.add(result);
    runsJson.add(result.figures());
    findings.add(result.findings());
  }

  private void present(Optional<PageFile> page) throws IOException {
    if (json) {
      Json.print(Json.object("runs", runsJson, "failures", failuresJson), norkit.out());
    } else if (!runsJson.isEmpty()) {
      norkit.out().print(report.text());
    }
    norkit.out().flush();
    List<String> labels = report.labels();
    for (int run = 0; run < findings.size(); run++) {
      for (String finding : findings.get(run)) {
        norkit.note(labels.get(run) + ": " + finding);
      }
    }
    if (page.isPresent() && !runsJson.isEmpty()) {
      List<String> words = spec.root().commandLine().getParseResult().originalArgs();
      page.get().write(report.html("norkit " + Shell.command(words)));
    }
  }
}
