package dev.norkit.wear.internal.reader;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.internal.scenario.PartitionSpec;
import dev.norkit.wear.internal.toml.Section;
import dev.norkit.wear.internal.toml.Value;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a scenario's sections can point at: its partitions, and host files beside it. */
record Places(List<PartitionSpec> partitions, Geometry chip, Path directory) {
  static Path hostPath(Path directory, Value from) {
    Path path = from.as(text -> directory.resolve(Names.trim(text).replace('\\', '/')));
    if (!Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw from.error("there is no file " + path + "; a path is relative to the scenario");
    }
    return path;
  }

  /** The place of the section's partition, which must hold files. */
  int filePartition(Section section) {
    int place = partition(section);
    if (place < 0) {
      throw section.error(
          "the key \"partition\" is missing; use one of " + String.join(", ", usable()));
    } else if (partitions.get(place).isRaw()) {
      throw section.error(
          partitions.get(place).describe()
              + " holds no files; give it a trace of erase, program and read rows");
    }
    return place;
  }

  /** The place of the partition that the section names, or of the only one; otherwise -1. */
  int partition(Section section) {
    List<String> names = partitions.stream().map(PartitionSpec::name).toList();
    List<String> usable = usable();
    Optional<Value> given = section.find("partition");
    if (given.isEmpty()) {
      return usable.size() > 1 ? -1 : names.indexOf(usable.get(0));
    }
    Value value = given.get();
    String name =
        Names.match(value.text(), names)
            .orElseThrow(() -> value.error(Names.unknown("partition", value.text(), usable)));
    if (!usable.contains(name)) {
      throw value.error(
          Names.quote(name) + " is reserved; use one of " + String.join(", ", usable));
    }
    return names.indexOf(name);
  }

  private List<String> usable() {
    return partitions.stream().filter(PartitionSpec::holdsData).map(PartitionSpec::name).toList();
  }
}
