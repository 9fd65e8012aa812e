package dev.norkit.wear.input;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.chip.text.Sizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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

  /** A partition as written. */
  record Entry(String name, long offset, long sizeBytes, boolean readOnly) {
    static final long FOLLOWS = -1;
    static final long REST = -1;
  }

  private final Map<String, List<Entry>> devices;
  private final List<String> warnings;

  Mtdparts(Map<String, List<Entry>> devices, List<String> warnings) {
    this.devices = devices;
    this.warnings = warnings;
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
    return warnings;
  }

  /** Places the partitions of the only device. */
  public List<Placed> place(Geometry chip) {
    if (devices.size() > 1) {
      throw new InputException(
          "the string has several devices; pick one with --mtd-id, or mtd_id in a scenario: "
              + Names.printable(String.join(", ", devices.keySet())));
    }
    return place(chip, devices.keySet().iterator().next());
  }

  /** Places the partitions of the device with the given id. */
  public List<Placed> place(Geometry chip, String id) {
    List<Entry> entries =
        Names.match(id, devices.keySet())
            .map(devices::get)
            .orElseThrow(() -> new InputException(Names.unknown("device", id, devices.keySet())));
    List<Placed> placed = new ArrayList<>();
    long next = 0;
    for (Entry entry : entries) {
      long offset = entry.offset() == Entry.FOLLOWS ? next : entry.offset();
      long room = Math.max(chip.sizeBytes() - offset, 0);
      long size = entry.sizeBytes() == Entry.REST ? room : entry.sizeBytes();
      placed.add(check(entry, offset, size, (int) Math.min(size, room), chip));
      next = offset + size;
    }
    return List.copyOf(placed);
  }

  private static Placed check(Entry entry, long offset, long size, int fits, Geometry chip) {
    List<String> problems = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    if (fits == 0) {
      problems.add(
          String.format("starts at 0x%X, but the chip ends at 0x%X", offset, chip.sizeBytes()));
    } else {
      int start = (int) offset;
      checkBoundary("starts", start, chip, problems);
      checkBoundary("ends", start + fits, chip, problems);
      if (fits < size) {
        problems.add(
            String.format(
                "ends at 0x%X, but the chip ends at 0x%X; %s fit",
                offset + size, chip.sizeBytes(), Sizes.format(fits)));
      }
      int largest = 0;
      for (int block = chip.blockAt(start); block <= chip.blockAt(start + fits - 1); block++) {
        largest = Math.max(largest, chip.blockSize(block));
      }
      if (problems.isEmpty()
          && !entry.readOnly()
          && (start % largest != 0 || fits % largest != 0)) {
        warnings.add(
            "Linux would make it read-only: its offset and size are not both multiples of its largest block, "
                + Sizes.format(largest));
      }
    }
    return new Placed(
        entry.name(), offset, fits, entry.readOnly(), List.copyOf(problems), List.copyOf(warnings));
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
