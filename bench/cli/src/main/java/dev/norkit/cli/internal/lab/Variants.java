package dev.norkit.cli.internal.lab;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.Scenario;
import dev.norkit.wear.layout.Layout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that make several runs out of one scenario. */
final class Variants {
  private static final int MAX_RUNS = 256;

  @Option(
      names = "--layout",
      split = ",",
      paramLabel = "NAME",
      description = "Try each layout in every data partition, or in one with PARTITION=NAME.")
  List<String> layouts = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "KEY=A,B,...",
      description =
          "Try each value of a setting: part, PARTITION.size, PARTITION.ram, PARTITION.format or LAYOUT.PARAMETER.")
  List<String> settings = new ArrayList<>();

  /** Every combination of them. */
  List<Scenario> of(Scenario scenario, Plugins plugins) throws IOException {
    List<Scenario> variants = new ArrayList<>(layouts.isEmpty() ? List.of(scenario) : List.of());
    for (String choice : layouts) {
      int equals = choice.lastIndexOf('=');
      Layout layout = plugins.layout(scenario, choice.substring(equals + 1));

      variants.add(
          equals < 0
              ? scenario.withLayout(layout)
              : scenario.withLayout(choice.substring(0, equals), layout));
    }
    for (String setting : settings) {
      variants = varied(variants, setting);
    }
    return variants;
  }

  private static List<Scenario> varied(List<Scenario> scenarios, String setting)
      throws IOException {
    int equals = setting.indexOf('=');
    List<String> values = List.of(setting.substring(equals + 1).split(",", -1));
    if (equals < 1 || values.stream().anyMatch(String::isBlank)) {
      throw new InputException(
          "--vary "
              + Names.quote(setting)
              + ": give a setting and its values, like data.size=64K,128K");
    } else if (scenarios.size() * values.size() > MAX_RUNS) {
      throw new InputException("--vary: that makes more than the limit of " + MAX_RUNS + " runs");
    }
    List<Scenario> varied = new ArrayList<>();
    for (Scenario scenario : scenarios) {
      for (String value : values) {
        varied.add(scenario.with(setting.substring(0, equals), value));
      }
    }
    return varied;
  }
}
