package dev.norkit.wear.internal.reader;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Mtdparts;
import dev.norkit.wear.input.PartitionTable;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * The partitions that a scenario's {@code mtdparts} or {@code partition_table} places by name.
 *
 * @param key whichever of the two it has
 * @param kind what messages call it
 */
record Table(Value key, String kind, List<Mtdparts.Placed> placed, List<String> warnings) {
  static Optional<Table> read(Section root, Geometry chip, Path directory) throws IOException {
    Optional<Value> mtdparts = root.find("mtdparts");
    Optional<Value> file = root.find("partition_table");
    Optional<Value> device = root.find("device");
    Optional<Value> id = root.find("mtd_id");
    if (mtdparts.isPresent() && file.isPresent()) {
      throw file.get().error("\"mtdparts\" places the partitions too; keep one of them");
    } else if (mtdparts.isEmpty() && id.isPresent()) {
      throw id.get().error("has no effect without \"mtdparts\"; add that, or remove this");
    } else if (file.isPresent()) {
      return Optional.of(fromFile(file.get(), device, chip, directory));
    } else if (mtdparts.isEmpty() && device.isPresent()) {
      throw device
          .get()
          .error("has no effect without \"partition_table\"; add that, or remove this");
    }
    return mtdparts.map(value -> fromMtdparts(value, id.or(() -> device), chip));
  }

  private static Table fromFile(Value file, Optional<Value> name, Geometry chip, Path directory)
      throws IOException {
    PartitionTable table = PartitionTable.read(Places.hostPath(directory, file));
    if (name.isEmpty() && table.devices().size() > 1) {
      throw file.error(
          "the table has several devices; add a key \"device\" with one of "
              + table.devices().stream()
                  .map(device -> Names.quote(device.name()))
                  .collect(Collectors.joining(", ")));
    }
    PartitionTable.Device device = name.isPresent() ? name.get().as(table::device) : table.device();
    return new Table(file, "the table", table.place(chip, device), table.warnings());
  }

  private static Table fromMtdparts(Value mtdparts, Optional<Value> id, Geometry chip) {
    Mtdparts devices = mtdparts.as(Mtdparts::parse);
    List<Mtdparts.Placed> placed =
        id.isPresent()
            ? id.get().as(name -> devices.place(chip, name))
            : mtdparts.as(unused -> devices.place(chip));
    return new Table(mtdparts, "mtdparts", placed, devices.warnings());
  }

  List<String> names() {
    return placed.stream().map(Mtdparts.Placed::name).toList();
  }

  Optional<Mtdparts.Placed> find(String name) {
    return Names.match(name, names()).map(found -> placed.get(names().indexOf(found)));
  }
}
