package dev.norkit.wear.input;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Sizes;
import dev.norkit.wear.input.Mtdparts.Placed;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.util.ArrayList;
import java.util.List;

/** Checks a partition against a chip's blocks. */
final class Placement {
  private Placement() {}

  static Placed place(Partition partition, Geometry chip, boolean forLinux) {
    long offset = partition.offset();
    long room = Math.max(chip.sizeBytes() - offset, 0);
    long size = partition.sizeBytes().orElse(room);
    int fits = (int) Math.min(size, room);
    List<String> problems = new ArrayList<>();
    if (fits == 0) {
      problems.add(
          String.format("starts at 0x%X, but the chip ends at 0x%X", offset, chip.sizeBytes()));
    } else {
      checkBoundary("starts", (int) offset, chip, problems);
      checkBoundary("ends", (int) offset + fits, chip, problems);
      if (fits < size) {
        problems.add(
            String.format(
                "ends at 0x%X, but the chip ends at 0x%X; %s fit",
                offset + size, chip.sizeBytes(), Sizes.format(fits)));
      }
    }
    List<String> warnings =
        forLinux && problems.isEmpty() && !partition.readOnly()
            ? objectionsOfLinux((int) offset, fits, chip)
            : List.of();
    return new Placed(
        partition.name(), offset, fits, partition.readOnly(), List.copyOf(problems), warnings);
  }

  private static List<String> objectionsOfLinux(int start, int size, Geometry chip) {
    int largest = 0;
    for (int block = chip.blockAt(start); block <= chip.blockAt(start + size - 1); block++) {
      largest = Math.max(largest, chip.blockSize(block));
    }
    return start % largest == 0 && size % largest == 0
        ? List.of()
        : List.of(
            "Linux would make it read-only: its offset and size are not both multiples of its largest block, "
                + Sizes.format(largest));
  }

  private static void checkBoundary(
      String verb, int address, Geometry chip, List<String> problems) {
    if (address < chip.sizeBytes() && chip.blockStart(chip.blockAt(address)) != address) {
      int block = chip.blockAt(address);
      problems.add(
          String.format(
              "%s at 0x%X, inside a block; the nearest boundaries are 0x%X and 0x%X",
              verb, address, chip.blockStart(block), chip.blockEnd(block)));
    }
  }
}
