package dev.norkit.wear.input;

import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Node.Property;
import dev.norkit.wear.input.PartitionTable.Device;
import dev.norkit.wear.input.PartitionTable.Partition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;

/** Finds the partitions in a devicetree source or overlay. */
final class Devicetree {
  private static final String MERGED = "give the merged tree, such as build/zephyr/zephyr.dts";

  /** The nodes whose children are partitions. */
  private final List<Node> tables = new ArrayList<>();

  private final List<String> warnings = new ArrayList<>();

  private Devicetree() {}

  static PartitionTable read(Path file, List<String> lines) throws IOException {
    Preprocessor preprocessor = new Preprocessor();
    Token start = new Token("flash", file.toString(), 1, true, "");
    Devicetree tree = new Devicetree();
    tree.search(new NodeParser(preprocessor.run(file, lines), start).parse());
    if (!preprocessor.missingSources().isEmpty()) {
      tree.warnings.add(
          file
              + ": any partitions in these included files are missing, as they were not found: "
              + String.join(", ", preprocessor.missingSources()));
    }
    List<Device> devices = tree.devices();
    if (devices.isEmpty()) {
      throw new InputException(
          file
              + ": the devicetree has no partitions; "
              + MERGED
              + tree.warnings.stream().findFirst().map(why -> "\n" + why).orElse(""));
    }
    return new PartitionTable(devices, tree.warnings, false);
  }

  private void search(Node node) {
    List<String> compatible = node.strings("compatible");
    if (holdsFixedPartitions(node)
        || node.children.values().stream().anyMatch(Devicetree::isPartition)) {
      tables.add(node);
    } else if (node.name.is("partitions") && compatible.isEmpty()) {
      tables.add(node);
    } else if (node.name.is("partitions")) {
      warn(
          node, Names.quote(compatible.get(0)) + " keeps its table on the chip, so it is left out");
    } else if (node.isForeign()
        && node.name.text().contains("partition")
        && node.properties.containsKey("reg")) {
      warn(
          node,
          node.name.text() + " is left out: another file defines it, so its device is not known");
    } else {
      node.children.values().forEach(this::search);
    }
  }

  private static boolean holdsFixedPartitions(Node node) {
    List<String> compatible = node.strings("compatible");
    return compatible.contains("fixed-partitions") || compatible.contains("fixed-subpartitions");
  }

  private static boolean isPartition(Node node) {
    return node.name.text().startsWith("partition@")
        || node.strings("compatible").contains("zephyr,mapped-partition");
  }

  private List<Device> devices() {
    tables.sort(Comparator.comparingInt(table -> table.order));
    List<String> names = tables.stream().map(Devicetree::deviceName).toList();
    List<Device> devices = new ArrayList<>();
    for (Node table : tables) {
      List<Partition> partitions = new ArrayList<>();
      collect(table, 0, partitions);
      String name = deviceName(table);
      if (!partitions.isEmpty()) {
        boolean unique = names.indexOf(name) == names.lastIndexOf(name);
        devices.add(new Device(unique ? name : chip(table).path().replace("&", ""), partitions));
      }
    }
    return devices;
  }

  /** Older trees have no {@code partitions} node between a chip and its partitions. */
  private static Node chip(Node table) {
    return table.name.is("partitions") && table.parent != null ? table.parent : table;
  }

  private static String deviceName(Node table) {
    Node chip = chip(table);
    Property target =
        chip.name.is("__overlay__") && chip.parent != null
            ? chip.parent.properties.get("target")
            : null;
    return target == null
        ? chip.title().replace("&", "")
        : target.value().stream().filter(Token::isIdentifier).findFirst().orElse(chip.name).text();
  }

  private void collect(Node table, long base, List<Partition> partitions) {
    requireSettled(table);
    int addressCells = cellCount(table, "#address-cells");
    int sizeCells = cellCount(table, "#size-cells");
    for (Node node : table.children.values()) {
      if (chip(table).equals(table)
          && !holdsFixedPartitions(table)
          && !node.properties.containsKey("reg")
          && !isPartition(node)) {
        continue;
      }
      requireSettled(node);
      Property reg = node.properties.get("reg");
      if (reg == null) {
        throw node.name.error(node.title() + " has no reg; if another file has it, " + MERGED);
      }
      List<Long> cells = cells(reg);
      if (cells.size() != addressCells + sizeCells) {
        throw reg.name()
            .error(
                "reg needs "
                    + (addressCells + sizeCells)
                    + " cells, for an offset and a size, but has "
                    + cells.size());
      }
      long offset = base + join(reg, cells.subList(0, addressCells));
      long size = join(reg, cells.subList(addressCells, cells.size()));
      if (node.strings("status").contains("disabled")) {
        warn(node, node.title() + " is disabled, and is listed all the same");
      }
      // Linux takes a size of 0 for the rest of the device.
      partitions.add(
          new Partition(
              name(node),
              offset,
              size == 0 ? OptionalLong.empty() : OptionalLong.of(size),
              node.properties.containsKey("read-only"),
              ""));
      if (holdsFixedPartitions(node)) {
        collect(node, offset, partitions);
      }
    }
  }

  private static String name(Node node) {
    Property label = node.properties.get("label");
    if (label == null) {
      return node.title().replaceFirst("@.*", "");
    } else if (label.value().size() != 1 || !label.value().get(0).isString()) {
      Token first = label.value().isEmpty() ? label.name() : label.value().get(0);
      throw first.error(
          "a label is one string in quotes, which " + Names.quote(first.text()) + " is not");
    }
    return label.value().get(0).unquoted();
  }

  private static int cellCount(Node table, String name) {
    Property property = table.properties.get(name);
    List<Long> cells = property == null ? List.of(1L) : cells(property);
    if (property != null && !cells.equals(List.of(1L)) && !cells.equals(List.of(2L))) {
      throw property.name().error(name + " of partitions must be <1> or <2>");
    }
    return cells.get(0).intValue();
  }

  private static List<Long> cells(Property property) {
    List<Long> cells = new ArrayList<>();
    Tokens tokens = new Tokens(property.value(), property.name());
    do {
      tokens.expect("<");
      while (!tokens.take(">")) {
        long cell = new Arithmetic(tokens).primary();
        if (cell >>> Integer.SIZE != 0) {
          throw property.name().error("a cell is from 0 to 0xFFFFFFFF, which " + cell + " is not");
        }
        cells.add(cell);
      }
    } while (tokens.take(","));
    if (tokens.hasNext()) {
      throw tokens.unexpected(";");
    }
    return cells;
  }

  private static long join(Property reg, List<Long> cells) {
    if (cells.size() == 2 && cells.get(0) > 0xFFFF) {
      throw reg.name().error("the number is above the limit of 256 TiB");
    }
    return cells.stream().reduce(0L, (high, low) -> (high << Integer.SIZE) | low);
  }

  private static void requireSettled(Node node) {
    if (node.doubt != null) {
      throw node.doubt.error(node.doubt.text());
    }
  }

  private void warn(Node node, String message) {
    warnings.add(node.name.file() + ":" + node.name.line() + ": " + message);
  }
}
