package dev.norkit.cli.internal.chip;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import dev.norkit.cli.internal.common.Root;
import dev.norkit.cli.internal.common.Table;
import dev.norkit.wear.input.Mtdparts.Placed;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Partitions on a chip, with what is wrong about each.
 *
 * @param excused those that need not lie on block boundaries, as nothing will erase them
 */
record PartitionSheet(List<Placed> partitions, Geometry chip, Set<Placed> excused) {
  boolean fits() {
    return partitions.stream().allMatch(p -> p.problems().isEmpty() || excused.contains(p));
  }

  void print(Root norkit) {
    Table table = new Table("<>><<").row("partition", "offset", "size", "blocks");
    for (Placed partition : partitions) {
      table.row(
          partition.name(),
          Table.address(partition.offset()),
          partition.sizeBytes() == 0 ? "-" : Sizes.format(partition.sizeBytes()),
          blocks(partition),
          partition.readOnly() ? "read-only" : "");
    }
    table.print(norkit.out());
    norkit.println("");
    partitions.stream().flatMap(partition -> remarks(partition).stream()).forEach(norkit::println);
    if (fits()) {
      norkit.println(
          "Every partition "
              + (excused.isEmpty() ? "" : "that can be written ")
              + "starts and ends on a block boundary.");
    }
  }

  private String blocks(Placed partition) {
    if (partition.problems().isEmpty()) {
      return chip.slice((int) partition.offset(), partition.sizeBytes()).toString();
    } else if (partition.sizeBytes() == 0) {
      return "outside the chip";
    }
    return excused.contains(partition) ? "not whole blocks" : "does not fit";
  }

  private List<String> remarks(Placed partition) {
    List<String> remarks = new ArrayList<>();
    String name = Names.quote(partition.name());
    String level = excused.contains(partition) ? "note: " : "error: ";
    partition.problems().forEach(problem -> remarks.add(level + name + " " + problem));
    partition.warnings().forEach(warning -> remarks.add("warning: " + name + ": " + warning));
    partitions.stream()
        .takeWhile(earlier -> !earlier.equals(partition))
        .filter(earlier -> overlap(earlier, partition))
        .findFirst()
        .ifPresent(
            other -> remarks.add("note: " + name + " overlaps " + Names.quote(other.name())));
    return remarks;
  }

  private static boolean overlap(Placed a, Placed b) {
    return Math.max(a.offset(), b.offset())
        < Math.min(a.offset() + a.sizeBytes(), b.offset() + b.sizeBytes());
  }
}
