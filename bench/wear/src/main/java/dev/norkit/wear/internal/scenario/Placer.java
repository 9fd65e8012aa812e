package dev.norkit.wear.internal.scenario;

import dev.norkit.chip.FlashPart;
import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.layout.Layout;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Places partitions anew, after a size, a layout or the part has changed. */
final class Placer {
  private Placer() {}

  /**
   * Keeps their order on the chip and in the list, and moves one up only if another is in its way.
   *
   * @throws InputException if they do not fit the part's blocks or their layouts
   */
  static List<PartitionSpec> place(String scenario, FlashPart part, List<PartitionSpec> wanted) {
    List<PartitionSpec> placed = new ArrayList<>(wanted);
    int free = 0;
    for (PartitionSpec spec :
        wanted.stream().sorted(Comparator.comparingInt(PartitionSpec::offset)).toList()) {
      int offset = spec.follows() ? free : Math.max(spec.offset(), free);
      int size = spec.takesRest() ? part.geometry().sizeBytes() - offset : spec.sizeBytes();
      PartitionSpec moved = spec.at(offset, size);
      Optional<String> problem = problem(part, moved);
      if (problem.isPresent()) {
        throw new InputException(scenario + ": " + problem.get());
      }
      placed.set(wanted.indexOf(spec), moved);
      free = moved.end();
    }
    return List.copyOf(placed);
  }

  private static Optional<String> problem(FlashPart part, PartitionSpec spec) {
    Geometry chip = part.geometry();
    String name = Names.quote(spec.name());
    if (spec.sizeBytes() <= 0 || spec.sizeBytes() > chip.sizeBytes() - spec.offset()) {
      return Optional.of(
          "partition %s would start at 0x%X and has no room on the %s, which ends at 0x%X"
              .formatted(name, spec.offset(), part.name(), chip.sizeBytes()));
    }
    for (int address : new int[] {spec.offset(), spec.end()}) {
      if (address < chip.sizeBytes() && chip.blockStart(chip.blockAt(address)) != address) {
        int block = chip.blockAt(address);
        return Optional.of(
            "partition %s would have an edge at 0x%X, inside the block of the %s from 0x%X to 0x%X"
                .formatted(
                    name, address, part.name(), chip.blockStart(block), chip.blockEnd(block)));
      }
    }
    Layout layout = spec.layout();
    int blocks = chip.slice(spec.offset(), spec.sizeBytes()).blockCount();
    return layout == null || blocks >= layout.minBlocks()
        ? spec.unsafeOn(part)
        : Optional.of(
            "layout %s needs at least %d blocks, and partition %s has %d; make it larger"
                .formatted(Names.quote(layout.name()), layout.minBlocks(), name, blocks));
  }
}
