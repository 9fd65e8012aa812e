package dev.norkit.cli.internal.image;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.cli.internal.common.Inputs;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.SizeConverter;
import dev.norkit.wear.input.Mtdparts.Placed;
import dev.norkit.wear.input.PartitionTable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a new volume goes in the chip: by numbers, or by its name in a partition table. */
final class Placement {
  record Range(int offset, Geometry blocks) {}

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "Where the volume starts in the chip (default 0).")
  @Nullable Long offset;

  @Option(
      names = "--size",
      paramLabel = "N",
      converter = SizeConverter.class,
      description = "The volume's size (default: the rest of the chip).")
  @Nullable Long size;

  @Option(
      names = "--table",
      paramLabel = "FILE",
      description = "A partition table that gives the offset and the size.")
  @Nullable String table;

  @Option(names = "--partition", paramLabel = "NAME", description = "The partition of that table.")
  @Nullable String partition;

  @Option(
      names = "--device",
      paramLabel = "NAME",
      description = "The device of that table, where it has several.")
  @Nullable String device;

  Range on(Geometry chip, Root norkit) throws IOException {
    if (table == null) {
      if (partition != null || device != null) {
        throw new InputException("--partition and --device pick from --table, which is missing");
      }
      long start = offset == null ? 0 : offset;
      return slice(chip, start, size == null ? chip.sizeBytes() - start : size);
    } else if (offset != null || size != null) {
      throw new InputException("--table gives the offset and the size, so leave those out");
    }
    PartitionTable read = Inputs.table(table, norkit);
    Placed placed = pick(read.place(chip, Inputs.device(read, device)));
    if (!placed.problems().isEmpty()) {
      throw new InputException(Names.quote(placed.name()) + " " + placed.problems().get(0));
    }
    return slice(chip, placed.offset(), placed.sizeBytes());
  }

  private Placed pick(List<Placed> partitions) {
    List<String> names = partitions.stream().map(Placed::name).toList();
    String typed = partition;
    if (typed == null) {
      throw new InputException(
          "--table needs --partition, with one of " + String.join(", ", names));
    }
    String name =
        Names.match(typed, names)
            .orElseThrow(() -> new InputException(Names.unknown("partition", typed, names)));
    if (names.indexOf(name) != names.lastIndexOf(name)) {
      throw new InputException(
          "several partitions are named " + Names.quote(name) + "; use --offset and --size");
    }
    return partitions.get(names.indexOf(name));
  }

  private static Range slice(Geometry chip, long start, long length) {
    if (length <= 0 || length > chip.sizeBytes() - start) {
      throw new InputException(
          String.format(
              "--offset and --size must give a range within the chip, which ends at 0x%X",
              chip.sizeBytes()));
    }
    try {
      return new Range((int) start, chip.slice((int) start, (int) length));
    } catch (IllegalArgumentException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }
}
