package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Exit;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.Json;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Mtdparts.Placed;
import dev.norkit.wear.input.PartitionTable;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(name = "partitions", description = "Read a partition table, and check it against a part.")
public final class PartitionsCommand implements Callable<Integer> {
  @ParentCommand Root norkit;

  @Parameters(
      paramLabel = "FILE",
      description = "An ESP-IDF table, a devicetree source or overlay, or an mtdparts string.")
  String file;

  @Option(names = "--part", paramLabel = "PART", description = "The chip to check against.")
  @Nullable String part;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "The device to take, where the table has several.")
  @Nullable String deviceName;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    PartitionTable table = Inputs.table(file, norkit);
    if (part != null) {
      return check(table, Inputs.device(table, deviceName), Inputs.part(part).geometry());
    }
    List<Device> devices = deviceName == null ? table.devices() : List.of(table.device(deviceName));
    if (json) {
      printJson(
          devices.stream()
              .map(
                  device ->
                      json(
                          device,
                          device.partitions().stream().map(PartitionsCommand::json).toList()))
              .toList());
    } else {
      for (Device device : devices) {
        if (table.devices().size() > 1) {
          norkit.println("Device " + device.name());
        }
        print(device);
        if (!device.equals(devices.get(devices.size() - 1))) {
          norkit.println("");
        }
      }
    }
    return Exit.OK;
  }

  private int check(PartitionTable table, Device device, Geometry chip) throws IOException {
    List<Placed> placed = table.place(chip, device);
    Set<Placed> excused = new HashSet<>();
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    for (int i = 0; i < placed.size(); i++) {
      Placed onChip = placed.get(i);
      Partition written = device.partitions().get(i);
      long size = written.sizeBytes().orElse(onChip.sizeBytes());
      boolean within = size > 0 && size == onChip.sizeBytes();
      if (within && onChip.readOnly() && !onChip.problems().isEmpty()) {
        excused.add(onChip);
      }
      Map<String, @Nullable Object> row = json(written);
      row.put("size", size);
      row.put("problems", onChip.problems());
      row.put("warnings", onChip.warnings());
      rows.add(row);
    }
    PartitionSheet sheet = new PartitionSheet(placed, chip, excused);
    if (json) {
      printJson(List.of(json(device, rows)));
    } else {
      sheet.print(norkit);
    }
    return sheet.fits() ? Exit.OK : Exit.FINDING;
  }

  private void print(Device device) {
    Table table = new Table("<>><").row("partition", "offset", "size");
    for (Partition partition : device.partitions()) {
      table.row(
          partition.name(),
          Table.address(partition.offset()),
          partition.sizeBytes().stream().mapToObj(Sizes::format).findFirst().orElse("the rest"),
          (partition.type() + (partition.readOnly() ? "  read-only" : "")).strip());
    }
    table.print(norkit.out());
  }

  private void printJson(List<?> devices) throws IOException {
    Json.print(Json.object("devices", devices), norkit.out());
  }

  private static Map<String, @Nullable Object> json(Device device, List<?> partitions) {
    return Json.object("name", device.name(), "partitions", partitions);
  }

  private static Map<String, @Nullable Object> json(Partition partition) {
    return Json.object(
        "name", partition.name(),
        "offset", partition.offset(),
        "size", partition.sizeBytes().stream().boxed().findFirst().orElse(null),
        "readOnly", partition.readOnly(),
        "type", partition.type().isEmpty() ? null : partition.type());
  }
}
