package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Interruption;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Progress;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.Lab;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.Sizing;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "size",
    sortOptions = false,
    description = "Find the smallest size at which a partition lasts long enough.")
public final class SizeCommand implements Callable<Integer> {
  private static final int PROGRESS_STEPS = 100_000;

  @ParentCommand Root norkit;

  @Parameters(paramLabel = "SCENARIO", description = "A TOML file, or a bundled scenario's name.")
  String name;

  @Option(
      names = "--partition",
      required = true,
      paramLabel = "NAME",
      description = "The partition to size.")
  String partition = "";

  @Option(
      names = "--years",
      required = true,
      paramLabel = "N",
      converter = Requirements.Years.class,
      description = "How long it must last.")
  double years;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Mixin Plugins plugins;

  @Override
  public Integer call() throws IOException {
    if (years == 0) {
      throw new InputException("--years must be more than 0");
    }
    Scenario scenario = plugins.load(name);
    try (Interruption interruption = new Interruption()) {
      Sizing sizing = find(scenario, interruption);
      if (json) {
        Json.print(sizing.figures(), norkit.out());
      } else {
        norkit.out().print(sizing.text());
      }
      norkit.out().flush();
      return sizing.fits() ? Exit.OK : Exit.FINDING;
    }
  }

  private Sizing find(Scenario scenario, Interruption interruption) {
    try (Progress progress = norkit.progress("trying a size", PROGRESS_STEPS)) {
      Lab lab =
          new Lab()
              .monitor(
                  done -> {
                    progress.update((long) (done * PROGRESS_STEPS), PROGRESS_STEPS);
                    return !interruption.requested();
                  });
      return Sizing.find(lab, scenario, partition, years);
    }
  }
}
