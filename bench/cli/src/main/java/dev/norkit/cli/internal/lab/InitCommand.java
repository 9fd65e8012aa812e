package dev.norkit.cli.internal.lab;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.InputException;
import dev.norkit.chip.Parts;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.wear.input.PartitionTable;
import dev.norkit.wear.input.PartitionTable.Device;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(name = "init", description = "Print a scenario for a part, to edit and to run.")
public final class InitCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Option(
      names = "--part",
      required = true,
      paramLabel = "PART",
      description = "The chip: a name or a part file.")
  String partName = "";

  @Option(
      names = "--table",
      paramLabel = "FILE",
      description = "An ESP-IDF table, a devicetree source or overlay, or an mtdparts string.")
  @Nullable String tableName;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "The device to take, where the table has several.")
  @Nullable String deviceName;

  @Override
  public Integer call() throws IOException {
    FlashPart part = Inputs.part(partName);
    StarterText text =
        new StarterText(
            Parts.findAny(partName).map(FlashPart::name).orElseGet(() -> whole(partName)));
    if (tableName != null) {
      PartitionTable table = Inputs.table(tableName, norkit);
      Device device = Inputs.device(table, deviceName);
      String id = table.devices().size() > 1 ? device.name() : null;
      if (Inputs.isString(tableName)) {
        text.mtdparts(tableName, id);
      } else {
        text.table(whole(tableName), id);
      }
      text.partitions(StarterPlan.fromTable(table, device, part));
    } else if (deviceName == null) {
      text.partitions(StarterPlan.forChip(part.geometry()));
    } else {
      throw new InputException("--device picks a device from --table, which is missing");
    }
    norkit.out().print(text);
    return Exit.OK;
  }

  /** A scenario's paths start from where it is saved, and that is not known here. */
  private static String whole(String path) {
    return Path.of(path).toAbsolutePath().toString();
  }
}
