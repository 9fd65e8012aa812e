package dev.norkit.wear.input;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import java.util.List;

/** The partitions of a Linux or U-Boot {@code mtdparts=} string, for one or more devices. */
public final class Mtdparts {
  /**
   * A partition on a chip. Partitions may overlap and come in any order.
   *
   * @param sizeBytes what lies within the chip, which may be nothing
   * @param problems why the partition is not a run of the chip's blocks; empty if it is one
   * @param warnings what Linux would object to all the same
   */
  public record Placed(
      String name,
      long offset,
      int sizeBytes,
      boolean readOnly,
      List<String> problems,
      List<String> warnings) {}

  private final PartitionTable table;

  Mtdparts(PartitionTable table) {
    this.table = table;
  }

  /**
   * Reads the string alone, or finds it in a kernel command line or a configuration line.
   *
   * @throws InputException showing the place of a mistake
   */
  public static Mtdparts parse(String text) {
    return new MtdpartsParser(text).parse();
  }

  /** Liberties in the spelling that norkit allows and Linux does not. */
  public List<String> warnings() {
    return table.warnings();
  }

  /** The devices and their partitions, before they are placed on a chip. */
  public PartitionTable table() {
    return table;
  }

  /** Places the partitions of the only device. */
  public List<Placed> place(Geometry chip) {
    if (table.devices().size() > 1) {
      throw new InputException(
          "the string has several devices; pick one with --mtd-id, or mtd_id in a scenario: "
              + table.deviceNames());
    }
    return table.place(chip, table.device());
  }

  /** Places the partitions of the device with the given id. */
  public List<Placed> place(Geometry chip, String id) {
    return table.place(chip, table.device(id));
  }
}
