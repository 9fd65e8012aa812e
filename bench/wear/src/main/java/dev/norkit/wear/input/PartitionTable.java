package dev.norkit.wear.input;

import dev.norkit.chip.Geometry;
import dev.norkit.chip.InputException;
import dev.norkit.chip.text.Names;
import dev.norkit.wear.input.Mtdparts.Placed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/**
 * The partitions of a product, as its own build describes them: in an ESP-IDF table (CSV or
 * binary), a devicetree source or overlay, or an mtdparts string.
 */
public final class PartitionTable {
  /** One flash chip, with its partitions in the order of the file. */
  public record Device(String name, List<Partition> partitions) {
    public Device {
      partitions = List.copyOf(partitions);
    }
  }

  /**
   * A partition as the table gives it.
   *
   * @param offset from the start of its device
   * @param sizeBytes empty if it takes the rest of the device
   * @param type in an ESP-IDF table its type and subtype, such as {@code data/nvs}; otherwise empty
   */
  public record Partition(
      String name, long offset, OptionalLong sizeBytes, boolean readOnly, String type) {}

  private final List<Device> devices;
  private final List<String> warnings;
  private final boolean forLinux;

  PartitionTable(List<Device> devices, List<String> warnings, boolean forLinux) {
    this.devices = List.copyOf(devices);
    this.warnings = List.copyOf(warnings);
    this.forLinux = forLinux;
  }

  /**
   * Reads a file, whose content tells its kind.
   *
   * @throws InputException naming the line of a mistake, or what the file alone cannot settle
   */
  public static PartitionTable read(Path file) throws IOException {
    return TableFile.read(file);
  }

  /** One or more, in the order of the file. */
  public List<Device> devices() {
    return devices;
  }

  /** The device of that name, in any letter case and with or without a devicetree's {@code &}. */
  public Device device(String name) {
    List<String> names = devices.stream().map(Device::name).toList();
    return Names.match(name, names)
        .or(() -> Names.match(name.replaceFirst("^&", ""), names))
        .map(found -> devices.get(names.indexOf(found)))
        .orElseThrow(() -> new InputException(Names.unknown("device", name, names)));
  }

  /**
   * The only device.
   *
   * @throws InputException listing the devices, if there are several
   */
  public Device device() {
    if (devices.size() > 1) {
      throw new InputException(
          "the table has several devices; pick one with --device, or device in a scenario: "
              + deviceNames());
    }
    return devices.get(0);
  }

  /** What was odd about the file without making it unreadable, as messages for the user. */
  public List<String> warnings() {
    return warnings;
  }

  /** Checks a device's partitions against a chip's blocks. */
  public List<Placed> place(Geometry chip, Device device) {
    return device.partitions().stream()
        .map(partition -> Placement.place(partition, chip, forLinux))
        .toList();
  }

  String deviceNames() {
    return Names.printable(String.join(", ", devices.stream().map(Device::name).toList()));
  }
}
